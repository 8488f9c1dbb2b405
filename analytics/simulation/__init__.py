"""A virtual sensor on a modelled leg, for the demo, tests and benchmarks."""
