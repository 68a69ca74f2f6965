"""Designing a listening test, and freezing it into a folder of stimuli."""
