"""Opening, saving, autosaving, importing and exporting."""
