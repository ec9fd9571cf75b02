"""A student's own table: setting problems, marking, and naming slips."""
