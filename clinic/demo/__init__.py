"""`kstride demo`: the whole service on one machine, with simulated patients."""
