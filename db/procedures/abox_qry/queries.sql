-- Conjunctive queries, and views of queries in either language.

CREATE OR REPLACE FUNCTION abox_qry.to_sql(query text, kb text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN display_sql(open_kb(kb), query);
END
$$;
COMMENT ON FUNCTION abox_qry.to_sql(text, text) IS
    'The SELECT that answers a conjunctive query, for the axioms as they are now.';

CREATE OR REPLACE FUNCTION abox_qry.answer(query text, kb text DEFAULT NULL) RETURNS SETOF jsonb
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN QUERY SELECT * FROM rows_as_json(display_sql(open_kb(kb), query));
END
$$;
COMMENT ON FUNCTION abox_qry.answer(text, text) IS
    'Answers a conjunctive query such as Q(?x) <- Wine(?x), sugar(?x, dry), with one object a row, keyed by variable.';

CREATE OR REPLACE PROCEDURE abox_qry.create_view(name text, query text, kb text DEFAULT NULL) LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE ontomind_private.view_definition(kb, name, query, pg_catalog.current_schema());
END
$$;
COMMENT ON PROCEDURE abox_qry.create_view(text, text, text) IS
    'Makes a view of a conjunctive query or, with the PL/Python layer, of a SPARQL query. The caller needs the right '
    'to create the view, and owns it.';
