"""The days of a period, and their walks."""
