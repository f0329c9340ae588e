"""A view of a SPARQL query is granted like any other."""

from uuid import uuid4

import pytest


@pytest.mark.usefixtures("layer")
def test_a_role_with_no_right_reads_it(kb, admin):
    kb.declare("Wine", data="price")
    kb.add("Wine(Petrus)", "price(Petrus, 4200)")
    query = "SELECT ?x (UCASE(STR(?v)) AS ?shown) { ?x a :Wine ; ?p ?v FILTER(isLiteral(?v)) } ORDER BY ?v"
    kb.run("CALL abox_qry.create_view('priced', %s)", query)
    role = f"stranger_{uuid4().hex}"
    admin.execute(f"CREATE ROLE {role}; GRANT SELECT ON priced TO {role}; SET ROLE {role}")
    assert admin.execute("TABLE priced").fetchall() == [("Petrus", "4200")]
