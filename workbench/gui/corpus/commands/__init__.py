"""The edits that keys, menus and the mouse make to tiers and their labels."""
