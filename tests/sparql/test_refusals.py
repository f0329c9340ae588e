"""Bad requests, limits, and text that looks like SQL."""

import subprocess
import sys

import pytest

from ontomind.sparql import Output, SparqlError, stages

REFUSED = {
    "SELECT ?x\nWHERE { ?x a Wine }": ("42601", "line 2, column 14: unexpected word 'Wine'"),
    "SELCT ?x {}": ("42601", "line 1, column 1: unexpected word 'SELCT'"),
    "SELECT ?x WERE {}": ("42601", "Did you mean WHERE?"),
    "SELECT ?x COUNT(?y) { ?x :p ?y }": ("42601", "as in (COUNT(?x) AS ?result)"),
    "ASK { ?x :p ?y\n?y :p ?z }": ("42601", "Is a '.' or ';' missing"),
    "ASK { ?x :p ?y FILTER(?y<7&&?y>3) }": ("42601", "Put a space after a <"),
    "ASK {\n OPTIONAL { ?x :p '}' }": ("42601", "The { in line 1, column 5 is never closed"),
    "SELECT ?x { ?x a :Wine": ("42601", "line 1, column 23: the text ends too soon"),
    "ASK { ?x :p 'open }": ("42601", "line 1, column 13: this string is never closed"),
    "ASK { ?x ex:p ?y }": ("42601", "column 10: the prefix ex: is not declared"),
    r"ASK { ?x :p '\u0000' }": ("42601", "not a valid escape"),
    "ASK { ?x :p '\0' }": ("42601", "column 14: U+0000"),
    "ASK { FILTER(STRLENN(?x)) }": ("42601", "no function STRLENN"),
    "ASK { FILTER(COUNT(?x) > 1) }": ("42601", "COUNT belongs in SELECT"),
    "ASK { _:a :p ?x OPTIONAL { _:a :q ?y } }": ("42601", "_:a is used in two"),
    "ASK {} LIMIT 1.5": ("42601", "whole number"),
    "CONSTRUCT { ?x :p ?y }": ("42601", "'WHERE'"),
    "# nothing": ("42601", "there is no query"),
    "INSERT DATA { :a :p :b }": ("42601", "ontomind update"),
    "ASK { GRAPH ?g { ?s ?p ?o } }": ("0A000", "named graphs are not supported"),
    "ASK FROM :g {}": ("0A000", "named graphs are not supported"),
    "ASK { SERVICE :elsewhere {} }": ("0A000", "SERVICE is not supported"),
    "ASK { FILTER(:f(1)) }": ("0A000", "the function :f is not supported"),
    "ASK " + "{" * 100_000: ("54000", "nested more than 100 deep"),
    "ASK {" + "?a :p ?b ." * 501 + "}": ("54000", "more than 500 patterns"),
    "ASK {" + "?a :p ?b ." * 100_000 + "}": ("54000", "20,000 tokens"),
    "ASK { FILTER(1" + " + 1" * 501 + ") }": ("54000", "500 operators"),
    "ASK {}" + " " * 5_000_000: ("54000", "5,000,000 characters"),
    "SELECT" + "".join(f" ?v{n}" for n in range(301)) + "{}": ("54000", "300 variables"),
    f"SELECT ?{'é' * 32} {{}}": ("54000", "63 bytes"),
}


@pytest.mark.parametrize("text", REFUSED, ids=lambda text: ascii(text[:40]))
def test_refused(text, cellar):
    with pytest.raises(SparqlError) as caught:
        cellar.compile(text, output=Output.DISPLAY)
    code, words = REFUSED[text]
    assert caught.value.sqlstate == code
    assert words in f"{caught.value} {caught.value.hint}"


def numbered(form, count, joiner=" "):
    return joiner.join(form.format(n=n, next=n + 1) for n in range(count))


LARGE = {
    "chain": ("SELECT * {" + numbered("?v{n} :road ?v{next} .", 200) + "}", 3),
    "star": ("SELECT * { ?x :price 4200 . " + numbered("?x :price ?v{n} .", 200) + "}", 1),
    "blank nodes": ("SELECT ?x { ?x :road _:v0 ." + numbered("_:v{n} :road _:v{next} .", 200) + "}", 3),
    "optionals": ("SELECT * { ?x a :Chateau " + numbered("OPTIONAL {{ ?x :road ?v{n} }}", 200) + "}", 2),
    "unions": ("SELECT * {" + numbered("{{ ?x :road ?y }}", 200, "UNION") + "}", 600),
    "binds": ("SELECT * { BIND(1 AS ?v0) " + numbered("BIND(?v{n} + ?v{n} AS ?v{next})", 200) + "}", 1),
    "nested optionals": ("SELECT * {" + numbered("?v{n} :road ?v{next} OPTIONAL {{", 99) + "}" * 100, 3),
    "nested calls": ("SELECT * { ?x :price ?v FILTER(" + "UCASE(STR(" * 48 + "?v" + "))" * 48 + " = '4200') }", 1),
    "nested paths": ("SELECT * { :East " + "(:road|" * 30 + ":road" + ")+" * 30 + " ?y }", 3),
    "alternatives": ("SELECT * { ?x :price ?v FILTER(" + numbered("?v = {n}", 1000, " || ") + ") }", 2),
    "sum": ("SELECT (0" + " + 1" * 500 + " AS ?sum) {}", 1),
    "values": ("SELECT * { ?x a :Wine VALUES ?x { :Petrus " + numbered(":i{n}", 21_000) + "} }", 1),
}


@pytest.mark.parametrize(
    "shape", [name if name == "chain" else pytest.param(name, marks=pytest.mark.long) for name in LARGE]
)
def test_large_queries_within_the_limits(shape, cellar):
    text, count = LARGE[shape]
    assert len(cellar.solutions(text)) == count


@pytest.mark.parametrize("conforming", ["on", "off"])
@pytest.mark.parametrize("pretty", [False, True])
def test_text_stays_text(conforming, pretty, cellar):
    text = '\\\'); DROP TABLE onto.wine; -- %s $1 $$ {a,"b"} /* \n  __SENTINEL__LB__ \\'
    written = '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'
    cellar.db.execute(f"SET LOCAL standard_conforming_strings = {conforming}")
    cellar.update(f"INSERT DATA {{ <urn:it's> <urn:a');--> {written} }}")
    query = f"""SELECT ?select (MAX(?from) AS ?table) (GROUP_CONCAT(?n; SEPARATOR = {written}) AS ?t1)
        {{ ?select <urn:a');--> ?from, {written} . [] <urn:a');--> {written}
           VALUES ?n {{ 1 1 }} FILTER(?from = {written}) }}
        GROUP BY ?select"""
    assert cellar.rows(query, pretty=pretty) == [f"urn:it's {text} 1{text}1"]


def test_each_stage_prints(cellar):
    printed = stages(cellar, "SELECT ?x { ?x a :Wine FILTER(false) }")
    assert "projection" in printed["parse"]
    assert "(filter" in printed["algebra"] and "<urn:ontomind:onto#Wine>" in printed["algebra"]
    assert '"onto"."wine"' in printed["sql"]


def test_no_driver_is_imported():
    check = "import sys, ontomind.sparql.compiler; assert not {'psycopg', 'click', 'pyoxigraph'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", check], check=True)
