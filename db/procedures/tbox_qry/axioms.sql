-- Questions about axioms.

CREATE OR REPLACE FUNCTION tbox_qry.entails(axiom text, kb text DEFAULT NULL) RETURNS boolean
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    RETURN is_entailed(v_kb, canonical(without_annotations(read_axiom(v_kb, axiom))));
END
$$;
COMMENT ON FUNCTION tbox_qry.entails(text, text) IS
    'Whether an axiom in Manchester or functional syntax can be proved.';

CREATE OR REPLACE FUNCTION tbox_qry.explain(axiom text, kb text DEFAULT NULL) RETURNS SETOF ontomind.proof_step
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_axiom pg_catalog.jsonb := canonical(without_annotations(read_axiom(v_kb, axiom)));
BEGIN
    RETURN QUERY SELECT * FROM proof_rows(v_kb, explain_axiom(v_kb, v_axiom));
END
$$;
COMMENT ON FUNCTION tbox_qry.explain(text, text) IS
    'One whole proof of an axiom, a row for each step; no rows if there is none.';

CREATE OR REPLACE FUNCTION tbox_qry.unused_axioms(kb text DEFAULT NULL) RETURNS TABLE (axiom text, reason text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    RETURN QUERY
    SELECT functional_text(v_kb, a.tree), unused.reasons
    FROM (SELECT axiom_id, string_agg(r.reason, '; ' ORDER BY r.reason) AS reasons
          FROM rules_of_kind(v_kb.id, 'unused') r GROUP BY axiom_id) unused, axiom_by_id(unused.axiom_id) a
    ORDER BY a.id;
END
$$;
COMMENT ON FUNCTION tbox_qry.unused_axioms(text) IS
    'The axioms that are stored but not used in full, each with the reason.';
