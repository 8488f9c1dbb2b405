"""The calibration walk's pages."""
