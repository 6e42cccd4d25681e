"""For each kind of problem, the order in which the methods are tried."""
