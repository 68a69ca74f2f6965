"""Opening, saving, copying, importing and exporting."""
