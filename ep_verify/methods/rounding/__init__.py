"""From approximate points to exact evidence."""
