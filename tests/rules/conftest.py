import pytest


@pytest.fixture
def payments(kb):
    """Ann made p7, of 940, and p8, of 4200. Bob made none. There are no rules yet."""
    kb.declare("Person Large Unchecked Flagged Found", "madeBy approvedBy", "amount total label")
    kb.add("Person(ann)", "Person(bob)", "madeBy(p7, ann)", "madeBy(p8, ann)")
    for payment, amount in (("p7", 940), ("p8", 4200)):
        kb.run("CALL abox_add.add_property_fact(%s, %s, 'amount')", payment, amount)
    return kb
