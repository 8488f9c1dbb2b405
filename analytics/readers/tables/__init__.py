"""What the formats with rows and columns share: dialects, names, stamps and units."""
