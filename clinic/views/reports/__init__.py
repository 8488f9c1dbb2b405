"""The report, and the clinician's work on it."""
