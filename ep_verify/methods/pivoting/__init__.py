"""Exact complementary pivoting: Lemke's method, principal pivots and the search."""
