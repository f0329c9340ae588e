"""Corners of the functions, with the results that XPath and SPARQL specify. A dash is an error."""

import hashlib
import json
import re
import unicodedata

import psycopg
import pytest

RESULTS = {
    "1 / 0": "-",
    "1e0 / 0": "INF",
    "-1e0 / 0": "-INF",
    "0e0 / 0": "NaN",
    "1e308 * 10": "INF",
    "1e-320 / 1e10": "0",
    "1e99999999999 + 0": "INF",
    "0.1e0 + 0.2e0": "0.30000000000000004",
    "0.1 + 0.2": "0.3",
    "1e7 + 0": "1.0E7",
    "-1.25e-7 + 0": "-1.25E-7",
    "7 / 2": "3.5",
    "2 -1 * 3": "-1",
    "ROUND(-2.5)": "-2",
    "99999999999999999999 + 1": "100000000000000000000",
    "'NaN'^^xsd:double = 'NaN'^^xsd:double": "false",
    "1 < 'NaN'^^xsd:double": "false",
    "'300'^^xsd:byte + 1": "-",
    "xsd:integer('INF'^^xsd:double)": "-",
    "xsd:decimal('NaN'^^xsd:double)": "-",
    "xsd:byte(127.9)": "127",
    "xsd:unsignedLong(-1)": "-",
    "xsd:date('2020-02-29T10:00:00Z'^^xsd:dateTime)": "2020-02-29Z",
    "xsd:dateTime('2021-02-29T10:00:00')": "-",
    "YEAR('1999-12-31T24:00:00'^^xsd:dateTime)": "2000",
    "YEAR('-0044-03-15'^^xsd:date)": "-44",
    "SECONDS('2020-01-01T00:00:01.50Z'^^xsd:dateTime)": "1.5",
    "TIMEZONE('2020-01-01T00:00:00-05:30'^^xsd:dateTime)": "-PT5H30M",
    "'2020-01-01T00:00:00-01:00'^^xsd:dateTime = '2020-01-01T01:00:00Z'^^xsd:dateTime": "true",
    "'1599-12-31T00:00:00Z'^^xsd:dateTime < '1600-01-01T00:00:00Z'^^xsd:dateTime": "true",
    "NOW() > '2020-01-01T00:00:00Z'^^xsd:dateTime": "true",
    "'1990'^^xsd:gYear > '1980'^^xsd:gYear": "true",
    "'1990'^^xsd:gYear != '1980'^^xsd:gYear": "true",
    "'-0044'^^xsd:gYear < '-0043'^^xsd:gYear": "true",
    "'9999'^^xsd:gYear >= '10000'^^xsd:gYear": "false",
    "'2005-12:00'^^xsd:gYear = '2005+12:00'^^xsd:gYear": "false",
    "'1990-02'^^xsd:gYearMonth <= '1990-11'^^xsd:gYearMonth": "true",
    "'1990-02Z'^^xsd:gYearMonth = '1990-02+00:00'^^xsd:gYearMonth": "true",
    "'--12-25-14:00'^^xsd:gMonthDay = '--12-26+10:00'^^xsd:gMonthDay": "true",
    "'--02'^^xsd:gMonth != '--03'^^xsd:gMonth": "true",
    "'---31'^^xsd:gDay > '---01'^^xsd:gDay": "true",
    "'1990'^^xsd:gYear < '1991-01'^^xsd:gYearMonth": "-",
    "'1990-13'^^xsd:gYearMonth > '1990-01'^^xsd:gYearMonth": "-",
    "'--02-30'^^xsd:gMonthDay > '--01-01'^^xsd:gMonthDay": "-",
    "'01990'^^xsd:gYear > '1980'^^xsd:gYear": "-",
    "HOURS('1990'^^xsd:gYear)": "-",
    "'B' < 'a'": "true",
    "1 < 'a'": "-",
    "?unbound || true": "true",
    "?unbound && true": "-",
    "?unbound IN ()": "false",
    "1 + 1 IN (1 / 0, 2)": "true",
    "1 + 1 NOT IN (1 / 0, 3)": "-",
    "IF(1 / 0, 1, 2)": "-",
    "SUBSTR('abcde', 0, 3)": "ab",
    "SUBSTR('abcde', 99999999999)": "",
    "SUBSTR('a😀c', 2, 1)": "😀",
    "LANG(CONCAT('a'@en))": "en",
    "CONCAT(1)": "-",
    "REGEX('a', '(')": "-",
    "REGEX('a', 'a', 'z')": "-",
    "REGEX('a', 'a{400,300}')": "-",
    "REGEX('a', '{300}')": "-",
    r"REGEX('a-b.c', '^[\\w-.]{1,300}$', 'i')": "true",
    r"REGEX('1', '[\\w-[\\d]]')": "false",
    "REGEX('bcd', '^[a-z-[aeiou]]{1,300}$')": "true",
    r"REGEX('a b', '\\bb')": "true",
    r"REGEX('É', '^\\p{Lu}$')": "true",
    "REGEX('e', '[a-z-[aeiou]]')": "false",
    "REGEX('f-', '^[a-z-[aeiou]]+-$')": "true",
    "REGEX('a-b', 'a-[bc]')": "true",
    "REGEX('x', '^[a-z-[u-z-[x]]]$')": "true",
    r"REPLACE('abc', '(b)', '\\$$1\\\\')": r"a$b\c",
    "REPLACE('abc', 'x*', '-')": "-",
    "REPLACE('aBc', 'b', '$0$0', LCASE('I'))": "aBBc",
    **{
        f"REPLACE({json.dumps(text)}, {json.dumps(pattern)}, '<$1|$0>')": re.sub(pattern, r"<\1|\g<0>>", text)
        for text, pattern in [
            ("a1b22c", r"(.*?)(\d+)"),
            ("xaay", "x.*?(a+)"),
            ("a (b) c (d) e", r"\s*\((.*?)\)"),
            ("http://a/b#c/d", "^.+?(#|/)+"),
            ("k = v; l = w;\nm = x;", r"\w+ = (.+?);"),
            ("aaa", "^(a+?)"),
            ("a*?b|c", "([*?|]+?)[a-z]*"),
            ("abab", "(x)?a.*?b"),
            ("none", "(x).*?y"),
        ]
    },
    "IRI('not an iri')": "-",
    "IRI('../d?e')": "http://example.org/a/d?e",
    "<../d#>": "http://example.org/a/d#",
    "BNODE('a') = BNODE('a')": "true",
    "BNODE() = BNODE()": "false",
    **{f"SHA1('{'x' * size}')": hashlib.sha1(b"x" * size).hexdigest() for size in (0, 55, 56, 64, 130)},
}


