"""Narrow boxes that provably hold a solution."""
