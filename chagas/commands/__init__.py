"""The command line, and serving."""