@pytest.mark.parametrize("expression", RESULTS)
def test_result(expression, cellar):
    query = f"BASE <http://example.org/a/b/c> SELECT ({expression} AS ?result) {{}}"
    assert cellar.rows(query) == [RESULTS[expression]]


def test_order_spans_all_kinds_of_term(cellar):
    query = "SELECT ?x { VALUES ?x { 'b' 10 :Petrus UNDEF 9.5 'B' } } ORDER BY ?x"
    assert cellar.rows(query) == ["-", "Petrus", "9.5", "10", "B", "b"]


def test_distinct_keeps_the_order_of_what_is_not_selected(cellar):
    ordered = "{ ?x :price ?v } ORDER BY DESC(?v) ?x"
    assert cellar.rows(f"SELECT DISTINCT ?x {ordered}") == ["Petrus", "Blend", "Cheap", "Plonk"]
    assert cellar.rows(f"SELECT DISTINCT ?x {{ SELECT * {ordered} }} OFFSET 1") == ["Blend", "Cheap", "Plonk"]


def test_distinct_in_an_aggregate_is_by_term(cellar):
    query = "SELECT (SUM(DISTINCT ?v) AS ?sum) (COUNT(DISTINCT *) AS ?rows) { VALUES ?v { 1 1 1.0 } }"
    assert cellar.rows(query) == ["2 2"]


