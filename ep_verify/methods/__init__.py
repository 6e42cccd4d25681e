"""The algorithms. Nothing here is trusted."""
