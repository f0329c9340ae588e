"""CSV, TSV and workbooks: a row is an individual, and a column is a property."""
