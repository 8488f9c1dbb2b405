"""Where a language departs from Django's own formats."""
