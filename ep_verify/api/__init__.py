"""The Python calls, and what they return."""
