"""Labelled recordings, importers, and the fitting and evaluation of models."""
