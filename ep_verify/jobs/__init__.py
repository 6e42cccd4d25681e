"""Running solves: in worker processes under a deadline, as a sweep, or on a cluster."""
