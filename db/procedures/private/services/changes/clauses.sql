-- Decides which of the users' rules may run, and keeps their compiled form in step with the axioms.

CREATE OR REPLACE FUNCTION stated_rules(p_kb bigint) RETURNS SETOF axiom LANGUAGE sql STABLE AS $$
    SELECT * FROM axiom WHERE kb_id = p_kb AND kind IN ('Rule', 'DLSafeRule') OFFSET 0
$$;

-- The SWRL rules that named one of these before it was there. They mention it from now on.
CREATE OR REPLACE FUNCTION rules_waiting_for(p_kb kb, p_entities bigint[]) RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    v_waiting record;
    v_axioms bigint[] := '{}'::bigint[];
BEGIN
    FOR v_waiting IN
        SELECT a.id, array_agg(e.id) AS entities
        FROM stated_rules(p_kb.id) a, parts(a.tree, 'axiom') p, entities_by_iri(p_kb.id, p.part #>> '{}') e
        WHERE e.kind = sort_kind(p.sort) AND e.id = ANY (p_entities) AND e.id <> ALL (a.mentions) GROUP BY a.id
    LOOP
        UPDATE axiom SET mentions = mentions || v_waiting.entities WHERE id = v_waiting.id;
        v_axioms := v_axioms || v_waiting.id;
    END LOOP;
    RETURN v_axioms;
END
$$;

-- Why each axiom among these clauses is not used. A SWRL rule gives way, the newest first; anything else is refused.
CREATE OR REPLACE FUNCTION unusable_rules(p_kb kb, p_clauses rule[]) RETURNS rule[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_unused rule[] := ARRAY(
        SELECT new_rule('unused', reason => s.reason, axiom_id => s.axiom_id, plan => '{}')
        FROM suspended_rule s WHERE s.axiom_id = ANY (ARRAY(SELECT axiom_id FROM unnest(p_clauses))));
    v_cycle record;
    v_newest bigint;
BEGIN
    LOOP
        p_clauses := ARRAY(SELECT c FROM unnest(p_clauses) c
            WHERE axiom_id NOT IN (SELECT axiom_id FROM unnest(v_unused)));
        v_cycle := forbidden_cycle(p_kb, p_clauses);
        EXIT WHEN v_cycle.axioms IS NULL;
        v_newest := (SELECT axiom_id FROM unnest(p_clauses)
                     WHERE axiom_id = ANY (v_cycle.axioms) AND (plan -> 'is_swrl')::boolean
                     ORDER BY axiom_id = v_cycle.axioms[1] DESC, axiom_id DESC LIMIT 1);
        IF v_newest IS NULL THEN
            PERFORM fail('not_supported', 'in a rule, ' || v_cycle.words,
                (SELECT 'The rules on that cycle: ' || string_agg(clip(rule_text(p_kb, a.tree), 500), '; ')
                 FROM unnest(v_cycle.axioms) id, axiom_by_id(id) a),
                'Such rules have no single meaning, or no end. Give the head a name that its body does not depend on.');
        END IF;
        v_unused := v_unused || new_rule('unused', reason => v_cycle.words, axiom_id => v_newest, plan => '{}');
    END LOOP;
    RETURN v_unused;
END
$$;

-- The numeric range of a head that gets computed values.
CREATE OR REPLACE FUNCTION computed_datatype(p_clause rule) RETURNS text LANGUAGE sql STABLE
RETURN (SELECT datatype FROM declared_datatype(((p_clause).plan #>> '{head,id}')::bigint) datatype
        WHERE (p_clause).plan ? 'computed_from' AND value_space(datatype) IN ('real', 'float', 'double'));

-- Changes whenever the clause must be compiled and run anew.
CREATE OR REPLACE FUNCTION clause_label(p_kb kb, p_clause rule) RETURNS text LANGUAGE sql STABLE
RETURN text_digest(concat_ws(' ', (p_clause).id, computed_datatype(p_clause),
    CASE WHEN (p_clause).plan @? '$.body[*] ? (@."is" == "different")' THEN (p_kb).unique_names::text
         || ARRAY(SELECT DISTINCT axiom_id FROM rules_of_kind((p_kb).id, 'different') ORDER BY 1)::text END))::text;

CREATE OR REPLACE FUNCTION compiled_rules(p_kb kb) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT * FROM rules_that((p_kb).id, 'runs_a_clause')
    UNION ALL SELECT * FROM rules_of_kind((p_kb).id, 'unused') WHERE plan IS NOT NULL
$$;

-- p_announced are the axioms of which the caller tells whether they are used.
CREATE OR REPLACE FUNCTION refresh_clauses(p_kb kb, p_announced bigint[]) RETURNS touch[] LANGUAGE plpgsql AS $$
DECLARE
    v_clauses rule[];
    v_stored rule[];
    v_wanted rule[];
    v_stored_labels text[];
    v_labels text[] := '{}'::text[];
    v_clause rule;
BEGIN
    IF 'clause' <> ALL (p_kb.kinds) THEN
        RETURN '{}'::touch[];
    END IF;
    v_clauses := ARRAY(SELECT c FROM rules_of_kind(p_kb.id, 'clause') c ORDER BY id);
    v_stored := ARRAY(SELECT r FROM compiled_rules(p_kb) r);
    v_stored_labels := ARRAY(SELECT plan ->> 'label' FROM unnest(v_stored) WHERE kind = 'conclusion');
    v_wanted := unusable_rules(p_kb, v_clauses);
    PERFORM warn(format('%s is stored, but no longer used: %s', clip(functional_text(p_kb, a.tree), 500), r.reason))
    FROM unnest(v_wanted) r, axiom_by_id(r.axiom_id) a
    WHERE a.id <> ALL (p_announced) AND NOT p_kb.supposing
      AND a.id NOT IN (SELECT axiom_id FROM unnest(v_stored) WHERE kind = 'unused');

    v_clauses := ARRAY(SELECT c FROM unnest(v_clauses) c WHERE axiom_id NOT IN (SELECT axiom_id FROM unnest(v_wanted)));
    FOREACH v_clause IN ARRAY v_clauses LOOP
        v_labels := clause_label(p_kb, v_clause) || v_labels;
        IF v_labels[1] <> ALL (v_stored_labels) THEN
            v_wanted := v_wanted || compiled_clause(p_kb.id, v_clause, v_labels[1], computed_datatype(v_clause));
        END IF;
        IF v_clause.plan ? 'watches' THEN
            v_wanted := v_wanted || watching_rules(p_kb, v_clause, v_labels[1], clause_level(p_kb, v_clauses, v_clause),
                path_to_head(p_kb, v_clauses, v_clause, v_clause.plan -> 'reads') IS NOT NULL);
        END IF;
    END LOOP;
    RETURN replace_rules(p_kb,
        ARRAY(SELECT r FROM unnest(v_stored) r WHERE kind = 'watch' OR (plan ->> 'label' = ANY (v_labels)) IS NOT TRUE),
        ARRAY(SELECT r FROM finished_rules(p_kb.id, 'axiom', v_wanted) r));
END
$$;

-- A new subproperty can feed a computed value back into its own clause, which would then never end. So those clauses
-- rest until refresh_clauses has looked for cycles.
CREATE OR REPLACE FUNCTION pause_computing(p_kb kb, p_coming rule[]) RETURNS touch[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN replace_rules(p_kb, ARRAY(
        SELECT r FROM compiled_rules(p_kb) r
        WHERE (r.plan -> 'is_computed')::boolean AND EXISTS (
            SELECT FROM unnest(p_coming) new, entity_by_id(new.role) e
            WHERE new.kind = 'subproperty' AND e.kind = 'data_property')), '{}');
END
$$;
