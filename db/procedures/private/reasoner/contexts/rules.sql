-- The inference rules on sets of concepts. They serve classes, unnamed individuals and named ones alike.

-- subclass, conjunction:   A1(x) … An(x)   A1 ⊓ … ⊓ An ⊑ B
--                          ────────────────────────────────
--                                        B(x)
-- p_concepts is closed already, but for p_fresh.
CREATE OR REPLACE FUNCTION close_locally(p_concepts bigint[], p_fresh bigint[], p_without_rules bigint[] DEFAULT '{}')
RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    LOOP
        p_concepts := ARRAY(
            WITH RECURSIVE reached (concept) AS (
                SELECT unnest(p_fresh)
                UNION
                SELECT r.head
                FROM reached,
                     LATERAL (SELECT id, head FROM rule WHERE premise = concept AND kind = 'subclass' OFFSET 0) r
                WHERE r.head <> ALL (p_concepts) AND r.id <> ALL (p_without_rules)
            )
            SELECT concept FROM reached UNION SELECT unnest(p_concepts) ORDER BY 1);
        p_fresh := ARRAY(
            SELECT head FROM rules_from(p_concepts, 'conjunction')
            WHERE body <@ p_concepts AND head <> ALL (p_concepts) AND id <> ALL (p_without_rules));
        EXIT WHEN NOT has_any(p_fresh);
    END LOOP;
    RETURN p_concepts;
END
$$;

-- existential:   R(x, y)   A(y)   ∃R.A ⊑ B
--                ─────────────────────────
--                          B(x)
-- The rules that fire for whatever has a p_role link to something with p_concepts.
CREATE OR REPLACE FUNCTION offers(p_kb kb, p_role bigint, p_concepts bigint[]) RETURNS SETOF rule
LANGUAGE sql STABLE AS $$
    SELECT r.*
    FROM super_roles(p_role) s, LATERAL (
        SELECT * FROM rule
        WHERE premise = ANY (CASE WHEN s.role = ANY ((p_kb).qualified_roles) THEN p_concepts ELSE ARRAY[(p_kb).id] END)
          AND kind = 'existential' AND role = s.role
        OFFSET 0) r
$$;

-- Whether what a link of this role offers depends on what it leads to.
CREATE OR REPLACE FUNCTION qualifying_roles(p_kb kb, p_role bigint) RETURNS SETOF bigint LANGUAGE sql STABLE AS $$
    SELECT role FROM super_roles(p_role) WHERE role = ANY ((p_kb).qualified_roles)
$$;

-- witness:   A(x)   A ⊑ ∃R.B
--            ───────────────────────────
--            R(x, y)   B(y), for some y
-- A named individual gets an edge from a value or self rule instead, so these count for the unnamed only.
CREATE OR REPLACE FUNCTION demands(p_concepts bigint[], p_unnamed boolean) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT * FROM rule
    WHERE premise = ANY (p_concepts) AND kind IN ('witness', 'value', 'self')
      AND (kind = 'witness' OR (p_unnamed AND head IS NOT NULL))
    OFFSET 0
$$;

-- A witness is shared by all who give it the same concepts, so nothing leaks to them along the inverse role.
CREATE OR REPLACE FUNCTION witness_seed(
    p_kb kb, p_role bigint, p_filler bigint, p_parent bigint[], p_without_rules bigint[] DEFAULT '{}')
RETURNS TABLE (seed bigint[]) LANGUAGE sql STABLE AS $$
    SELECT ARRAY(SELECT unnest(ARRAY[unnamed(), (p_kb).id, p_filler])
                 UNION
                 SELECT head FROM offers(p_kb, -p_role, p_parent) WHERE id <> ALL (p_without_rules)
                 ORDER BY 1)
    OFFSET 0
$$;

-- The rules that no link of this role can satisfy, because it lies below both of two disjoint roles.
CREATE OR REPLACE FUNCTION self_disjointness(p_role bigint) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT r.* FROM rules_above(p_role, 'disjoint_roles') r
    WHERE EXISTS (SELECT FROM super_roles(p_role) s WHERE s.role = r.second_role)
