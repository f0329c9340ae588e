"""Seeded random shapes and facts, as Turtle, over a few names."""

import random

THINGS = [f":i{number}" for number in range(6)]
CLASSES = [":A", ":B", ":C"]
LINKS = [":p", ":q"]
DATA = [":d", ":e"]
VALUES = ["1", "2", "7", "2.5", '"a"', '"abc"', '"B"', '"x"@en', '"y"@en', '"z"@de', '"2020-01-01"^^xsd:date']
DECLARATIONS = """
:A a owl:Class . :B a owl:Class ; rdfs:subClassOf :A . :C a owl:Class . :note a owl:AnnotationProperty .
:p a owl:ObjectProperty . :q a owl:ObjectProperty . :d a owl:DatatypeProperty . :e a owl:DatatypeProperty .
"""


class Generator(random.Random):
    def fact(self):
        predicate = self.choice(["a", "a", *LINKS, *LINKS, *DATA, ":note"])
        objects = CLASSES if predicate == "a" else THINGS if predicate in LINKS else VALUES
        # SPARQL leaves the order of strings with a language open, so those are never compared with each other.
        objects = [value for value in objects if predicate != ":e" or "@" not in value]
        return self.choice(THINGS), predicate, self.choice(objects + THINGS * (predicate == ":note"))

    def document(self, count):
        self._shapes = []
        for _ in range(count):
            target = self.choice(
                [
                    f"sh:targetClass {self.choice(CLASSES)}",
                    f"sh:targetClass {self.choice(CLASSES)} ; sh:targetNode {self.choice(THINGS + VALUES)}",
                    f"sh:targetSubjectsOf {self._predicate()}",
                    f"sh:targetObjectsOf {self._predicate()}",
                ]
            )
            name = self._shape(2, has_path=self.random() < 0.7)
            self._shapes.append(f"{name} {target} .")
        return "\n".join(self._shapes)

    def _predicate(self):
        return self.choice([*LINKS, *LINKS, *DATA, ":note"])

    def _path(self, depth):
        if not depth or self.random() < 0.5:
            return self.choice([self._predicate()] * 9 + ["rdf:type"])
        one, other = self._path(depth - 1), self._path(depth - 1)
        unary = [f"[ sh:{kind}Path {one} ]" for kind in ("inverse", "inverse", "zeroOrMore", "oneOrMore", "zeroOrOne")]
        return self.choice(
            [*unary, f"( {one} {other} )", f"( {one} {other} )", f"[ sh:alternativePath ( {one} {other} ) ]"]
        )

    def _shape(self, depth, *, has_path):
        pairs = dict(self._constraint(depth, has_path) for _ in range(self.choice([1, 1, 2])))
        path = f"a sh:PropertyShape ; sh:path {self._path(2)}" if has_path else "a sh:NodeShape"
        name = f":S{len(self._shapes)}"
        self._shapes.append(f"{name} {path} ; {' ; '.join(f'sh:{key} {value}' for key, value in pairs.items())} .")
        return name

    def _constraint(self, depth, has_path):
        def inner(has_path=None):
            return self._shape(depth - 1, has_path=self.random() < 0.5 if has_path is None else has_path)

        def small():
            return self.randrange(3)

        makers = {
            "class": lambda: self.choice(CLASSES),
            "datatype": lambda: self.choice(["xsd:integer", "xsd:string", "rdf:langString", "xsd:date"]),
            "nodeKind": lambda: self.choice(["sh:IRI", "sh:Literal", "sh:BlankNodeOrIRI", "sh:BlankNode"]),
            **dict.fromkeys(("minInclusive", "minExclusive", "maxInclusive", "maxExclusive"), small),
            **dict.fromkeys(("minLength", "maxLength"), small),
            "pattern": lambda: self.choice(['"^a"', '"[0-3]$"', '"b" ; sh:flags "i"']),
            "languageIn": lambda: '( "en" "fr" )',
            "in": lambda: f"( {' '.join(self.sample(THINGS + VALUES, 8))} )",
            "hasValue": lambda: self.choice(THINGS + VALUES),
            **dict.fromkeys(("equals", "disjoint"), self._predicate),
        }
        if has_path:
            makers |= {"minCount": small, "maxCount": small, "uniqueLang": lambda: "true"}
            makers |= dict.fromkeys(("lessThan", "lessThanOrEquals"), lambda: ":e")
        else:
            makers["closed"] = lambda: "true ; sh:ignoredProperties ( rdf:type :p :d )"
        if depth and self.random() < 0.5:
            makers = {"node": lambda: inner(False), "not": inner, "property": lambda: inner(True)}
            makers |= dict.fromkeys(("and", "or", "xone"), lambda: f"( {inner()} {inner()} )")
            if has_path:
                makers["qualifiedValueShape"] = lambda: f"{inner()} ; sh:qualified{self.choice(['Min', 'Max'])}Count 1"
        elif self.random() < 0.4:
            makers = {key: makers[key] for key in ("class", "minCount", "maxCount") if key in makers}
        name = self.choice(list(makers))
        return name, makers[name]()
