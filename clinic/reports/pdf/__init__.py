"""Reports on paper, set by Typst. Data goes in as JSON, so that text stays text."""
