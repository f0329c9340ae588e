"""Data values: their types, their identity and their ranges."""

from datetime import date, datetime, timedelta, timezone
from decimal import Decimal

import pytest

from tests.support.knowledge import refused
from tests.support.sparql import Sparql

XSD = "http://www.w3.org/2001/XMLSchema#"
UTC = timezone.utc


@pytest.mark.parametrize(
    ("value", "lexical", "datatype", "number", "moment"),
    [
        (42, "42", "integer", 42, None),
        (Decimal("1.50"), "1.50", "decimal", Decimal("1.5"), None),
        (0.1, "0.1", "double", Decimal("0.1"), None),
        (float("-inf"), "-INF", "double", Decimal("-Infinity"), None),
        (True, "true", "boolean", None, None),
        ("42", "42", "string", None, None),
        ("", "", "string", None, None),
        (date(2024, 2, 1), "2024-02-01", "date", None, datetime(2024, 2, 1, tzinfo=UTC)),
        (datetime(2024, 2, 1, 3, 4), "2024-02-01T03:04:00", "dateTime", None, datetime(2024, 2, 1, 3, 4, tzinfo=UTC)),
        (
            datetime(2024, 2, 1, 3, 4, tzinfo=timezone(timedelta(hours=2))),
            "2024-02-01T01:04:00Z",
            "dateTime",
            None,
            datetime(2024, 2, 1, 1, 4, tzinfo=UTC),
        ),
    ],
)
def test_sql_values_keep_their_types_whatever_the_settings(kb, value, lexical, datatype, number, moment):
    kb.declare(data="v")
    kb.run("SET TimeZone = 'Asia/Tokyo'; SET DateStyle = 'German'")
    kb.run("CALL abox_add.add_property_fact('x', %s, 'v')", value)
    kb.run("CALL abox_add.add_property_facts('{y}', %s, 'v')", [value])
    kb.run("RESET DateStyle")
    expected = (lexical, XSD + datatype, None, number, moment)
    assert kb.rows("SELECT range, datatype, lang, as_number, as_time FROM v") == [expected, expected]
    kb.run("CALL abox_del.delete_property_fact('x', %s, 'v')", value)
    assert kb.table("v") == {f"y,{lexical}": "a"}


def test_the_range_types_a_value_and_guards_it(kb):
    kb.run("CALL tbox_add.add_data_property('age', 'xsd:nonNegativeInteger')")
    kb.add("age(ann, 7)")
    assert kb.rows("SELECT datatype, as_number FROM age") == [(XSD + "nonNegativeInteger", 7)]
    assert kb.column("SELECT name FROM tbox_qry.get_range('age')") == [XSD + "nonNegativeInteger"]
    with refused("22023", '"old" is not a valid xsd:nonNegativeInteger'):
        kb.add("age(bob, old)")
    with refused("23K01", "age(bob, -1)", "every value of age is xsd:nonNegativeInteger"):
        kb.run("CALL abox_add.add_property_fact('bob', '-1', 'age', 'xsd:integer')")
    with refused("23K01"):
        kb.run("CALL abox_add.add_property_fact('bob', 'sept', 'age', lang => 'fr')")


@pytest.mark.parametrize(
    ("lexical", "datatype"),
    [
        ("1.5", "integer"),
        ("256", "unsignedByte"),
        ("1e3", "decimal"),
        ("inf", "double"),
        ("yes", "boolean"),
        ("2023-02-29", "date"),
        ("2024-01-01", "dateTime"),
        ("2024-01-01T00:00:00", "dateTimeStamp"),
        ("25:00:00", "time"),
        ("abc", "hexBinary"),
    ],
)
def test_ill_typed_values(kb, lexical, datatype):
    kb.declare(data="v")
    with refused("22023", lexical, datatype):
        kb.run("CALL abox_add.add_property_fact('x', %s, 'v', %s)", lexical, f"xsd:{datatype}")


