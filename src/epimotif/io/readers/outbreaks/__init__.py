"""Reading what was seen of an outbreak: counts of cases, a line list, or a table of households."""
