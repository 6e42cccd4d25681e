"""Solving many problems: in local processes, or on a Dask cluster."""
