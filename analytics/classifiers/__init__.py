"""Terrain and walking-aid use for each stride, and the models that decide them."""
