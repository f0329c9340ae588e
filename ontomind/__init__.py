"""The library of OntoMinD: it parses, compiles and calls the database, and infers nothing.

Only the names in the `__all__` of `errors`, `sparql` and the modules of `client` are public: see docs/python.md.
"""

__version__ = "0.2.0"
