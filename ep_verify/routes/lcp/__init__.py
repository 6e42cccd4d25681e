"""From an LCP to evidence."""
