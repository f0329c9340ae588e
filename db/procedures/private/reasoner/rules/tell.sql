-- tell:   an unnamed individual is {a} and is a B
--         ───────────────────────────────────────
--         B(a), provided that it does exist
--
-- A helper that means this is passed up from witness to parent. It tells a once it reaches a named individual.

-- Forwards, from a witness: its helpers, each with a rule.
CREATE OR REPLACE FUNCTION tell_helpers(p_kb kb, p_witness context) RETURNS SETOF bigint LANGUAGE plpgsql AS $$
DECLARE
    v_told record;
    v_helper bigint;
BEGIN
    FOR v_told IN
        SELECT DISTINCT r.target, concept
        FROM rules_from(p_witness.concepts, 'nominal') r, unnest(p_witness.seed) concept
        WHERE concept NOT IN (unnamed(), p_kb.id, r.premise)
    LOOP
        PERFORM widen_hold(p_kb, p_if_free => false)
        WHERE NOT EXISTS (SELECT FROM rules_about(v_told.target, 'tell') WHERE head = v_told.concept);
        v_helper := helper_for(p_kb.id, jsonb_build_array('tell', v_told.target, v_told.concept));
        INSERT INTO rule (id, kb_id, origin, kind, premise, target, head)
        SELECT nextval('working_id'), p_kb.id, 'context', 'tell', v_helper, v_told.target, v_told.concept
        WHERE NOT EXISTS (SELECT FROM rules_from(ARRAY[v_helper], 'tell'));
        RETURN NEXT v_helper;
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION is_tell_helper(p_concept bigint) RETURNS boolean LANGUAGE sql STABLE
RETURN is_helper(p_concept) AND helper_meaning(p_concept) ->> 0 = 'tell';

-- Forwards, from a named individual that has got a helper; and on deletion for what is in doubt.
CREATE OR REPLACE FUNCTION tell_from_shifts(p_shifts shift[]) RETURNS TABLE (node bigint, concept bigint)
LANGUAGE sql STABLE AS $$
    SELECT c.id, r.head FROM unnest(p_shifts) s, rules_from(s.concepts, 'tell') r, canonical_of(r.target) c
$$;

-- Forwards: all that a canonical node is told.
CREATE OR REPLACE FUNCTION told_concepts(p_kb kb, p_x bigint) RETURNS TABLE (concept bigint) LANGUAGE sql STABLE AS $$
    SELECT r.head FROM names_of(p_x) name, rules_about(name.id, 'tell') r
    WHERE 'nominal' = ANY ((p_kb).kinds) AND EXISTS (SELECT FROM contexts_with(ARRAY[r.premise]) c, nodes_in(c.id))
$$;

-- On deletion: what still follows.
CREATE OR REPLACE FUNCTION tell_supports(p_kb kb, p_x bigint, p_concept bigint) RETURNS SETOF support
LANGUAGE sql STABLE AS $$
    SELECT r.id, n.id, NULL::bigint, false, false
    FROM names_of(p_x) name, rules_about(name.id, 'tell') r, contexts_with(ARRAY[r.premise]) c, nodes_in(c.id) n
    WHERE 'nominal' = ANY ((p_kb).kinds) AND r.head = p_concept
$$;

-- In a proof of B(a).
CREATE OR REPLACE FUNCTION tell_inferences(p_kb kb, p_goal goal, p_canonical bigint) RETURNS SETOF inference
LANGUAGE sql STABLE AS $$
    SELECT 'nominal', r.id, ARRAY[type_goal(r.premise, name.id)]
    FROM tell_supports(p_kb, p_canonical, (p_goal).p) s, rule_by_id(s.rule_id) r, names_of(s.other) name
    WHERE r.target = (p_goal).x
$$;

-- In a proof of a helper. p_trail leads to the subject's context.
CREATE OR REPLACE FUNCTION tell_helper_inferences(p_goal goal, p_context context, p_trail bigint[], p_search search)
RETURNS SETOF inference LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_target bigint := (helper_meaning(p_goal.p) -> 1)::bigint;
    v_concept bigint := (helper_meaning(p_goal.p) -> 2)::bigint;
BEGIN
    RETURN QUERY
    SELECT 'nominal', NULL::bigint, CASE WHEN is_trusting(p_search) THEN ARRAY[reach_goal(l.role, p_goal.x, step.trail)]
                                         ELSE type_goals(ARRAY[r.premise, v_concept], p_goal.x, step.trail) END
    FROM links_from(p_context.id) l, context_by_id(l.witness_id) w, rules_from(w.concepts, 'nominal') r,
         LATERAL (SELECT p_trail || ARRAY[l.role, l.filler, w.id]) step (trail)
    WHERE r.target = v_target AND v_concept = ANY (w.concepts) AND l.filler <> itself();
END
$$;
