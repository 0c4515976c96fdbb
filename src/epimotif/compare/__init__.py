"""Comparing models with simulation, and our results with published ones."""
