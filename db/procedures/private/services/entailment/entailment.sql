-- Whether an axiom follows, and why. What is stored answers most questions; the rest go by counterexample.

-- A spelling of the value with which the fact holds, or NULL.
CREATE OR REPLACE FUNCTION held_value(p_kb kb, p_fact fact, p_value literal) RETURNS bigint
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT min(l.id) FROM literals_by_value(p_kb.id, p_value.value_digest) l
            WHERE holds(p_fact.predicate, p_fact.subject, l.id));
END
$$;

-- The goals that together say what the axiom says, each with whether it holds. A NULL goal is a part that the
-- stored state cannot express.
CREATE OR REPLACE FUNCTION stored_answers(p_kb kb, p_axiom jsonb) RETURNS TABLE (goal goal, is_true boolean)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_kind entity_kind :=
        CASE WHEN keyword(p_axiom) LIKE '%Data%' THEN 'data_property'::entity_kind ELSE 'object_property' END;
    v_fact fact;
BEGIN
    IF is_fact_tree(p_axiom) THEN
        v_fact := fact_in_tree(p_kb.id, p_axiom);
        IF keyword(p_axiom) = 'DataPropertyAssertion' AND v_fact.subject IS NOT NULL THEN
            v_fact.object := held_value(p_kb, v_fact, literal_in_tree(p_axiom -> 3));
            RETURN QUERY SELECT fact_goal(ROW(v_fact.predicate, v_fact.subject, coalesce(v_fact.object, -1))),
                                v_fact.object IS NOT NULL;
        ELSIF v_fact IS NOT NULL THEN
            RETURN QUERY SELECT fact_goal(v_fact), holds(v_fact.predicate, v_fact.subject, v_fact.object);
        -- A new name is like any individual. Only with these rules can all of them have a link.
        ELSIF NOT is_variable(p_kb, p_axiom -> 2) AND NOT coalesce(is_variable(p_kb, p_axiom -> 3), false)
              AND (keyword(p_axiom) = 'ClassAssertion' OR NOT has_rules_that(p_kb, 'links_its_subject')
                   OR is_read_only()) THEN
            RETURN QUERY SELECT class_goal(v_fact.predicate, p_kb.id), is_subclass(p_kb.id, v_fact.predicate);
        END IF;
    ELSIF keyword(p_axiom) = 'SameIndividual' THEN
        RETURN QUERY
        SELECT same_goal(a.id, b.id), a.canonical = b.canonical
        FROM (SELECT i.id, c.id AS canonical FROM individual_id(p_kb.id, p_axiom ->> 1) i (id), canonical_of(i.id) c) a,
             (SELECT i.id, c.id AS canonical
              FROM operands(p_axiom) o, individual_id(p_kb.id, o.operand #>> '{}') i (id), canonical_of(i.id) c
              WHERE o.place > 1) b;
    ELSE
        RETURN QUERY
        SELECT CASE WHEN is_unsatisfiable(c.sub) THEN class_goal(nothing(), nullif(c.sub, nothing()))
                    ELSE class_goal(c.super, c.sub) END,
               CASE WHEN c.sub IS NULL THEN NULL
                    WHEN c.super IS NOT NULL THEN is_subclass(c.sub, c.super)
                    WHEN c.excluded IS NOT NULL THEN (
                        SELECT are_disjoint(p_kb, one.concepts, other.concepts)
                        FROM context_by_root(c.sub) one, context_by_root(c.excluded) other) END
        FROM class_inclusions(p_axiom) i, unnest(conjuncts(i.super)) part, LATERAL (
            SELECT CASE WHEN keyword(i.sub) IS NULL THEN class_id(p_kb.id, i.sub)
                        ELSE basic_concept(p_kb.id, i.sub) END AS sub,
                   CASE WHEN keyword(part) IS NULL THEN class_id(p_kb.id, part) END AS super,
                   CASE WHEN keyword(part) = 'ObjectComplementOf'
                        THEN basic_concept(p_kb.id, part -> 1) END AS excluded) c
        UNION ALL
        SELECT CASE WHEN is_sub_role(r.sub, r.super) THEN subrole_goal(r.super, r.sub)
                    ELSE class_goal(nothing(), r.sub) END,
               CASE WHEN r.sub IS NOT NULL AND r.super IS NOT NULL THEN is_subproperty(r.sub, r.super) END
        FROM property_inclusions(p_axiom) i,
             LATERAL (SELECT named_role(p_kb.id, i.sub, v_kind), named_role(p_kb.id, i.super, v_kind)) r (sub, super);
    END IF;
END
$$;

-- For the question whether a class is empty: whether an example of it would be linked to nothing, and tell nobody
-- anything. Its context then says all that it could show.
CREATE OR REPLACE FUNCTION has_a_plain_member(p_kb kb, p_axiom jsonb) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF keyword(p_axiom) <> 'SubClassOf' OR p_axiom -> 2 <> nothing_tree() OR keyword(p_axiom -> 1) IS NOT NULL THEN
        RETURN false;
    END IF;
    RETURN NOT EXISTS (
        SELECT FROM context_by_root(class_id(p_kb.id, p_axiom -> 1)) c, all_rules_from(c.concepts) r
        WHERE r.kind = ANY (kinds_that('links_its_subject') || kinds_that('reads_facts')
                            || kinds_that('is_passed_up')));
END
$$;

-- NULL if what is stored does not settle it.
CREATE OR REPLACE FUNCTION stored_entailment(p_kb kb, p_axiom jsonb) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_answers boolean[];
BEGIN
    IF NOT is_logical(keyword(p_axiom)) OR EXISTS (SELECT FROM axiom_by_tree(p_kb.id, p_axiom)) THEN
        RETURN true;
    ELSIF is_rule(keyword(p_axiom)) THEN
        RETURN false;
    END IF;
    v_answers := ARRAY(SELECT is_true FROM stored_answers(p_kb, p_axiom));
    IF has_any(v_answers) AND true = ALL (v_answers) THEN
        RETURN true;
    END IF;
    -- With these rules, an example individual can show what the contexts do not. Where none can be made, no stands.
    -- So it does for a fact, which must agree with the tables.
    IF false = ANY (v_answers) AND (is_read_only() OR is_fact_tree(p_axiom)
                                    OR NOT has_rules_that(p_kb, 'needs_example')
                                    OR has_a_plain_member(p_kb, p_axiom)) THEN
        RETURN false;
    END IF;
    RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION is_entailed(p_kb kb, p_axiom jsonb) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    v_stored boolean := stored_entailment(p_kb, p_axiom);
    v_case jsonb;
BEGIN
    IF v_stored IS NOT NULL THEN
        RETURN v_stored;
    ELSIF keyword(p_axiom) = 'DatatypeDefinition' THEN
        RETURN (SELECT bool_and(is_empty_range(expanded_range(p_kb.id,
                    construct('DataIntersectionOf', p_axiom -> place,
                              construct('DataComplementOf', p_axiom -> (3 - place))))))
                FROM generate_series(1, 2) place);
    END IF;
    FOREACH v_case IN ARRAY counterexamples(p_kb, p_axiom) LOOP
        IF (suppose(p_kb, v_case)).consistent THEN
            RETURN false;
        END IF;
    END LOOP;
    RETURN true;
END
$$;

-- No steps if the axiom does not follow.
CREATE OR REPLACE FUNCTION explain_axiom(p_kb kb, p_axiom jsonb) RETURNS ontomind.proof_step[] LANGUAGE plpgsql AS $$
DECLARE
    v_text text := functional_text(p_kb, p_axiom);
    v_goals goal[];
    v_goal goal;
    v_case jsonb;
    v_steps ontomind.proof_step[] := '{}'::ontomind.proof_step[];
BEGIN
    IF EXISTS (SELECT FROM axiom_by_tree(p_kb.id, p_axiom) WHERE is_derived(id)) THEN
        RETURN concluding(v_text, 'derived', v_text, derived_mark(), '{}');
    ELSIF EXISTS (SELECT FROM axiom_by_tree(p_kb.id, p_axiom) WHERE kind <> 'AnnotatedFact') THEN
        RETURN concluding(v_text, 'asserted', v_text, axiom_words(p_kb, p_axiom), '{}');
    ELSIF NOT is_logical(keyword(p_axiom)) OR NOT is_entailed(p_kb, p_axiom) THEN
        RETURN '{}'::ontomind.proof_step[];
    END IF;

    SELECT CASE WHEN bool_and(coalesce(is_true, false) AND (goal).p IS NOT NULL
                              AND ((goal).x <> 0 OR has_any((goal).trail)))
                THEN array_agg(goal) END
    INTO v_goals
    FROM stored_answers(p_kb, p_axiom);
    IF cardinality(v_goals) = 1
       AND (v_goals[1].p <> nothing() OR v_goals[1].kind = 'same' OR p_axiom -> 2 = nothing_tree()) THEN
        RETURN explain_goal(p_kb, v_goals[1]);
    ELSIF has_any(v_goals) THEN
        FOREACH v_goal IN ARRAY v_goals LOOP
            v_steps := v_steps || explain_goal(p_kb, v_goal);
        END LOOP;
        RETURN concluding(v_text, 'definition', NULL, 'that is what these say together', v_steps);
    END IF;

    FOREACH v_case IN ARRAY counterexamples(p_kb, p_axiom) LOOP
        v_steps := v_steps || (suppose(p_kb, v_case)).clash;
    END LOOP;
    RETURN concluding(v_text, 'refutation', NULL, 'supposing otherwise leads to a contradiction', v_steps);
END
$$;

CREATE OR REPLACE FUNCTION explain_link(
    p_kb kb, p_subject text, p_object text, p_property text, p_datatype text, p_lang text, p_natural text)
RETURNS ontomind.proof_step[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_property entity := require_property(p_kb, p_property, coalesce(p_datatype, p_lang, p_natural) IS NOT NULL);
    v_fact fact := (find_facts(p_kb, v_property, ARRAY[p_subject], ARRAY[p_object], p_datatype, p_lang, p_natural))[1];
BEGIN
    IF v_property.kind = 'data_property' AND NOT holds(v_fact.predicate, v_fact.subject, v_fact.object) THEN
        v_fact.object := held_value(p_kb, v_fact, (read_facts(
            p_kb, v_property, ARRAY[p_subject], ARRAY[p_object], p_datatype, p_lang, p_natural)).literals[1]);
    END IF;
    RETURN CASE WHEN holds(v_fact.predicate, v_fact.subject, v_fact.object)
                THEN explain_goal(p_kb, fact_goal(v_fact)) END;
END
$$;
