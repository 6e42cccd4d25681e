"""The formats that hold an LCP."""
