-- Lists the rules.

CREATE OR REPLACE FUNCTION tbox_qry.get_rules(kb text DEFAULT NULL)
RETURNS TABLE (rule text, language text, unused_because text) LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
BEGIN
    RETURN QUERY
    SELECT rule_text(v_kb, a.tree), CASE a.kind WHEN 'Rule' THEN 'OntoMinD' ELSE 'SWRL' END,
           (SELECT string_agg(r.reason, '; ' ORDER BY r.reason) FROM rules_of_axiom(a.id) r WHERE r.kind = 'unused')
    FROM stated_rules(v_kb.id) a ORDER BY a.id;
END
$$;
COMMENT ON FUNCTION tbox_qry.get_rules(text) IS
    'The rules, those in SWRL too, each with the reason if it is not used in full.';
