"""Downloads a document. Nothing else here touches the network."""

import urllib.request
from contextlib import ExitStack
from dataclasses import replace
from http.client import HTTPException
from string import punctuation
from urllib.error import HTTPError, URLError
from urllib.parse import quote, urlsplit

from ontomind.formats.imports import NotFoundError
from ontomind.formats.sources import Source

_SECONDS_OF_SILENCE = 30
_ACCEPT = "application/rdf+xml, text/turtle;q=0.9, application/ld+json;q=0.8, application/owl+xml;q=0.7, */*;q=0.1"


def download(url: str, cleanup: ExitStack) -> Source:
    if urlsplit(url).scheme not in ("http", "https"):
        raise NotFoundError("Only http and https addresses are fetched.")
    request = urllib.request.Request(quote(url, safe=punctuation), headers={"Accept": _ACCEPT})
    try:
        with _opener().open(request, timeout=_SECONDS_OF_SILENCE) as response:
            source = Source.from_pipe(response, url, cleanup)
            if response.length:
                raise NotFoundError("The download was cut short.")
            if response.headers.get_content_type() == "text/html":
                raise NotFoundError("Its address leads to a web page.")
            return replace(source, name=url, base_iri=response.url)
    except HTTPError as error:
        error.close()
        raise NotFoundError(f"The server answered {error.code} {error.reason}.") from error
    except (OSError, HTTPException) as error:
        raise NotFoundError(f"Fetching failed: {error.reason if isinstance(error, URLError) else error}.") from error


def _opener() -> urllib.request.OpenerDirector:
    """Without the handlers for files and FTP, so that no redirection can lead there."""
    opener = urllib.request.OpenerDirector()
    for handler in (
        urllib.request.ProxyHandler(),
        urllib.request.UnknownHandler(),
        urllib.request.HTTPHandler(),
        urllib.request.HTTPSHandler(),
        urllib.request.HTTPDefaultErrorHandler(),
        urllib.request.HTTPRedirectHandler(),
        urllib.request.HTTPErrorProcessor(),
    ):
        opener.add_handler(handler)
    return opener
