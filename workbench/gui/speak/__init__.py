"""The Speak workspace: a text, its alternatives, and the searches that found them."""
