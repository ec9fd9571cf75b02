"""Moment distribution with sway correction, and the checks that run beside it."""
