"""Docked panels. Each knows the document, and none knows another."""
