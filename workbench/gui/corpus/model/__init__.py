"""The open corpus, its documents and the place in view. No widgets."""
