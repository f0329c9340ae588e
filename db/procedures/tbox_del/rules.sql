-- Deletes rules.

-- The same for rules that differ only in the names of their variables.
CREATE OR REPLACE FUNCTION rule_pattern(p_kb kb, p_rule jsonb) RETURNS text LANGUAGE sql STABLE
RETURN rule_text(p_kb, p_rule, (
    SELECT coalesce(jsonb_object_agg(name, '?' || array_position(variables_in(p_rule), name)::text), '{}')
    FROM unnest(variables_in(p_rule)) name WHERE strpos(name, ' ') = 0), p_exactly => true);

CREATE OR REPLACE PROCEDURE tbox_del.delete_rule(rule text, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
    v_axioms bigint[] := ARRAY(SELECT id FROM stated_rules(v_kb.id)
        WHERE rule_text(v_kb, tree) = btrim(delete_rule.rule));
    v_pattern pg_catalog.text;
BEGIN
    -- As get_rules lists it, which need not be in our own language.
    IF NOT has_any(v_axioms) THEN
        v_pattern := rule_pattern(v_kb, parse_rule(v_kb, rule));
        v_axioms := ARRAY(SELECT id FROM stated_rules(v_kb.id) WHERE rule_pattern(v_kb, tree) = v_pattern);
    END IF;
    IF has_any(v_axioms) THEN
        PERFORM delete_axioms(v_kb, v_axioms, clip(btrim(rule), 500));
    ELSE
        PERFORM say(format('there is no rule %s; nothing changed', clip(btrim(rule), 500)));
    END IF;
END
$$;
COMMENT ON PROCEDURE tbox_del.delete_rule(text, text) IS
    'Withdraws a rule from all sources, with what followed only from it.';
