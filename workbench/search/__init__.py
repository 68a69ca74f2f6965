"""The generalized Viterbi algorithm. Private: see `workbench` for the API."""
