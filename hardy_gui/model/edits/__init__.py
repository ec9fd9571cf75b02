"""Every edit is a function from a project to a new project."""
