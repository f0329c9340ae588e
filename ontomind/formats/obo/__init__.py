"""The OBO flat file format, versions 1.0 to 1.4, read as OWL by the mapping that comes with version 1.4."""
