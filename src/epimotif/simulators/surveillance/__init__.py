"""What surveillance would see of an epidemic: incidence, types, and who infected whom."""
