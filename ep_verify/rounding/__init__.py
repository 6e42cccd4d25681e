"""From approximate points to exact evidence of small size."""
