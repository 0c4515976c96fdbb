"""What a user says about an epidemic, checked. Nothing here runs one."""
