"""The Agreement panel."""
