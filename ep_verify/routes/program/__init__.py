"""From an LP or QP to evidence in its own variables."""
