-- Lays out what the search found as steps that a user can follow.

CREATE OR REPLACE FUNCTION right_side(p_rule rule) RETURNS bigint LANGUAGE sql IMMUTABLE
RETURN coalesce((p_rule).head, (p_rule).filler, (p_rule).head_role);

-- The axioms to cite for a rule. One that only spells out a complex class needs none; nor does one that
-- p_context_axiom also has, since several axioms may each own a copy of a helper's definition.
CREATE OR REPLACE FUNCTION cited_axioms(p_rule bigint, p_context_axiom bigint) RETURNS bigint[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_rule rule;
    v_right bigint;
BEGIN
    SELECT * INTO v_rule FROM rule_by_id(p_rule);
    v_right := right_side(v_rule);
    IF v_rule.origin = 'path' OR (v_rule.origin = 'compiled' AND v_rule.other_axioms IS NULL) THEN
        RETURN CASE WHEN NOT is_helper(v_right) OR p_context_axiom IS NULL THEN ARRAY[v_rule.axiom_id] END
            || v_rule.other_axioms;
    ELSIF v_rule.origin = 'axiom' AND (is_helper(v_rule.premise) OR is_helper(v_right)) AND (
        EXISTS (SELECT FROM unnest(rule_body(v_rule)) concept
                WHERE is_helper(concept) AND helper_meaning(concept) ->> 0 = 'then')
        OR EXISTS (SELECT FROM rules_of_axiom(p_context_axiom) r WHERE right_side(r) = v_right)) THEN
        RETURN '{}'::bigint[];
    END IF;
    RETURN array_remove(v_rule.axiom_id || v_rule.other_axioms, NULL);
END
$$;

-- The step at p_place, with its scaffolding taken down.
CREATE OR REPLACE FUNCTION visible_step(
    p_nodes proof_node[], p_place integer, OUT premises integer[], OUT axioms bigint[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_node proof_node := p_nodes[p_place];
    v_waiting integer[] := v_node.premises;
    v_seen integer[] := '{}'::integer[];
    v_place integer;
BEGIN
    premises := '{}';
    axioms := CASE WHEN v_node.rule_id IS NULL THEN '{}' ELSE coalesce(cited_axioms(v_node.rule_id, NULL), '{}') END;
    WHILE has_any(v_waiting) LOOP
        v_place := v_waiting[1];
        v_waiting := v_waiting[2:];
        CONTINUE WHEN v_place = ANY (v_seen);
        v_seen := v_seen || v_place;
        v_node := p_nodes[v_place];
        IF is_scaffolding(v_node) THEN
            v_waiting := v_node.premises || v_waiting;
            axioms := axioms || minus(cited_axioms(v_node.rule_id, axioms[1]), axioms);
        ELSE
            premises := premises || v_place;
        END IF;
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION is_supposed(p_axiom bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT coalesce(bool_and(source_id = supposed_source()), false)
            FROM axiom_statement WHERE axiom_id = p_axiom);
END
$$;

CREATE OR REPLACE FUNCTION axioms_in_words(p_kb kb, p_axioms bigint[]) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (
        SELECT string_agg(
            CASE WHEN p_kb.supposing AND is_supposed(a.id) THEN 'it is supposed that ' ELSE '' END
                || axiom_words(p_kb, a.tree) || CASE WHEN is_derived(a.id) THEN ', ' || derived_mark() ELSE '' END,
            '; ')
        FROM unnest(p_axioms) cited, axiom_by_id(cited) a);
END
$$;

-- For a step that cites no axiom.
CREATE OR REPLACE FUNCTION logic_words(p_name text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE p_name
    WHEN 'asserted' THEN NULL
    WHEN 'assumption' THEN NULL
    WHEN 'equality' THEN 'what is true under one name of an individual is true under the others'
    WHEN 'individual' THEN 'what is true of an individual is true wherever an axiom names it'
    WHEN 'comparison' THEN 'the values show that'
    WHEN 'computed' THEN 'it is worked out so'
    WHEN 'absent' THEN 'nothing states or implies otherwise'
    WHEN 'aggregate' THEN 'that is what the known facts come to'
    WHEN 'cases' THEN 'that holds in each of the cases'
    WHEN 'only' THEN 'whatever such a link can lead to is of that kind'
    WHEN 'unnamed' THEN 'it needs a link to something that cannot exist'
    WHEN 'data value' THEN 'there is no such value'
    WHEN 'nominal' THEN 'something that must exist is that very individual'
    ELSE 'that is one part of the statement before it'
END;

CREATE OR REPLACE FUNCTION rule_name(p_node proof_node, p_axiom axiom, p_has_premises boolean) RETURNS text
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN CASE
        WHEN NOT p_has_premises AND is_supposed(p_axiom.id) THEN 'assumption'
        -- An axiom that says the conclusion outright.
        WHEN NOT p_has_premises AND p_axiom.id IS NOT NULL
            THEN CASE WHEN is_derived(p_axiom.id) THEN 'derived' ELSE 'asserted' END
        WHEN p_node.name = 'intersection' AND keyword(p_axiom.tree -> 2) = 'ObjectUnionOf'
             AND (p_node.goal).p <> nothing()
            THEN 'union'
        WHEN (p_node.goal).p = nothing() AND p_node.name = 'intersection'
             AND coalesce(p_axiom.kind !~ '^(Negative|Asymmetric)', true)
            THEN 'disjoint classes'
        WHEN p_node.name = 'existential' AND keyword(p_axiom.tree -> 2) = 'ObjectAllValuesFrom' THEN 'universal'
        ELSE coalesce(
            '{"ObjectPropertyDomain": "domain", "DataPropertyDomain": "domain", "ObjectPropertyRange": "range",
            "DataPropertyRange": "range", "InverseObjectProperties": "inverse", "SymmetricObjectProperty": "symmetric",
            "TransitiveObjectProperty": "transitive", "AsymmetricObjectProperty": "asymmetric",
            "NegativeObjectPropertyAssertion": "negative assertion", '
            '"NegativeDataPropertyAssertion": "negative assertion"}'::jsonb ->> p_axiom.kind,
            p_node.name)
    END;
END
$$;

-- The proof of the first node, parents before premises. Once it is long, a part that was shown is not shown again.
CREATE OR REPLACE FUNCTION proof_steps(p_kb kb, p_nodes proof_node[]) RETURNS ontomind.proof_step[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_long CONSTANT integer := 5000;
    -- Finding the business row behind a fact may take a scan of its table.
    c_steps_with_rows CONSTANT integer := 20;
    v_goal goal;
    v_nodes proof_node[] := p_nodes;
    v_stack integer[] := '{1}'::integer[];
    v_depths integer[] := '{0}'::integer[];
    v_top integer := 1;
    v_shown_at integer[];
    v_steps ontomind.proof_step[] := '{}'::ontomind.proof_step[];
    v_step ontomind.proof_step;
    v_place integer;
    v_visible record;
    v_axiom axiom;
BEGIN
    WHILE v_top > 0 AND v_nodes[1].proved LOOP
        v_place := v_stack[v_top];
        v_step := ROW(
            cardinality(v_steps) + 1, v_depths[v_top], goal_text(p_kb, v_nodes[v_place].goal), NULL, NULL, NULL);
        v_top := v_top - 1;
        IF v_step.step > c_long AND v_shown_at[v_place] IS NOT NULL AND has_any(v_nodes[v_place].premises) THEN
            v_step.rule := 'repeated';
            v_step.reason := 'shown at step ' || v_shown_at[v_place];
            v_steps := v_steps || v_step;
            CONTINUE;
        END IF;
        v_shown_at[v_place] := coalesce(v_shown_at[v_place], v_step.step);

        v_visible := visible_step(v_nodes, v_place);
        SELECT * INTO v_axiom FROM axiom_by_id(v_visible.axioms[1]);
        v_step.rule := rule_name(v_nodes[v_place], v_axiom, has_any(v_visible.premises));
        v_step.axiom := (
            SELECT string_agg(functional_text(p_kb, a.tree), E'\n')
            FROM unnest(v_visible.axioms) cited, axiom_by_id(cited) a
            WHERE NOT (p_kb.supposing AND is_supposed(a.id)));
        v_step.reason := coalesce(axioms_in_words(p_kb, v_visible.axioms), logic_words(v_nodes[v_place].name));
        IF v_nodes[v_place].name = 'rule' THEN
            v_step.reason := concat_ws(', with ', v_step.reason, (v_nodes[v_nodes[v_place].premises[1]].goal).words);
        ELSIF v_step.rule = 'asserted' AND v_step.reason IS NULL THEN
            v_goal := v_nodes[v_place].goal;
            v_step.reason := origin_in_words(
                ROW(v_goal.p, v_goal.x, CASE v_goal.kind WHEN 'link' THEN v_goal.y ELSE 0 END),
                v_step.step <= c_steps_with_rows) || ' says so';
        END IF;
        v_steps := v_steps || v_step;
        FOR v_number IN REVERSE cardinality(v_visible.premises) .. 1 LOOP
            v_top := v_top + 1;
            v_stack[v_top] := v_visible.premises[v_number];
            v_depths[v_top] := v_step.depth + 1;
        END LOOP;
    END LOOP;
    RETURN v_steps;
END
$$;

CREATE OR REPLACE FUNCTION explain_goal(p_kb kb, p_goal goal) RETURNS ontomind.proof_step[]
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF is_trivial(p_kb, p_goal) THEN
        RETURN ARRAY[ROW(1, 0, goal_text(p_kb, p_goal), 'tautology', NULL, 'that is always true')::ontomind.proof_step];
    END IF;
    RETURN proof_steps(p_kb, prove(p_kb, p_goal));
END
$$;

-- A step of our own on top of whole proofs.
CREATE OR REPLACE FUNCTION concluding(
    p_conclusion text, p_rule text, p_axiom text, p_reason text, p_below ontomind.proof_step[])
RETURNS ontomind.proof_step[] LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN ROW(1, 0, p_conclusion, p_rule, p_axiom, p_reason)::ontomind.proof_step || ARRAY(
        SELECT ROW(ordinality + 1, depth + 1, conclusion, rule, axiom, reason)::ontomind.proof_step
        FROM unnest(p_below) WITH ORDINALITY);
END
$$;
