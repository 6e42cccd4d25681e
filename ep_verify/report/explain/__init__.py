"""Certificates explained step by step, for a reader who follows them by hand."""
