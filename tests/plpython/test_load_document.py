"""ontomind.load_document."""

import pytest

from ontomind.client.resources import EXAMPLES
from tests.support.exports import contents, load_new
from tests.support.knowledge import refused

pytestmark = pytest.mark.usefixtures("layer")

PREFIXES = "@prefix : <urn:ontomind:onto#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .\n"
XML = """<?xml version="1.0" encoding="ISO-8859-1"?>{}
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="urn:ontomind:onto#">
  <rdf:Description rdf:about="urn:ontomind:onto#Petrus"><note>{}</note></rdf:Description>
</rdf:RDF>"""


def load(kb, text, syntax=None, options=""):
    return "\n".join(kb.run(f"CALL ontomind.load_document(%s, %s{options})", text, syntax))


def test_it_loads_what_the_command_line_loads_and_only_once(kb):
    text = (EXAMPLES / "bakery.ttl").read_text(encoding="utf-8")
    load(kb, text, "turtle")
    assert "0 new axioms and 0 new facts" in load(kb, text)
    load_new(kb.db, "from_file", EXAMPLES / "bakery.ttl")
    assert contents(kb.db) == contents(kb.db, "from_file")
    assert len(kb.rows("SELECT * FROM ontomind.sources()")) == 1


def test_a_source_can_be_replaced(wine):
    load(wine, PREFIXES + ":Petrus a :Bordeaux . :Latour a :Bordeaux .", options=", source => 'cellar'")
    load(wine, PREFIXES + ":Petrus a :Bordeaux .", options=", source => 'cellar', replace => true")
    assert wine.table("Wine") == {"Petrus": "i"}
    with refused("22023", "needs a name"):
        load(wine, PREFIXES, options=", replace => true")


def test_values_arrive_as_they_are_whatever_the_declaration_says(kb):
    load(kb, XML.format("", 'Pétrus 葡萄酒 "NULL", {a} \\'), "rdfxml")
    assert kb.column("SELECT range FROM note") == ['Pétrus 葡萄酒 "NULL", {a} \\']


def test_a_refused_document_stores_nothing(wine):
    with refused("42601", "line 3"):
        load(wine, PREFIXES + ":Latour a :Wine .\n:Petrus a", "turtle")
    with refused("23K01", "Petrus"):
        load(wine, PREFIXES + ":Latour a :Wine . :Petrus a :Wine, :Food .")
    with refused("22023", "turtle"):
        load(wine, PREFIXES, "parchment")
    with refused("22023", "NULL"):
        load(wine, None)
    with refused("42601", "empty"):
        load(wine, "")
    assert wine.table("Wine") == {}
    assert wine.rows("SELECT * FROM ontomind.sources()") == []


def test_it_reads_no_file(kb, layer_files):
    path = layer_files.parent.parent / "readable.ttl"
    path.write_text(PREFIXES + ":leak a :Secret .")
    path.chmod(0o644)
    assert path.as_uri() in load(kb, f"{PREFIXES} <urn:main> a owl:Ontology ; owl:imports <{path.as_uri()}> .")
    for text in (str(path), XML.format(f'<!DOCTYPE rdf:RDF [<!ENTITY x SYSTEM "{path.as_uri()}">]>', "&x;")):
        with refused("42601"):
            load(kb, text)
    assert kb.rows("SELECT name FROM a_resource") == []


def test_a_lenient_load_lists_what_it_sets_aside(wine):
    text = PREFIXES + ":Petrus a :Wine, <x y> .\n:Petrus a :Food ."
    assert "set aside 2 statements" in load(wine, text, options=", lenient => true")
    assert wine.column("SELECT left(reason, 7) FROM ontomind.set_aside") == ["line 2:", "line 3:"]
    assert wine.table("Wine") == {"Petrus": "a"}
