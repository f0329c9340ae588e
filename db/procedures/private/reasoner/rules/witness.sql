-- witness:   A(x)   A ⊑ ∃R.B
--            ───────────────────────────
--            R(x, y)   B(y), for some y
--
-- No individual is made. The context of x links to a witness: the context of B with all that x passes down along R.

-- Forwards. A named individual gets an edge from a value or self rule instead, so those count for the unnamed only.
CREATE OR REPLACE FUNCTION fired_witnesses(p_concepts bigint[], p_unnamed boolean) RETURNS SETOF rule
LANGUAGE sql STABLE AS $$
    SELECT * FROM rule
    WHERE premise = ANY (p_concepts) AND kind = ANY (kinds_that('needs_witness'))
      AND (kind = 'witness' OR (p_unnamed AND filler IS NOT NULL))
    OFFSET 0
$$;

-- What a parent gives to each of its witnesses along one role.
CREATE OR REPLACE FUNCTION passed_down(p_kb kb, p_role bigint, p_parent bigint[], p_without_rules bigint[] DEFAULT '{}')
RETURNS TABLE (heads bigint[]) LANGUAGE sql STABLE AS $$
    SELECT array_agg(DISTINCT head) FROM fired_existentials(p_kb, -p_role, p_parent) WHERE id <> ALL (p_without_rules)
$$;

-- A witness is shared by all who give it the same concepts, so nothing leaks to them along the inverse role.
CREATE OR REPLACE FUNCTION witness_seed(p_kb kb, p_filler bigint, p_passed bigint[]) RETURNS TABLE (seed bigint[])
LANGUAGE sql STABLE AS $$
    SELECT array_agg(DISTINCT concept ORDER BY concept)
    FROM unnest(ARRAY[unnamed(), (p_kb).id, p_filler] || p_passed) concept
$$;

-- What a witness passes up to its parent: `head`, because the witness is a `needed`.
CREATE OR REPLACE FUNCTION from_witness(p_kb kb, p_role bigint, p_filler bigint, p_witness bigint[])
RETURNS TABLE (head bigint, needed bigint, role bigint, rule_id bigint) LANGUAGE sql STABLE AS $$
    SELECT r.head, r.premise, r.role, r.id FROM fired_existentials(p_kb, p_role, p_witness) r
    UNION ALL
    SELECT nothing(), nothing(), p_role, NULL WHERE nothing() = ANY (p_witness) AND p_filler <> itself()
    UNION ALL
    SELECT r.head, (p_kb).id, r.role, r.id FROM self_disjointness(p_role) r WHERE 'disjoint_roles' = ANY ((p_kb).kinds)
    UNION ALL
    SELECT r.head, (p_kb).id, r.role, r.id FROM rules_above(p_role, 'self_test') r WHERE p_filler = itself()
    UNION ALL
    SELECT r.premise, r.premise, p_role, NULL FROM all_rules_from(p_witness) r
    WHERE r.kind = ANY (kinds_that('is_passed_up')) AND contexts_read_facts(p_kb)
$$;

-- On deletion: what a witness passes up may rest on the rule that called for it, and on all that was passed down.
CREATE OR REPLACE FUNCTION witness_derivations(p_kb kb, p_context context, p_fired rule[])
RETURNS TABLE (premises bigint[], head bigint) LANGUAGE sql STABLE AS $$
    SELECT behind.premises, passed.head
    FROM links_from((p_context).id) l, context_by_id(l.witness_id) w,
         LATERAL (SELECT array_agg(head) FROM from_witness(p_kb, l.role, l.filler, w.concepts)) up (heads),
         LATERAL (SELECT ARRAY(
             SELECT premise FROM unnest(p_fired)
             WHERE kind = ANY (kinds_that('needs_witness')) AND abs(role) = abs(l.role) AND filler = l.filler
             UNION ALL
             SELECT premise FROM fired_existentials(p_kb, -l.role, (p_context).concepts))
             WHERE up.heads IS NOT NULL OFFSET 0) behind (premises),
         LATERAL (SELECT DISTINCT unnest(up.heads)) passed (head)
$$;

-- In a proof: what the subject has because of a witness. p_trail leads to the subject's context.
CREATE OR REPLACE FUNCTION witness_inferences(
    p_kb kb, p_goal goal, p_context context, p_trail bigint[], p_search search)
RETURNS SETOF inference LANGUAGE sql STABLE AS $$
    SELECT 'unnamed', g.rule_id, reach_goals(g.role, g.rule_id, (p_goal).x, step.trail) || CASE
               WHEN l.filler = itself() THEN ARRAY[type_goal(g.needed, (p_goal).x, (p_goal).trail)]
               WHEN NOT is_trusting(p_search) THEN ARRAY[type_goal(g.needed, (p_goal).x, step.trail)] END
    FROM links_from((p_context).id) l, context_by_id(l.witness_id) w,
         from_witness(p_kb, l.role, l.filler, w.concepts) g,
         LATERAL (SELECT p_trail || ARRAY[l.role, l.filler, w.id]) step (trail)
    -- A cycle of contexts is an endless trail. Proofs rarely go round one more than once.
    WHERE g.head = (p_goal).p AND ((p_search).breadth IS NULL OR cardinality(array_positions(p_trail, w.id)) < 2)
$$;

-- In a proof: that the last step of the trail exists. One to a data value has its rule as its filler, and no context.
CREATE OR REPLACE FUNCTION must_have_inferences(p_goal goal, p_role bigint, p_filler bigint) RETURNS SETOF inference
LANGUAGE sql STABLE AS $$
    SELECT 'must have', r.id, ARRAY[type_goal(r.premise, (p_goal).x, parent_trail(p_goal))]
    FROM context_by_id(from_end(p_goal, 4)) parent, all_rules_from(parent.concepts) r
    WHERE (p_goal).p = p_role AND CASE
        WHEN from_end(p_goal, 1) = 0 THEN r.id = p_filler
        ELSE r.kind = ANY (kinds_that('needs_witness')) AND r.filler = p_filler
             AND (r.role = p_role OR (p_filler = itself() AND r.role = -p_role)) END
$$;
