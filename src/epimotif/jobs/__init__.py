"""What all stages share: how their jobs are declared, planned, costed and run."""
