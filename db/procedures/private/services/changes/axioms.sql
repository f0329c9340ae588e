-- The one way in for changes of axioms: from axioms to rules, and from rules to their consequences.

CREATE OR REPLACE FUNCTION property_rules(p_kb kb, p_entities bigint[]) RETURNS rule[] LANGUAGE plpgsql AS $$
BEGIN
    PERFORM add_roles(p_kb.id, ARRAY(
        SELECT e.id FROM unnest(p_entities) wanted, entity_by_id(wanted) e WHERE e.kind <> 'class'));
    RETURN ARRAY(SELECT r FROM finished_rules(p_kb.id, 'property', ARRAY(
        SELECT unnest(CASE e.kind
            WHEN 'object_property'
                THEN ARRAY[restriction('witness', e.id, e.id, p_kb.id), restriction('witness', -e.id, -e.id, p_kb.id)]
            WHEN 'data_property'
                THEN ARRAY[new_rule('data_witness', e.id, role => e.id, data_range => any_literal_tree())] END)
        FROM unnest(p_entities) wanted, entity_by_id(wanted) e)) r);
END
$$;

-- Replaces the stored rules with the wanted ones, by their difference.
CREATE OR REPLACE FUNCTION replace_rules(p_kb kb, p_stored rule[], p_wanted rule[]) RETURNS touch[]
LANGUAGE plpgsql AS $$
DECLARE
    v_stale rule[];
    v_fresh rule[];
    v_touches touch[] := '{}'::touch[];
BEGIN
    SELECT array_agg(r) FILTER (WHERE (r).id IS NOT NULL), array_agg(r) FILTER (WHERE (r).id IS NULL)
    INTO v_stale, v_fresh
    FROM (SELECT (array_agg(r))[1] AS r
          FROM unnest(p_stored || p_wanted) r
          GROUP BY origin, axiom_id, other_axioms, kind, premise, body, role, second_role, target, head,
                   data_range, filler, head_role, body_roles, other_target, reason, plan
          HAVING count(*) = 1) differing;
    IF has_any(v_stale) THEN
        v_touches := withdraw(p_kb, '{}', v_stale);
    END IF;
    RETURN v_touches || extend_rules(reopen(p_kb), v_fresh);
END
$$;

-- Brings the rules that depend on several axioms up to date, after p_changed came or went.
CREATE OR REPLACE FUNCTION recompile(p_kb kb, p_changed rule[], p_added rule[], p_old_witness_roles bigint[])
RETURNS touch[] LANGUAGE plpgsql AS $$
DECLARE
    v_stored rule[] := ARRAY(
        SELECT r FROM rule r WHERE kb_id = p_kb.id AND origin = 'compiled' AND kind = 'subproperty');
    v_roles_change boolean := p_old_witness_roles <> witness_roles(p_kb.id)
        OR EXISTS (SELECT FROM unnest(p_changed)
                   WHERE kind = ANY (kinds_that('composes_roles')) OR (kind = 'self' AND origin = 'axiom'));
    v_is_universal boolean := has_universal_roles(p_kb);
    v_axioms bigint[];
    v_existentials rule[];
    v_combined rule[];
    v_paths rule[];
    v_touches touch[] := '{}'::touch[];
BEGIN
    -- First, since the others read the role hierarchy.
    IF v_roles_change AND (has_any(v_stored) OR 'self' = ANY (p_kb.kinds)) THEN
        v_touches := replace_rules(p_kb, v_stored,
            ARRAY(SELECT r FROM finished_rules(p_kb.id, 'compiled', shortcut_rules(p_kb.id)) r));
        p_kb := reopen(p_kb);
    END IF;

    IF v_roles_change OR v_is_universal OR NOT bears_only_on_demands(p_kb, p_changed) THEN
        v_stored := ARRAY(SELECT r FROM rule r WHERE kb_id = p_kb.id AND origin = 'compiled' AND kind <> 'subproperty');
        v_combined := combined_rules(p_kb);
    ELSE
        v_stored := '{}'::rule[];
        v_combined := demand_rules(p_kb,
            ARRAY(SELECT r FROM unnest(p_added) r WHERE kind = 'witness' AND origin = 'axiom'));
    END IF;
    IF v_roles_change OR v_is_universal OR has_composed_links(p_kb.id) THEN
        v_stored := v_stored || ARRAY(SELECT r FROM rule r WHERE kb_id = p_kb.id AND origin = 'path');
        v_existentials := ARRAY(SELECT r FROM rules_of_kind(p_kb.id, 'existential') r);
    ELSIF 'path' = ANY (p_kb.kinds) THEN
        -- Those that may have begun or ceased to be inherited: see is_inherited_domain.
        v_axioms := set_of(ARRAY(
            SELECT r.axiom_id FROM unnest(p_changed) changed, rules_into(changed.head, 'existential') r
            WHERE changed.kind = 'existential' AND changed.premise = p_kb.id AND r.premise = p_kb.id
              AND r.origin = 'axiom'
            UNION SELECT axiom_id FROM unnest(p_added) WHERE kind = 'existential'));
        v_stored := v_stored || ARRAY(SELECT r FROM unnest(v_axioms) one, rules_of_axiom(one) r WHERE origin = 'path');
        v_existentials := ARRAY(
            SELECT r FROM unnest(v_axioms) one, rules_of_axiom(one) r WHERE origin = 'axiom' AND kind = 'existential');
    END IF;
    v_paths := CASE WHEN 'path' = ANY (p_kb.kinds) THEN path_rules(p_kb.id, v_existentials) END;
    RETURN v_touches || replace_rules(p_kb, v_stored,
        ARRAY(SELECT r FROM finished_rules(p_kb.id, 'compiled', v_combined
            || CASE WHEN v_is_universal THEN universal_rules(p_kb.id, v_existentials || v_paths) END) r)
        || ARRAY(SELECT r FROM finished_rules(p_kb.id, 'path', v_paths) r));
