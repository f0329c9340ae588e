"""Private. OWL as data, whatever the syntax: `model` has facts and axiom trees, and `vocabulary` the standard IRIs."""
