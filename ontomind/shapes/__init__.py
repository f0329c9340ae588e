"""SHACL Core: reads shapes into the tree that the server makes its SQL from, and writes the reports."""
