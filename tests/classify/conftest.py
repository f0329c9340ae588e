import pytest

from ontomind.client.classifying import REASONERS


@pytest.fixture(params=REASONERS)
def reasoner(request):
    return request.param


@pytest.fixture
def mixes(kb):
    """Two different ingredients make a mix, which takes a DL reasoner to see of a mocha."""
    kb.declare("Mix Mocha Milk Cocoa Other", "has")
    kb.add(
        "SubClassOf(ObjectMinCardinality(2 has) Mix)",
        "SubClassOf(Mocha ObjectSomeValuesFrom(has Milk))",
        "SubClassOf(Mocha ObjectSomeValuesFrom(has Cocoa))",
        "DisjointClasses(Milk Cocoa)",
        "Mocha(cup)",
    )
    return kb


@pytest.fixture
def sweets(kb):
    """A ruby is of one of two colours, and a fact about each makes it sweet."""
    kb.declare("Ruby Sweet Warm Other", "colour")
    kb.add(
        "Warm(red)",
        "Warm(pink)",
        "Ruby(drop)",
        "SubClassOf(Ruby ObjectSomeValuesFrom(colour ObjectOneOf(red pink)))",
        "SubClassOf(ObjectSomeValuesFrom(colour Warm) Sweet)",
    )
    return kb
