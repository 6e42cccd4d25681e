"""The problems, the evidence for each claim, and the settings of a solve."""
