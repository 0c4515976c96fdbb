"""Measures of network structure."""
