"""Lines, cells, numbers and tables in text."""
