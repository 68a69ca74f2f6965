"""From listeners' answers to results, with a module for each kind of task."""
