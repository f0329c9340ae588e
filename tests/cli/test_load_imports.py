"""Imports and JSON-LD contexts: through catalogs, and from a web server that the test starts."""

import json
import threading
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest

from ontomind.client.loading import LoadOptions, load_paths
from ontomind.formats.errors import FormatError
from tests.cli.test_load import Connection, members, save
from tests.formats.reading import EX, turtle
from tests.support.command_line import CommandLine

FETCH = LoadOptions(fetch=True)


class Site(HTTPServer):
    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), Page)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.pages: dict[str, tuple[str, dict[str, str]]] = {}
        self.requests: list[str] = []


class Page(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        self.server.requests.append(self.path)
        body, headers = self.server.pages.get(self.path, (None, {}))
        self.send_response(404 if body is None else 303 if "Location" in headers else 200)
        for header in headers.items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write((body or "").encode())

    def log_message(self, *_) -> None:
        pass


@pytest.fixture
def site(monkeypatch: pytest.MonkeyPatch) -> Iterator[Site]:
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Site() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def importing(*iris: str) -> str:
    return turtle("".join(f":app owl:imports <{iri}> . " for iri in iris) + ":i a :Port .")


def catalog(folder: Path, entries: str) -> None:
    save(
        folder, "catalog-v001.xml", f'<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">{entries}</catalog>'
    )


def test_a_catalog_serves_the_imports_of_imports(db: Connection, tmp_path: Path) -> None:
    (tmp_path / "my parts").mkdir()
    catalog(
        tmp_path,
        """<group xml:base="my%20parts/"><uri name="urn:a" uri="a.ttl"/><uri name="urn:gone" uri="gone.ttl"/></group>
           <rewriteURI uriStartString="urn:parts:" rewritePrefix="my parts/"/><uri name="urn:app" uri="app.ttl"/>""",
    )
    save(tmp_path, "my parts/a.ttl", turtle("[] owl:imports <urn:parts:b.ttl> . :Port rdfs:subClassOf :Wine ."))
    save(tmp_path, "my parts/b.ttl", turtle("[] owl:imports <urn:app>, <urn:a> . :Wine rdfs:subClassOf :Drink ."))
    [warning] = load_paths(db, [save(tmp_path, "app.ttl", importing("urn:a", "urn:gone"))], None).warnings
    assert "imports <urn:gone>" in warning
    assert "gone.ttl, which is not a file" in warning
    assert members(db, "drink") == ["i"]
    assert db.execute("SELECT count(*) FROM ontomind.sources()").fetchone() == (3,)


def test_what_is_loaded_already_comes_before_the_catalog(db: Connection, tmp_path: Path) -> None:
    catalog(tmp_path, '<uri name="urn:a" uri="broken.ttl"/>')
    save(tmp_path, "broken.ttl", "not Turtle")
    load_paths(db, [save(tmp_path, "a.ttl", turtle("<urn:a> a owl:Ontology ."))], None)
    assert load_paths(db, [save(tmp_path, "app.ttl", importing("urn:a", "app.ttl"))], None).warnings == []


def test_imports_are_fetched_only_on_request(site: Site, ontomind: CommandLine, db: Connection, tmp_path: Path) -> None:
    site.pages["/a"] = ("", {"Location": "/v2/a"})
    site.pages["/v2/a"] = (turtle("<a> owl:imports <b> . :Port rdfs:subClassOf :Wine ."), {})
    site.pages["/v2/b"] = (turtle(":Wine rdfs:subClassOf :Drink ."), {})
    path = save(tmp_path, "app.ttl", importing(f"{site.url}/a"))
    assert "--fetch" in load_paths(db, [path], None).warnings[0]
    assert site.requests == []
    assert f"Fetched <{site.url}/v2/b>." in ontomind("load", "--fetch", path).stderr
    assert (site.requests, members(db, "drink")) == (["/a", "/v2/a", "/v2/b"], ["i"])


def test_an_import_that_cannot_be_fetched_is_a_warning(site: Site, db: Connection, tmp_path: Path) -> None:
    local = save(tmp_path, "local.ttl", turtle(":j a :Port .")).as_uri()
    site.pages = {
        "/cut": (turtle(":j a :Port ."), {"Content-Length": "9999"}),
        "/html": ("<html>", {"Content-Type": "text/html"}),
        "/importer": (turtle(f"[] owl:imports <{local}> ."), {}),
        "/redirect": ("", {"Location": local}),
    }
    path = save(tmp_path, "app.ttl", importing(*(site.url + page for page in [*site.pages, "/gone"])))
    warnings = " ".join(load_paths(db, [path], None, options=FETCH).warnings)
    assert all(words in warnings for words in ("cut short", "web page", "Only http", "answered 303", "answered 404"))
    assert members(db, "port") == ["i"]


def test_a_context_is_fetched_only_on_request(site: Site, db: Connection, tmp_path: Path) -> None:
    site.pages["/context"] = (json.dumps({"@context": {"@version": 1.1, "@import": "base"}}), {})
    site.pages["/base"] = (json.dumps({"@context": {"@vocab": EX}}), {})
    nodes = [{"@context": f"{site.url}/context", "@id": EX + name, "@type": "Port"} for name in "ij"]
    path = save(tmp_path, "a.jsonld", json.dumps(nodes))
    with pytest.raises(FormatError, match="--fetch"):
        load_paths(db, [path], None)
    assert site.requests == []
    load_paths(db, [path], None, options=FETCH)
    assert (site.requests, members(db, "port")) == (["/context", "/base"], ["i", "j"])


def test_a_catalog_serves_a_context(db: Connection, tmp_path: Path) -> None:
    catalog(tmp_path, '<uri name="urn:context" uri="context.json"/>')
    path = save(tmp_path, "a.jsonld", json.dumps({"@context": "urn:context", "@id": EX + "i", "@type": "Port"}))
    save(tmp_path, "context.json", json.dumps({"@context": "urn:context"}))
    with pytest.raises(FormatError, match="contexts name other contexts"):
        load_paths(db, [path], None)
    save(tmp_path, "context.json", json.dumps({"@context": {"@vocab": EX}}))
    load_paths(db, [path], None)
    assert members(db, "port") == ["i"]
