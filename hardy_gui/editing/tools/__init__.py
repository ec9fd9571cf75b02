"""One small state machine for each tool. A tool previews, commits once, and Escape cancels."""
