"""Tools for studying the methods: bounds, comparisons and test problems."""
