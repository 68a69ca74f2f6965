"""A recording's tiers: their file, their edits, and who made each label."""
