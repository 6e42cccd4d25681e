"""The only place where floating point steers the LCP solver. Floats propose; rationals decide."""
