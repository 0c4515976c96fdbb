"""What every kernel does with a run: start it, draw its periods, and record it."""
