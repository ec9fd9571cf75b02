"""Pictures, tables and reports, written to files."""
