"""A sensor on the thigh: steps, cadence, sitting and stairs, and "not assessed" for the rest."""
