"""Models of a sentence's F0: NIP and stress groups."""
