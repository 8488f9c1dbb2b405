"""One module a command of `kstride manage`."""
