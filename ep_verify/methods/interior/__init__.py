"""Interior-point methods in EP form: one loop, and one short file for each method."""
