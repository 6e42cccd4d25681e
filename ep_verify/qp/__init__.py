"""Linear and convex quadratic programs, with certificates in the user's own variables."""
