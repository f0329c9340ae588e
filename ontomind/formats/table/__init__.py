"""CSV and TSV: a row is an individual, and a column is a property."""
