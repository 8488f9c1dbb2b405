"""Any supported file in, blocks of timed samples out. `opening.open_recordings` is the way in."""
