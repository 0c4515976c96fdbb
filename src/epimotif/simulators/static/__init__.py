"""The fast kernels, for static networks without interventions."""
