"""Snapping, picking and the tools, as state machines that know no toolkit."""
