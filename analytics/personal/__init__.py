"""A model fitted to one patient on one prosthesis, from a short labelled walk."""
