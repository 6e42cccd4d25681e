"""Exact pivoting: the simplex method, Lemke's method and the branching search."""
