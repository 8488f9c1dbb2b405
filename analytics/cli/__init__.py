"""The commands that need no database, one module each."""
