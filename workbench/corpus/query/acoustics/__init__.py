"""F0 and intensity of a query's hits."""
