"""Between the solver and the checker: sealing evidence, and judging a certificate."""
