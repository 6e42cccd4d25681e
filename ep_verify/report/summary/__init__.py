"""The summary of a solve."""
