"""From OBO's identifiers and tags to IRIs."""

import re
from urllib.parse import quote

from ontomind.formats.errors import excerpt
from ontomind.formats.obo.stanzas import Stanza, plain
from ontomind.owl.vocabulary import OWL, RDFS, STANDARD_PREFIXES

OBO = "http://purl.obolibrary.org/obo/"
OBO_IN_OWL = "http://www.geneontology.org/formats/oboInOwl#"

_TAGS = {
    "name": RDFS + "label",
    "comment": RDFS + "comment",
    "remark": RDFS + "comment",
    "is_obsolete": OWL + "deprecated",
    "def": OBO + "IAO_0000115",
    "replaced_by": OBO + "IAO_0100001",
    "expand_expression_to": OBO + "IAO_0000424",
    "expand_assertion_to": OBO + "IAO_0000425",
    "is_anti_symmetric": OBO + "IAO_0000427",
    "format-version": OBO_IN_OWL + "hasOBOFormatVersion",
    "namespace": OBO_IN_OWL + "hasOBONamespace",
    "alt_id": OBO_IN_OWL + "hasAlternativeId",
    "subset": OBO_IN_OWL + "inSubset",
    "xref": OBO_IN_OWL + "hasDbXref",
}
_URL = re.compile(r"(?:https?|ftp)://|urn:|file:")
_NOT_IN_AN_IRI = re.compile(r'[\s<>"{}|\\^`]')
_ONE_WORD = re.compile(r'(?:[^\s"\\]|\\.)+')


class Names:
    def __init__(self, header: Stanza, base_iri: str) -> None:
        self.ontology_id = next((plain(value) for value in header.values("ontology") if value), None)
        self.ontology = self.ontology_id and self.document(self.ontology_id)
        spaces = [value.split()[:2] for value in header.values("idspace")]
        self.prefixes = {"obo": OBO, "oboInOwl": OBO_IN_OWL} | {pair[0]: plain(pair[-1]) for pair in spaces if pair}
        self._local = (self.ontology or base_iri).removesuffix(".owl") + "#"
        self._shorthands: dict[str, str] = {}

    def learn_shorthand(self, identifier: str, xrefs: list[str]) -> None:
        """A relation with a name such as part_of is the one that its cross-reference identifies."""
        prefixed = [xref for xref in xrefs if ":" in xref]
        if ":" not in identifier and prefixed:
            best = min(prefixed, key=lambda xref: not xref.startswith(("BFO:", "RO:")))
            self._shorthands[plain(identifier)] = self.iri(best)

    def is_shorthand(self, identifier: str) -> bool:
        return plain(identifier) in self._shorthands

    def relation(self, identifier: str) -> str:
        return self._shorthands.get(plain(identifier)) or self.iri(identifier)

    def iri(self, identifier: str) -> str:
        if not _ONE_WORD.fullmatch(identifier) or identifier.endswith(":"):
            raise ValueError(f"expected one identifier, not {excerpt(identifier)}")
        identifier = _escaped(plain(identifier))
        prefix, colon, local_name = identifier.partition(":")
        if not colon:
            return self._local + identifier
        if _URL.match(identifier):
            return identifier
        if namespace := self.prefixes.get(prefix) or STANDARD_PREFIXES.get(prefix):
            return namespace + local_name
        return f"{OBO}{prefix}{'#_' if '_' in local_name else '_'}{local_name}"

    def tag(self, tag: str) -> str:
        """The annotation property for a clause's tag or a qualifier's key."""
        return _TAGS.get(tag) or (self.iri(tag) if ":" in tag else OBO_IN_OWL + _escaped(tag))

    def document(self, identifier: str) -> str:
        """The IRI of the ontology with this identifier."""
        identifier = _escaped(identifier)
        if _URL.match(identifier):
            return identifier
        return OBO + (identifier if identifier.endswith((".owl", ".obo")) else identifier + ".owl")

    def version(self, data_version: str) -> str | None:
        if _URL.match(data_version):
            return _escaped(data_version)
        if not self.ontology_id or _URL.match(self.ontology_id):
            return None
        return _escaped(f"{OBO}{self.ontology_id}/{data_version}/{self.ontology_id}.owl")


def _escaped(text: str) -> str:
    return _NOT_IN_AN_IRI.sub(lambda match: quote(match[0]), text)
