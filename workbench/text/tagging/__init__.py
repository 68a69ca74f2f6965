"""A part-of-speech tagger that any language can train on its treebank."""
