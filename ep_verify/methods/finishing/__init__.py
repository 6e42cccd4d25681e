"""From any evidence to the strongest and shortest."""
