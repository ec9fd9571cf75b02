"""The frozen project, and edits as functions from project to project."""
