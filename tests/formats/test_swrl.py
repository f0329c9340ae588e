"""Rules as triples. The expected graph follows the RDF syntax in the SWRL submission."""

from ontomind.formats.swrl import rule_triples
from tests.formats.reading import Reading, functional, read, turtle


def test_a_rule_in_rdf() -> None:
    body = 'DataPropertyAtom(:d :i Variable(:x)) BuiltInAtom(:f Variable(:x) "a")'
    [rule, _] = read(functional(f"DLSafeRule(Body({body}) Head(ClassAtom(:A :i)))")).axioms
    triples = rule_triples(rule, (f"_:{number}" for number in range(100)))
    expected = turtle(
        """@prefix s: <http://www.w3.org/2003/11/swrl#> . :x a s:Variable .
        [] a s:Imp ; s:head ([ a s:ClassAtom ; s:classPredicate :A ; s:argument1 :i ]) ;
           s:body ([ a s:DatavaluedPropertyAtom ; s:propertyPredicate :d ; s:argument1 :i ; s:argument2 :x ]
                   [ a s:BuiltinAtom ; s:builtin :f ; s:arguments (:x "a") ]) ."""
    )
    assert Reading([], triples, [], {}, []).stated() == read(expected).stated()
