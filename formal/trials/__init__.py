"""Trials of epcheck from outside. No proof depends on them."""
