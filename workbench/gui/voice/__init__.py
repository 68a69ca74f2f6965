"""The Voice workspace: choose, build, fetch, inspect and record voices."""
