"""Routes, one module a subject; `root` joins them."""
