"""The survivor paths of the two searches."""
