"""Manchester syntax. It does not say of what kind a property is, so axioms are read in two steps."""