def test_labelled_blank_nodes_of_two_groups_join(cellar):
    assert cellar.rows("ASK { { BIND(BNODE('a') AS ?x) } { BIND(BNODE('a') AS ?y) } }") == ["True"]


@pytest.mark.parametrize("pattern", [r"\\p{IsGreek}", r"a|\\p{Mn}", r"[\\P{L}a]"])
def test_an_unsupported_class_of_characters_is_refused_rather_than_unmatched(pattern, cellar):
    with pytest.raises(psycopg.errors.FeatureNotSupported, match="regular expression"), cellar.transaction():
        cellar.rows(f"SELECT (REGEX('a', '{pattern}') AS ?result) {{}}")


@pytest.mark.parametrize(
    ("least", "most"), [(1, 256), (0, 256), (0, 511), (1, 500), (256, 256), (300, 1000), (600, None), (2, 10000)]
)
def test_large_bounds(least, most, cellar):
    ends = {0, 255, 510, 765, least, most or 2000}
    sizes = sorted({end + step for end in ends for step in (-1, 0, 1)} - {-1})
    texts = " ".join(f"'{'a' * size}'" for size in sizes)
    test = f"REGEX(?x, '^.{{{least},{most or ''}}}$')"
    found = cellar.rows(f"SELECT ({test} AS ?fits) {{ VALUES ?x {{ {texts} }} }} ORDER BY STRLEN(?x)")
    assert found == [str(least <= size <= (most or size)).lower() for size in sizes]


@pytest.mark.parametrize(
    "pattern",
    [
        "(a|b){2,300}(c?)",
        "((a)b){256}(.)",
        "x([ab]{0,300}?)(b)",
        "x([ab]{257,}?)(a)",
        "(x)([(ab]{1,400})",
        r"(x)(\(|a|b){300}",
        "(x)([a{300}]+)",
        "(x)(?:a{1,256}b){2}(a)",
    ],
)
def test_large_bounds_keep_groups_and_reluctance(pattern, cellar):
    text = "x" + "ab" * 280 + "c"
    query = f"SELECT (REPLACE('{text}', {json.dumps(pattern)}, '<$1|$2>') AS ?result) {{}}"
    assert cellar.rows(query) == [re.sub(pattern, r"<\1|\2>", text)]


@pytest.mark.parametrize(
    "pattern",
    ["a{10001}", "a{1,99999999999}", "((a{255}){255}){255}", "(" * 20 + "a" + "){300}" * 20, r"((a)\\2){256}"],
)
def test_too_large_an_expression_is_refused_rather_than_unmatched(pattern, cellar):
    with pytest.raises(psycopg.errors.ProgramLimitExceeded, match="regular expression"), cellar.transaction():
        cellar.rows(f"SELECT (REGEX('a', '{pattern}') AS ?result) {{}}")


# As XML Schema defines them, in its appendix on regular expressions.
CLASSES = {
    "s": lambda character: character in " \t\n\r",
    "d": lambda character: unicodedata.category(character) == "Nd",
    "w": lambda character: unicodedata.category(character)[0] not in "PZC",
    "p{P}": lambda character: unicodedata.category(character)[0] == "P",
    "p{Z}": lambda character: unicodedata.category(character)[0] == "Z",
    "p{Zs}": lambda character: unicodedata.category(character) == "Zs",
}


@pytest.mark.parametrize("name", CLASSES)
def test_classes_of_characters(name, cellar):
    text = "".join(map(chr, range(1, 0x250))) + "\u0301\u0663\u2003\u200b\u2014\u2028\u20ac\u4e2d\ue000\U0001d7d8😀"
    complement = name[0].upper() + name[1:]
    forms = {rf"\{name}": True, rf"[\{name}]": True, rf"[^\{name}]": False}
    forms |= {rf"\{complement}": False, rf"[\{complement}]": False, rf"[^\{complement}]": True}
    for pattern, is_member in forms.items():
        arguments = ", ".join(json.dumps(each, ensure_ascii=False) for each in (text, pattern, ""))
        left = "".join(character for character in text if CLASSES[name](character) != is_member)
        assert cellar.rows(f"SELECT (REPLACE({arguments}) AS ?left) {{}}") == [left], pattern