@pytest.mark.parametrize(
    ("one", "other", "clash"),
    [
        ('"01"^^xsd:integer', '"1"^^xsd:integer', False),
        ('"1.0"^^xsd:decimal', '"1"^^xsd:byte', False),
        ('"1/2"^^owl:rational', '"0.5"^^xsd:decimal', False),
        ('"1"^^xsd:boolean', '"true"^^xsd:boolean', False),
        ('"1e2"^^xsd:double', '"100"^^xsd:double', False),
        ('"a"@EN', '"a"@en', False),
        ('"2024-01-01T12:00:00Z"^^xsd:dateTime', '"2024-01-01T13:00:00+01:00"^^xsd:dateTime', False),
        ('"a"^^<urn:my:type>', '"b"^^<urn:my:type>', False),
        ('"false"^^xsd:boolean', '"0"^^xsd:integer', True),
        ('"1"^^xsd:double', '"1"^^xsd:integer', True),
        ('"a"@en', '"a"@de', True),
        ('"a"@en', '"a"', True),
    ],
)
def test_a_functional_property_compares_by_value(kb, one, other, clash):
    kb.declare(data="v")
    kb.add("FunctionalDataProperty(v)", f"DataPropertyAssertion(v x {one})")
    if clash:
        with refused("23K01", "at most 1 v"):
            kb.add(f"DataPropertyAssertion(v x {other})")
    else:
        kb.add(f"DataPropertyAssertion(v x {other})")
    assert kb.value("SELECT count(*) FROM v") == (1 if clash else 2)


def test_facets_classify(kb):
    kb.declare("Adult Senior", data="age")
    restriction = 'DataSomeValuesFrom(age DatatypeRestriction(xsd:integer xsd:{} "{}"^^xsd:integer))'.format
    kb.add(f"EquivalentClasses(Adult {restriction('minInclusive', 18)})")
    kb.add(f"EquivalentClasses(Senior {restriction('minExclusive', 64)})")
    kb.run("CALL abox_add.add_property_facts('{ann,bob,cy}', ARRAY[17, 18, 65], 'age')")
    assert (kb.table("Adult"), kb.table("Senior")) == ({"bob": "i", "cy": "i"}, {"cy": "i"})
    assert kb.column("SELECT name FROM tbox_qry.get_subclasses('Adult')") == ["Senior"]
    kb.delete("age(bob, 18)")
    assert kb.table("Adult") == {"cy": "i"}


def test_a_required_value_that_no_range_allows(kb):
    kb.declare("Labelled", data="code")
    kb.run("CALL tbox_add.add_data_property('label', 'xsd:string')")
    kb.run("CALL tbox_add.add_p_inclusion_axiom('code', 'label')")
    kb.run("CALL tbox_add.add_c_inclusion_axiom('Labelled', some_of('code'))")
    with refused("23K02", "Labelled"):
        kb.run("CALL tbox_add.add_data_property('code', 'xsd:integer')")


def test_a_defined_datatype_follows_its_definition(kb):
    kb.declare("Small", data="size")
    definition = 'DatatypeDefinition(few DataOneOf("1"^^xsd:integer "2"^^xsd:integer))'
    kb.add(definition, "SubClassOf(DataSomeValuesFrom(size few) Small)", 'DataPropertyAssertion(size x "02"^^xsd:int)')
    assert kb.table("Small") == {"x": "i"}
    kb.delete(definition)
    assert kb.table("Small") == {}


def test_a_deleted_value_is_gone_from_the_database(kb):
    kb.declare(data="secret hint")
    kb.add("secret(ann, swordfish)", "hint(bob, swordfish)")
    kb.delete("secret(ann, swordfish)")
    assert kb.table("hint") == {"bob,swordfish": "a"}
    kb.delete("hint(bob, swordfish)")
    assert kb.rows("SELECT * FROM ontomind_private.literal") == []


NEW_YEAR = '"2020-01-01T00:00:00Z"^^xsd:dateTime'


@pytest.mark.parametrize(
    ("datatype", "facet", "inside", "outside"),
    [
        ("string", 'xsd:pattern "a.b"', "a-b", "a\nb"),
        ("string", 'xsd:pattern "a|b"', "b", "ab"),
        ("string", r'xsd:pattern "\\d+"', "\u0661\u0662", "1a"),
        ("string", r'xsd:pattern "\\S{1,300}"', "a\u3000b", "a" * 301),
        ("dateTime", f"xsd:maxExclusive {NEW_YEAR}", "2019-12-31T23:59:59.9999999Z", "2020-01-01T00:00:00Z"),
        ("dateTime", f"xsd:minExclusive {NEW_YEAR}", "2020-01-01T00:00:00.0000001Z", "2020-01-01T00:00:00.000Z"),
    ],
)
def test_facets_mean_what_xml_schema_says(kb, datatype, facet, inside, outside):
    kb.declare("A", data="v")
    kb.add(f"SubClassOf(DataSomeValuesFrom(v DatatypeRestriction(xsd:{datatype} {facet})) A)")
    kb.run("CALL abox_add.add_property_facts('{in,out}', %s::text[], 'v', %s)", [inside, outside], f"xsd:{datatype}")
    assert kb.table("A") == {"in": "i"}


