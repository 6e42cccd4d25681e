"""The formats that hold an LP or QP."""
