"""The page on which a test is designed."""
