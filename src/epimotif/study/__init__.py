"""Studies: reading and checking them, planning their jobs, and running each job."""
