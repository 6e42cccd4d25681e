"""Exact rational numbers, matrices and linear systems: what FLINT's `fmpq_mat` lacks."""
