"""Fuzzing of the readers and the checker."""
