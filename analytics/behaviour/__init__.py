"""Wear time, posture and other activity: one state for every second of a period."""
