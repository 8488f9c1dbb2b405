"""A monitoring period's recordings, laid on one clock."""
