"""The third stage: from the algebra to one SQL statement, as a sqlglot tree."""
