"""One package a language, and the registry through which all other code reaches them."""
