"""Signals in, results out. A plain library: it never imports Django or Celery."""
