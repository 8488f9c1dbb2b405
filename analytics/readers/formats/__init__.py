"""One module a format, each with a `decode` function. `registry` says which one reads a file."""
