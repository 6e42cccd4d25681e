"""Each takes a problem down to a simpler one, and lifts evidence back."""
