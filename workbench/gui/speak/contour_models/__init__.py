"""Choosing and comparing the models of F0."""
