"""The library of OntoMinD: it parses, compiles and calls the database, and infers nothing.

Public, and kept from release to release, are the names in `__all__` of:

    ontomind.errors
    ontomind.sparql
    ontomind.client.exporting, .installation, .loading, .querying and .unloading

Every other module and name is private, and may change in any release. See docs/python.md.
"""

__version__ = "0.2.0"
