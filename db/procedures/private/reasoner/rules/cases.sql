-- case:        U = A1 ⊔ … ⊔ An   A1 ⊑ B … An ⊑ B         only_test:   A ⊑ B   R ⊑ S
--              ─────────────────────────────────                      ─────────────
--                            U ⊑ B                                    ∀S.A ⊑ ∀R.B
--
-- Each premise A ⊑ B is read from the context of A. The conclusion is *lifted* from there, as a subclass rule.

-- The cases of a lifted rule, each with what it must imply. Whatever R leads to is a case of ⊤, for the ranges.
CREATE OR REPLACE FUNCTION cases_behind(p_rule rule)
RETURNS TABLE (concept bigint, needed bigint, role bigint, tested_role bigint) LANGUAGE sql STABLE AS $$
    SELECT DISTINCT c.filler, coalesce(t.filler, (p_rule).head), c.role, t.role
    FROM rules_from(ARRAY[(p_rule).premise], 'case') c
    LEFT JOIN LATERAL rules_into((p_rule).head, 'only_test') t ON c.role IS NOT NULL
    UNION
    SELECT -t.role, t.filler, t.role, t.role FROM rules_into((p_rule).head, 'only_test') t
    WHERE (p_rule).premise = (p_rule).kb_id
$$;

-- Forwards: the rules that the contexts call for, and that are not stored.
CREATE OR REPLACE FUNCTION missing_liftings(p_kb kb) RETURNS rule[] LANGUAGE plpgsql AS $$
DECLARE
    v_cases rule[] := ARRAY(
        SELECT restriction('case', premise, role, filler)
        FROM (SELECT premise, role, filler FROM rules_of_kind(p_kb.id, 'case')
              WHERE role IS NULL OR 'only_test' = ANY (p_kb.kinds)
              UNION
              SELECT p_kb.id, role, -role FROM rules_of_kind(p_kb.id, 'only_test') WHERE NOT is_helper(role)) c);
BEGIN
    IF NOT has_any(v_cases) THEN
        RETURN '{}'::rule[];
    END IF;
    PERFORM ensure_roots(p_kb, p_kb.id || ARRAY(SELECT filler FROM unnest(v_cases) WHERE filler <> nothing()));
    RETURN ARRAY(
        WITH known AS MATERIALIZED (
            SELECT premise, role, concepts, count(concepts) OVER (PARTITION BY premise) AS possible
            FROM unnest(v_cases) LEFT JOIN LATERAL (
                SELECT concepts FROM context_by_root(filler) WHERE nothing() <> ALL (concepts)) c ON true
        ), wanted (premise, head) AS (
            SELECT premise, concept FROM known, unnest(concepts) concept WHERE role IS NULL
            GROUP BY premise, possible, concept HAVING count(*) = possible
            UNION
            SELECT premise, nothing() FROM known WHERE role IS NULL AND possible = 0
            UNION
            SELECT k.premise, t.head FROM known k, rules_with_filler(k.concepts, 'only_test') t
            WHERE is_sub_role(t.role, k.role)
            UNION
            SELECT k.premise, t.head FROM known k, rules_of_kind(p_kb.id, 'only_test') t
            WHERE k.concepts IS NULL AND is_sub_role(t.role, k.role)
        )
        SELECT new_rule('subclass', premise, head)
        FROM (TABLE wanted
              EXCEPT
              SELECT premise, head FROM rule WHERE kb_id = p_kb.id AND origin = 'context' AND kind = 'subclass') w
        WHERE head <> ALL ((SELECT concepts FROM context_by_root(p_kb.id))::bigint[])
          AND NOT ('nominal' = ANY (p_kb.kinds) AND is_tell_helper(head)));
END
$$;

-- On deletion: the lifted rules that these rules, and the contexts that they are in, put in doubt. A case may have its
-- concepts from the very rule, so that must go before the context is worked out again.
CREATE OR REPLACE FUNCTION doubted_liftings(p_kb kb, p_going rule[], p_stale bigint[]) RETURNS rule[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_roots bigint[] := ARRAY(SELECT c.root FROM unnest(p_stale) id, context_by_id(id) c WHERE c.root IS NOT NULL);
    v_undefined bigint[] := ARRAY(
        SELECT coalesce(premise, head) FROM unnest(p_going) WHERE kind = ANY (kinds_that('is_lifted')));
    v_roles_change boolean := EXISTS (SELECT FROM unnest(p_going) WHERE kind = ANY (kinds_that('orders_roles')));
BEGIN
    RETURN ARRAY(
        SELECT r FROM rule r
        WHERE kb_id = p_kb.id AND origin = 'context' AND kind = 'subclass'
          AND (ARRAY[premise, head] && v_undefined OR EXISTS (
              SELECT FROM cases_behind(r) c
              WHERE c.concept = ANY (v_roots) OR (v_roles_change AND c.role <> c.tested_role))));
END
$$;

-- In a proof. A case may both be empty and imply what is needed, and either may rest on the lifted rule itself.
CREATE OR REPLACE FUNCTION lifting_inferences(p_rule rule, p_goal goal) RETURNS SETOF inference
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT DISTINCT CASE WHEN count(c.role) = 0 THEN 'cases' ELSE 'only' END, p_rule.id,
           type_goal(p_rule.premise, p_goal.x, p_goal.trail)
           || array_agg(class_goal(CASE WHEN preferred = ANY (own.concepts) THEN preferred ELSE other END, c.concept)
                        ORDER BY c.concept) FILTER (WHERE c.concept <> nothing())
           || array_agg(subrole_goal(c.role, c.tested_role)) FILTER (WHERE c.role IS NOT NULL)
    FROM cases_behind(p_rule) c LEFT JOIN LATERAL context_by_root(c.concept) own ON true,
         LATERAL (VALUES (1, c.needed, nothing()), (2, nothing(), c.needed)) way (number, preferred, other)
    GROUP BY way.number;
END
$$;
