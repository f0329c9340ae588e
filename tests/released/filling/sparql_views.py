"""Makes views with the SPARQL compiler of the source tree in the current folder, as its PL/Python layer would."""

import os

import psycopg
from ontomind_cli.sparql import Output, compile_query

VIEWS = {
    "ages": ("onto", "SELECT ?x (?a + 1 AS ?next) { ?x a :Person OPTIONAL { ?x :age ?a FILTER(?a > 9.5) } }"),
    "lines": ("onto", "SELECT ?x (COUNT(?y) AS ?n) { ?x :child+ ?y FILTER REGEX(STR(?x), 'n+$') } GROUP BY ?x"),
    "about": ("onto", "SELECT ?p ?o { :Ann ?p ?o }"),
    "classes": ("onto", "SELECT ?c { :Father rdfs:subClassOf ?c FILTER isIRI(?c) }"),
    "mothered": ("onto", "SELECT ?x { ?x :mother [ a :Woman ] }"),
    "dear": ("Small Shop", "SELECT ?x ?p { ?x a :Wine ; :price ?p FILTER(?p > 100) } ORDER BY DESC(?p)"),
}

with psycopg.connect(os.environ["ONTOMIND_DB"]) as db:

    class Catalog:
        def value(self, sql):
            return db.execute(sql).fetchone()[0]

    for name, (kb, query) in VIEWS.items():
        compiled = compile_query(Catalog(), query, kb=kb, output=Output.DISPLAY, lasting=True)
        db.execute(f"CREATE VIEW report.{name} AS {compiled.sql}")
