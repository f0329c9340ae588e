-- Whole proofs of facts. A fact that is not proved has no rows.

CREATE OR REPLACE FUNCTION abox_qry.explain_class_fact(i text, c text, kb text DEFAULT NULL)
RETURNS SETOF ontomind.proof_step LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_axiom pg_catalog.jsonb := construct('ClassAssertion', read_class(v_kb, c), to_jsonb(read_individual(v_kb, i)));
BEGIN
    RETURN QUERY SELECT * FROM proof_rows(v_kb, explain_axiom(v_kb, v_axiom));
END
$$;
COMMENT ON FUNCTION abox_qry.explain_class_fact(text, text, text) IS
    'One whole proof that i is a c, a row for each step; no rows if there is none.';

CREATE OR REPLACE FUNCTION abox_qry.explain_property_fact(
    s text, o text, p text, datatype text DEFAULT NULL, lang text DEFAULT NULL, kb text DEFAULT NULL)
RETURNS SETOF ontomind.proof_step LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    RETURN QUERY SELECT * FROM proof_rows(v_kb, explain_link(v_kb, s, o, p, datatype, lang, NULL));
END
$$;
COMMENT ON FUNCTION abox_qry.explain_property_fact(text, text, text, text, text, text) IS
    'One whole proof of p(s, o), a row for each step; no rows if there is none.';

CREATE OR REPLACE FUNCTION abox_qry.explain_property_fact(
    s text, o anyelement, p text, datatype text DEFAULT NULL, lang text DEFAULT NULL, kb text DEFAULT NULL)
RETURNS SETOF ontomind.proof_step LANGUAGE sql STABLE SECURITY DEFINER AS $$
    SELECT * FROM proof_rows(open_kb(kb),
        explain_link(open_kb(kb), s, lexical_form(o), p, datatype, lang, natural_datatype(pg_typeof(o))));
$$;
COMMENT ON FUNCTION abox_qry.explain_property_fact(text, anyelement, text, text, text, text) IS
    'One whole proof of p(s, o). The object may be of any SQL type, which gives its datatype.';
