"""Praat's files: TextGrids and PitchTiers."""
