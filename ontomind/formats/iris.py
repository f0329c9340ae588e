"""Relative and absolute IRIs."""

import re
from urllib.parse import urljoin

_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:")


def resolve(base: str, iri: str) -> str:
    if _SCHEME.match(iri):
        return iri
    # urljoin would drop the final # of a namespace, and leaves a path alone unless it knows the base's scheme.
    path, hash_sign, fragment = iri.partition("#")
    base = base.partition("#")[0]
    joined = urljoin(base, path)
    return (joined if _SCHEME.match(joined) else base + path) + hash_sign + fragment
