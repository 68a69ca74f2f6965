"""Training of the model of accents and breaks."""
