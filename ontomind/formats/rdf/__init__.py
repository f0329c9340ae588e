"""RDF/XML, Turtle and N-Triples, and the mapping from their triples to OWL 2 axioms."""
