"""The ways in: the library, the command line and the workflow's steps."""
