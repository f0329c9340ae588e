"""The library on a connection that a framework has set up in its own way."""

import io

import psycopg
import pytest
from psycopg.rows import dict_row
from psycopg.types.string import TextLoader

from ontomind.client.exporting import FORMATS, export_kb
from ontomind.client.loading import load_paths
from ontomind.client.querying import Request, compile_request, sparql_transaction, streamed_rows
from ontomind.sparql import Output


@pytest.mark.parametrize("options", [{"cursor_factory": psycopg.ClientCursor}, {"row_factory": dict_row}])
def test_loading_querying_and_exporting(db_url, tmp_path, options):
    (path := tmp_path / "wine.ofn").write_text(
        "Prefix(:=<http://example.org/>) Ontology(SubClassOf(:Wine :Drink) ClassAssertion(:Wine :Petrus))"
    )
    with psycopg.connect(db_url, autocommit=True, **options) as connection:
        connection.adapters.register_loader("jsonb", TextLoader)  # as Django does
        assert load_paths(connection, [path], None).facts == 1
        for text in ("SELECT ?x { ?x a <http://example.org/Drink> }", "Q(?x) <- Drink(?x)"):
            with sparql_transaction(connection, one_snapshot=True):
                query = compile_request(connection, Request(text), None, Output.DISPLAY)
                with streamed_rows(connection, query.sql) as rows:
                    assert list(rows) == [("http://example.org/Petrus",)]
        for format_ in FORMATS:
            export_kb(connection, output := io.BytesIO(), format_, None)
            assert b"Drink" in output.getvalue()
        assert connection.cursor(row_factory=dict_row).execute("SELECT '1'::jsonb AS j").fetchall() == [{"j": "1"}]
