"""Works on a knowledge base through the caller's psycopg connection.

`classifying`, `exporting`, `following`, `installation`, `loading`, `querying`, `unloading` and `validating` are
public. The others are private.
"""
