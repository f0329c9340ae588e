"""Letter case is Unicode's, whatever the database's locale. Python's own tables say what to expect."""

import sys
import unicodedata

import psycopg
import pytest

from ontomind.client.installation import install, uninstall
from ontomind_cli.embedded.cluster import SUPERUSER
from tests.support.sparql import Sparql

LOCALES = {"c": "LOCALE 'C'", "turkish": "LOCALE 'C' LOCALE_PROVIDER icu ICU_LOCALE 'tr'"}
RESULTS = {
    'LCASE("TITLE")': "title",
    'UCASE("title é")': "TITLE É",
    'UCASE("Straße"@de)': "STRASSE",
    'LCASE("İ ΟΔΟΣ. ΣΟΣΟ Σ")': "İ ΟΔΟΣ. ΣΟΣΟ Σ".lower(),
    'REGEX("TITLE", "^title$", "i")': "true",
    'REGEX("ÉTÉ", "(?i)été")': "true",
    'REGEX("ÉTÉ", "été")': "false",
    'REGEX("İ", "i", "i")': "false",
    'REGEX("ЖУК", "^[а-я]+$", "i")': "true",
    'REGEX("É", "[^é]", "i")': "false",
    'REGEX("É-", "^[é-]+$", "i")': "true",
    'REGEX("B", "[a-]", "i")': "false",
    'REGEX("-", "[^-a]", "i")': "false",
    'REGEX("N", "[\\\\n]", "i")': "false",
    'REGEX("I", "[a-z-[io]]", "i")': "false",
    'REGEX("J", "[a-z-[io]]", "i")': "true",
    'REGEX("É", "\\\\u00e9", "i")': "true",
    'REGEX("Mum", "([md])u\\\\1", "i")': "true",
    'REGEX("É.[I", "é.[i", "iq")': "true",
    'REGEX("Éx[I", "é.[i", "iq")': "false",
    'REPLACE("ÉTÉ Iris", "(é|i)", "<$1>", "i")': "<É>T<É> <I>r<i>s",
    'REPLACE("ÀxÀx", "à.*?X", "-", "i")': "--",
}


@pytest.fixture(scope="module", params=LOCALES)
def sparql(pg_server, request):
    name = f"locale_{request.param}"
    with psycopg.connect(pg_server.cluster.url(SUPERUSER, "postgres"), autocommit=True) as admin:
        provider = "" if "icu" in LOCALES[request.param] else "LOCALE_PROVIDER libc"
        try:
            admin.execute(f"CREATE DATABASE {name} TEMPLATE template0 {LOCALES[request.param]} {provider}")
        except psycopg.errors.FeatureNotSupported:
            pytest.skip("this server has no ICU")
        with psycopg.connect(pg_server.cluster.url(SUPERUSER, name), autocommit=True) as db:
            install(db)
            yield Sparql(db)
            uninstall(db)
        admin.execute(f"DROP DATABASE {name}")


def test_functions(sparql):
    assert {each: sparql.rows(f"SELECT (STR({each}) AS ?x) {{}}")[0] for each in RESULTS} == RESULTS


def test_a_stored_language_tag(sparql):
    sparql.db.execute("CALL tbox_add.add_data_property('name')")
    sparql.db.execute("CALL tbox_add.add_axiom('DataPropertyAssertion(name a \"talo\"@FI)')")
    assert sparql.rows("SELECT (LANG(?n) AS ?l) { :a :name ?n }") == ["fi"]


@pytest.mark.skipif(unicodedata.unidata_version not in ("14.0.0", "15.0.0", "15.1.0"), reason="other letters")
def test_every_letter(sparql):
    letters = [each for each in map(chr, range(sys.maxunicode)) if each.upper() != each.lower()]
    text = " ".join(letters)
    query = f'SELECT (UCASE("{text}") AS ?u) (LCASE("{text}") AS ?l) {{}}'
    assert sparql.rows(query) == [f"{text.upper()} {text.lower()}"]
