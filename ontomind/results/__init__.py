"""Private. Writes the rows of a query or a proof. A writer yields text piece by piece, and holds no result whole."""
