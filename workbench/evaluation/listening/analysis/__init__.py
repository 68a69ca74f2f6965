"""From listeners' answers to results, a module for each kind of test."""
