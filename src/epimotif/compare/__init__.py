"""From stored runs to numbers: estimates, errors, tables, findings and verdicts."""
