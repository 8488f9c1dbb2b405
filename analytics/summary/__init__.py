"""From a period's strides and timeline to days, cadence and the evidence for a K level."""
