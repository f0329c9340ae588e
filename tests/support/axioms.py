"""Turns the trees that the readers give into text for the SQL routines."""

from tests.formats.reading import read

THING, NOTHING = (f"http://www.w3.org/2002/07/owl#{name}" for name in ("Thing", "Nothing"))


def functional(item) -> str:
    if isinstance(item, list):
        operands = " ".join(functional(part) for part in item[1:])
        if item[0] == "Facet":
            return operands
        return f"{'' if item[0] in ('ObjectProperties', 'DataProperties') else item[0]}({operands})"
    if isinstance(item, dict):
        quoted = '"' + item["lexical"].replace("\\", "\\\\").replace('"', '\\"') + '"'
        return f"{quoted}@{item['lang']}" if item.get("lang") else f"{quoted}^^<{item['datatype']}>"
    if isinstance(item, int) or item.startswith("_:"):
        return str(item)
    return f"<{item}>"


def trees_in(document: str | bytes, background=None) -> list[list]:
    """The document's axioms and facts, without its header and without annotations on axioms."""
    reading = read(document, background=background)
    trees = [
        [part for part in tree if not (isinstance(part, list) and part[0] == "Annotation")]
        for tree in reading.axioms
        if tree[0] != "Ontology"
    ]
    for subject, predicate, target, datatype, lang in reading.facts:
        if target is None:
            trees.append(["ClassAssertion", predicate, subject])
        elif datatype is None:
            trees.append(["ObjectPropertyAssertion", predicate, subject, target])
        else:
            value = {"lexical": target, "datatype": datatype, "lang": lang}
            trees.append(["DataPropertyAssertion", predicate, subject, value])
    return trees


def superclasses_in(taxonomy):
    """Each class with all that are above it, itself and the top included."""
    above = {}
    for keyword, *operands in trees_in(taxonomy):
        if keyword == "Declaration" and operands[0][0] == "Class":
            above.setdefault(operands[0][1], set())
        elif keyword == "SubClassOf":
            above.setdefault(operands[0], set()).add(operands[1])
            above.setdefault(operands[1], set())
        elif keyword == "EquivalentClasses":
            for name in operands:
                above.setdefault(name, set()).update(operands)

    def reach(name):
        seen, waiting = set(), [name, THING]
        while waiting:
            current = waiting.pop()
            if current not in seen:
                seen.add(current)
                waiting.extend(above.get(current, ()))
        return seen

    return {name: reach(name) for name in {*above, THING}}
