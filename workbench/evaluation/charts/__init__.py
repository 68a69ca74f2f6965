"""Charts of results, as data and as SVG."""
