"""Matrices and vectors, in arrays and in their own file formats."""
