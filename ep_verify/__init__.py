"""Exact solver and certificate checker for linear complementarity problems."""