@pytest.mark.parametrize(
    ("datatype", "good", "bad"),
    [
        ("gYear", "-0044Z", "44"),
        ("gYearMonth", "1990-12", "1990-13"),
        ("gYear", "-13800000000", "01990"),
        ("gMonthDay", "--02-29", "02-29"),
        ("gMonthDay", "--03-30Z", "--02-30"),
        ("gMonthDay", "--12-31", "--11-31"),
        ("gMonth", "--12-14:00", "--13"),
        ("gDay", "---31", "--31"),
        ("duration", "P1Y2DT3.5S", "P"),
        ("duration", "-PT1M", "P1DT"),
        ("dayTimeDuration", "P1D", "P1Y"),
    ],
)
def test_a_call_checks_the_spelling_of_partial_dates_and_durations(kb, datatype, good, bad):
    kb.run("CALL tbox_add.add_data_property('v', %s)", datatype)
    kb.add(f"v(x, {good})")
    with refused("22023", f"not a valid xsd:{datatype}"):
        kb.add(f"v(x, {bad})")
    assert kb.table("v") == {f"x,{good}": "a"}


def test_a_fact_is_explained_under_any_spelling_of_its_value(kb):
    kb.run("CALL tbox_add.add_data_property('v', 'double')")
    kb.add("v(x, 1.5e0)")
    assert kb.column("SELECT rule FROM abox_qry.explain_property_fact('x', '1.5', 'v')") == ["asserted"]
    assert kb.rows("SELECT * FROM abox_qry.explain_property_fact('x', '1.6', 'v')") == []


def typed(lexical, datatype):
    return f'"{lexical}"^^xsd:{datatype}'


@pytest.mark.parametrize(
    ("datatype", "one", "same", "other"),
    [
        ("time", "24:00:00", "00:00:00", "00:00:01"),
        ("time", "24:00:00.0+01:00", "00:00:00+01:00", "00:00:00Z"),
        ("dateTime", "-7500-12-31T24:00:00Z", "-7499-01-01T01:00:00+01:00", "7500-12-31T24:00:00Z"),
        ("dateTime", "-0001-12-31T24:00:00", "0000-01-01T00:00:00", "0001-01-01T00:00:00"),
        ("dateTime", "-4713-11-23T24:00:00Z", "-4713-11-24T00:00:00Z", "-4713-11-23T23:59:59.9Z"),
        ("dateTime", "294276-12-31T24:00:00Z", "294277-01-01T00:00:00Z", "294276-12-31T23:59:59.9999999Z"),
        ("dateTimeStamp", f"{10**30}-02-29T24:00:00Z", f"{10**30}-03-01T00:00:00Z", f"{10**30 + 400}-03-01T00:00:00Z"),
        ("date", "-13800000000-01-01Z", "-13800000000-01-01+00:00", "-13800000000-01-02Z"),
    ],
)
def test_moments_of_any_year_have_one_value_each(kb, datatype, one, same, other):
    kb.declare(data="at")
    kb.add(f"DataPropertyRange(at xsd:{datatype})", "FunctionalDataProperty(at)")
    kb.add(*(f"DataPropertyAssertion(at x {typed(each, datatype)})" for each in (one, same)))
    with refused("23K01"):
        kb.add(f"DataPropertyAssertion(at x {typed(other, datatype)})")
    one, same, other = (typed(each, datatype) for each in (one, same, other))
    assert Sparql(kb.db).solutions(f"ASK {{ FILTER({one} = {same} && {one} != {other}) }}")


def test_years_beyond_postgresql_are_ordered_and_keep_the_calendar(kb):
    kb.declare("Old", data="at")
    bound = typed("-7000-01-01T00:00:00Z", "dateTime")
    kb.add(f"SubClassOf(DataSomeValuesFrom(at DatatypeRestriction(xsd:dateTime xsd:maxExclusive {bound})) Old)")
    for name, year in {"a": "-7500", "b": "-6500", "c": "2000", "d": "-65000000", "e": "65000000"}.items():
        kb.add(f"DataPropertyAssertion(at {name} {typed(f'{year}-01-01T00:00:00Z', 'dateTime')})")
    assert set(kb.table("Old")) == {"a", "d"}
    assert kb.value("SELECT count(as_time) FROM at") == 1
    assert Sparql(kb.db).rows("SELECT (YEAR(?t) AS ?y) { ?x :at ?t } ORDER BY ?t LIMIT 2") == ["-65000000", "-7500"]
    with refused("22023"):
        kb.add(f"DataPropertyAssertion(at f {typed('-7500-02-29', 'date')})")