END
$$;

-- Deletes the p_dropped axioms, and reasons with p_added, which are stored already, as are the new p_entities
-- and p_newcomers. The tables are left for the caller to publish.
CREATE OR REPLACE FUNCTION change_axioms(
    p_kb kb, p_dropped bigint[], p_added bigint[], p_entities bigint[], p_newcomers bigint[])
RETURNS touch[] LANGUAGE plpgsql AS $$
DECLARE
    v_witness_roles bigint[] := witness_roles(p_kb.id);
    v_touches touch[] := '{}'::touch[];
    v_redefined bigint[];
    v_removed rule[];
    v_added rule[];
BEGIN
    IF p_kb.derived_from IS NOT NULL THEN
        p_dropped := with_derived(p_kb, p_dropped);
    END IF;
    -- The rules of an axiom have the definitions of its datatypes built in.
    IF EXISTS (SELECT FROM unnest(p_dropped || p_added) changed, axiom_by_id(changed) WHERE kind = 'DatatypeDefinition')
    THEN
        v_redefined := minus(
            ARRAY(SELECT a.id FROM entity e, axioms_mentioning(e.id) a
                  WHERE e.kb_id = p_kb.id AND e.kind = 'datatype'),
            p_dropped || p_added);
    END IF;
    IF 'unused' = ANY (p_kb.kinds) AND has_any(p_entities) THEN
        v_redefined := set_of(v_redefined || minus(rules_waiting_for(p_kb, p_entities), p_dropped || p_added));
    END IF;
    v_removed := ARRAY(SELECT r FROM unnest(p_dropped || v_redefined) changed, rules_of_axiom(changed) r);
    PERFORM forget_axioms(p_dropped);
    IF has_any(v_removed) THEN
        v_touches := withdraw(p_kb, '{}', v_removed);
        p_kb := reopen(p_kb);
    END IF;

    IF has_any(p_newcomers) THEN
        v_touches := v_touches || extend_facts(p_kb, '{}', p_newcomers);
    END IF;
    v_added := property_rules(p_kb, p_entities) || normal_form(p_kb.id, p_added || v_redefined);
    IF has_clauses(p_kb) THEN
        v_touches := v_touches || pause_computing(p_kb, v_added);
        p_kb := reopen(p_kb);
    END IF;
    v_touches := v_touches || extend_rules(p_kb, v_added);
    p_kb := reopen(p_kb);
    IF has_any(v_removed || v_added) THEN
        v_touches := v_touches || recompile(p_kb, v_removed || v_added, v_added, v_witness_roles);
        v_touches := v_touches || refresh_clauses(reopen(p_kb), p_added);
        p_kb := reopen(p_kb);
    END IF;

    PERFORM ensure_roots(p_kb, p_kb.id || p_entities
        || ARRAY(SELECT -e.id FROM unnest(p_entities) wanted, entity_by_id(wanted) e WHERE e.kind = 'object_property'));
    IF is_unsatisfiable(p_kb.id) AND NOT (p_kb.supposing AND p_kb.loading) THEN
        PERFORM refuse_clash(p_kb, class_goal(nothing(), p_kb.id));
    END IF;
    RETURN v_touches;
END
$$;

CREATE OR REPLACE FUNCTION is_unsatisfiable(p_concept bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN p_concept = nothing() OR EXISTS (SELECT FROM context_by_root(p_concept) WHERE nothing() = ANY (concepts));
END
$$;
