-- Changes the options of a knowledge base.

CREATE OR REPLACE FUNCTION set_unique_names(p_kb kb, p_unique boolean) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_touches touch[];
    v_emptied text[];
BEGIN
    UPDATE knowledge_base SET unique_names = p_unique WHERE id = p_kb.id;
    p_kb.unique_names := p_unique;
    PERFORM refuse_clashes(p_kb, 'change');

    -- Some compiled rules rest on the difference of two names.
    v_touches := recompile(p_kb, '{}', '{}', witness_roles(p_kb.id));
    v_touches := v_touches || refresh_clauses(reopen(p_kb), '{}');
    IF NOT p_unique AND p_kb.derived_from = 'facts' THEN
        v_touches := v_touches || withdraw_derived(p_kb, 'unique names');
    END IF;
    p_kb := reopen(p_kb);
    IF is_unsatisfiable(p_kb.id) THEN
        PERFORM refuse_clash(p_kb, class_goal(nothing(), p_kb.id));
    END IF;
    v_emptied := ARRAY(SELECT clip(entity_text(p_kb, class)) FROM classes_touched(p_kb, v_touches)
                       WHERE nothing() = ANY (after) AND nothing() <> ALL (before));
    IF has_any(v_emptied) THEN
        PERFORM warn(format('with unique names, nothing can be an instance of %s', listing(v_emptied, 'or')));
    END IF;
    PERFORM publish_axioms(p_kb, v_touches, '{}', '{}', 'unique names');
END
$$;

-- A larger budget goes to those with facts first. A smaller one takes no table away.
CREATE OR REPLACE FUNCTION set_table_budget(p_kb kb, p_budget integer) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_waiting bigint[] := ARRAY(
        SELECT id FROM entity e
        WHERE kb_id = p_kb.id AND kind IN ('class', 'object_property', 'data_property') AND table_name IS NULL
        ORDER BY has_facts(id) DESC, id);
    v_tables bigint;
BEGIN
    IF p_budget < 0 THEN
        PERFORM fail('bad_value', 'table_budget is negative');
    END IF;
    UPDATE knowledge_base SET table_budget = p_budget WHERE id = p_kb.id;
    PERFORM add_tables_within_budget(p_kb, v_waiting, p_have_rows => true);
    v_tables := (SELECT count(*) FROM entity WHERE table_name IS NOT NULL AND kb_id = p_kb.id);
    PERFORM say(format('the knowledge base %s has %s, of a budget of %s%s', p_kb.name, counted(v_tables, 'table'),
                       p_budget, CASE WHEN v_tables > p_budget THEN '; none was taken away' END));
END
$$;
