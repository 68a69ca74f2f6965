"""A voice's trained models of sound and prosody."""
