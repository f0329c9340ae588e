"""Works on a knowledge base through the caller's psycopg connection.

`exporting`, `installation`, `loading`, `querying` and `unloading` are public. The other modules are private.
"""
