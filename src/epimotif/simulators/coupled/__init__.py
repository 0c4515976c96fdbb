"""Sweeps in which each run is made once, for every rate of transmission."""
