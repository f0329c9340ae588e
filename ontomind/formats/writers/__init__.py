"""Writes trees as documents. Each writer yields text piece by piece, so that no document is ever held whole.

They are our own because pyoxigraph's writers leave blank nodes and lists flat, which no person can read in an
ontology, and have no functional syntax.
"""