$$;

-- What a witness gives to the one that it belongs to: `head`, because the witness is a `needed`.
CREATE OR REPLACE FUNCTION gifts(p_kb kb, p_role bigint, p_filler bigint, p_witness bigint[])
RETURNS TABLE (head bigint, needed bigint, role bigint, rule_id bigint) LANGUAGE sql STABLE AS $$
    SELECT r.head, r.premise, r.role, r.id FROM offers(p_kb, p_role, p_witness) r
    UNION ALL
    SELECT nothing(), nothing(), p_role, NULL WHERE nothing() = ANY (p_witness) AND p_filler <> itself()
    UNION ALL
    SELECT r.head, (p_kb).id, r.role, r.id FROM self_disjointness(p_role) r WHERE 'disjoint_roles' = ANY ((p_kb).kinds)
    UNION ALL
    SELECT r.head, (p_kb).id, r.role, r.id FROM rules_above(p_role, 'self_test') r WHERE p_filler = itself()
    UNION ALL
    -- News for the individuals is passed up until it reaches one.
    SELECT r.premise, r.premise, p_role, NULL FROM all_rules_from(p_witness) r
    WHERE r.kind IN ('tell', 'global') AND (p_kb).kinds && '{nominal,global}'
$$;

-- data_witness:   A(x)   A ⊑ ∃P.D   ∃P.E ⊑ B   every D within the range of P is an E
--                 ───────────────────────────────────────────────────────────────────
--                                              B(x)
CREATE OR REPLACE FUNCTION value_gifts(p_kb kb, p_role bigint, p_range jsonb)
RETURNS TABLE (head bigint, role bigint, rule_id bigint) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_tests rule[] := ARRAY(SELECT r FROM rules_above(p_role, 'data_test') r);
    v_possible jsonb;
BEGIN
    RETURN QUERY SELECT g.head, g.role, g.rule_id FROM gifts(p_kb, p_role, p_kb.id, ARRAY[p_kb.id]) g;

    v_possible := (SELECT allowed FROM within_ranges(p_role, p_range));
    IF v_possible <> construct('DataIntersectionOf', any_literal_tree()) AND is_empty_range(v_possible) THEN
        RETURN QUERY
        SELECT nothing(), coalesce(t.role, p_role), t.id
        FROM (SELECT) one LEFT JOIN unnest(v_tests) t ON t.head = nothing()
        ORDER BY is_empty_range(
            construct('DataIntersectionOf', p_range, construct('DataComplementOf', coalesce(t.detail, p_range)))) DESC
        LIMIT 1;
        RETURN;
    END IF;
    RETURN QUERY
    SELECT t.head, t.role, t.id
    FROM unnest(v_tests) t
    WHERE t.head <> nothing()
      AND (t.detail = p_range
           OR is_empty_range(v_possible || jsonb_build_array(construct('DataComplementOf', t.detail))));
END
$$;

-- tell:   an unnamed individual is {a} and is a B
--         ───────────────────────────────────────
--         B(a), provided that it does exist
-- Returns the helpers that carry this news.
CREATE OR REPLACE FUNCTION news_from(p_kb kb, p_witness context) RETURNS SETOF bigint LANGUAGE plpgsql AS $$
DECLARE
    v_news record;
    v_helper bigint;
BEGIN
    FOR v_news IN
        SELECT DISTINCT r.target, concept
        FROM rules_from(p_witness.concepts, 'nominal') r, unnest(p_witness.seed) concept
        WHERE concept NOT IN (unnamed(), p_kb.id, r.premise)
    LOOP
        v_helper := helper_for(p_kb.id, jsonb_build_array('tell', v_news.target, v_news.concept));
        INSERT INTO rule (id, kb_id, origin, kind, premise, target, head)
        SELECT nextval('working_id'), p_kb.id, 'context', 'tell', v_helper, v_news.target, v_news.concept
        WHERE NOT EXISTS (SELECT FROM rules_from(ARRAY[v_helper], 'tell'));
        RETURN NEXT v_helper;
    END LOOP;
END
$$;
