"""How far speakers who read one text agree on its accents (Badino et al., section 2)."""
