"""One module a file format; each streams the virtual sensor's counts to a file."""
