"""Private. Turns ontology documents into facts and axiom trees. `reader.Reader` is the way in.

Nothing here imports click or psycopg, so that the same code can run inside the server.
"""
