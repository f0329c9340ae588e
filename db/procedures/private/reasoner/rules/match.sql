-- match, conclusion, watch:   a user's rule H ← B1, …, Bn   B1 … Bn hold of named individuals and values
--                             ──────────────────────────────────────────────────────────────────────────
--                                                                H
--
-- Each atom of the body has a match, which joins what has changed with the other conditions. The conclusion has the
-- queries that start from the head. An atom in a `not` or an aggregate has a watch: see facts/levels.sql.
-- clauses/compile.sql makes their plans.

CREATE OR REPLACE FUNCTION has_clauses(p_kb kb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN 'conclusion' = ANY ((p_kb).kinds);

CREATE OR REPLACE FUNCTION conclusions_of(p_kb kb, p_predicate bigint) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT * FROM rules_into(p_predicate, 'conclusion') WHERE kb_id = (p_kb).id
    UNION ALL SELECT * FROM rules_into_role(p_predicate, 'conclusion')
$$;

-- A supposition is no new knowledge, so it leaves alone what rests on something not being known.
CREATE OR REPLACE FUNCTION may_run(p_kb kb, p_rule rule) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN (p_kb).first_supposed IS NULL OR ((p_rule).plan -> 'is_monotone')::boolean;

-- The object is NULL in a fact whose value the query has not worked out.
CREATE OR REPLACE FUNCTION queried_facts(p_kb kb, p_rule rule, p_query text, p_xs bigint[], p_ys bigint[] DEFAULT NULL)
RETURNS fact[] LANGUAGE plpgsql SET join_collapse_limit = 1 AS $$
DECLARE
    v_facts fact[];
    v_subjects bigint[];
    v_literals literal[];
BEGIN
    EXECUTE p_rule.plan ->> p_query INTO v_facts, v_subjects, v_literals
    USING p_xs, p_ys, coalesce(p_kb.first_supposed, first_hashed_id());
    IF v_literals IS NOT NULL THEN
        RETURN ARRAY(
            SELECT DISTINCT ROW((p_rule.plan ->> 'predicate')::bigint, subject, object)::fact
            FROM unnest(v_subjects, store_literals(p_kb, v_literals)) computed (subject, object));
    END IF;
    RETURN v_facts;
END
$$;

-- The stored facts that a clause may have concluded of these subjects, or with NULL, of any.
CREATE OR REPLACE FUNCTION derived_facts(p_rule rule, p_subjects bigint[]) RETURNS fact[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_id bigint := (p_rule.plan ->> 'predicate')::bigint;
BEGIN
    IF p_rule.plan ->> 'is' <> 'class' AND p_subjects IS NOT NULL THEN
        RETURN ARRAY(SELECT ROW(v_id, x, y)::fact FROM unnest(p_subjects) subject, edges_from(v_id, subject)
            WHERE NOT asserted);
    ELSIF p_rule.plan ->> 'is' <> 'class' THEN
        RETURN ARRAY(SELECT ROW(v_id, x, y)::fact FROM edges_with(v_id) WHERE NOT asserted);
    END IF;
    RETURN ARRAY(
        SELECT ROW(v_id, n.id, 0)::fact
        FROM (SELECT n.* FROM unnest(p_subjects) subject, node_by_id(subject) n
              UNION ALL
              SELECT n.* FROM contexts_with(ARRAY[v_id, p_rule.kb_id]) c, nodes_in(c.id) n WHERE p_subjects IS NULL) n
        WHERE v_id = ANY (n.given));
END
$$;

CREATE OR REPLACE FUNCTION given_typings(p_facts fact[]) RETURNS typing[] LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    RETURN ARRAY(SELECT ROW(subject, predicate, false)::typing FROM unnest(p_facts) WHERE object = 0);
END
$$;

CREATE OR REPLACE FUNCTION derived_edges(p_facts fact[]) RETURNS edge[] LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    RETURN ARRAY(
        SELECT e FROM unnest(p_facts) f, both_ways(f.predicate, f.subject, f.object, false) e WHERE f.object <> 0);
END
$$;

-- Forwards with 'fire', and on deletion with 'doubt'.
CREATE OR REPLACE FUNCTION matched_facts(p_kb kb, p_query text, p_edges edge[], p_shifts shift[]) RETURNS fact[]
LANGUAGE plpgsql AS $$
DECLARE
    v_set_off record;
    v_found fact[];
    v_facts fact[];
BEGIN
    FOR v_set_off IN
        SELECT r AS rule, b.xs, b.ys FROM edges_by_role(p_edges) b, rules_above(b.role, 'match') r
        UNION ALL
        SELECT r, by_rule.nodes, NULL
        FROM (SELECT r.id, array_agg(node) AS nodes
              FROM unnest(p_shifts) s, rules_from(s.concepts, 'match') r, unnest(s.nodes) node GROUP BY r.id) by_rule,
             rule_by_id(by_rule.id) r
    LOOP
        CONTINUE WHEN NOT may_run(p_kb, v_set_off.rule);
        IF NOT p_kb.is_whole AND (v_set_off.rule).plan ->> 'locking' <> 'none' THEN
            PERFORM walk_to_pivots(p_kb, v_set_off.rule, v_set_off.xs, v_set_off.ys);
        END IF;
        v_found := queried_facts(p_kb, v_set_off.rule, p_query, v_set_off.xs, v_set_off.ys);
        IF v_found[1].subject IS NOT NULL AND v_found[1].object IS NULL THEN
            v_found := derived_facts(v_set_off.rule, ARRAY(SELECT subject FROM unnest(v_found)));
        END IF;
        v_facts := v_facts || v_found;
    END LOOP;
    RETURN v_facts;
END
$$;

-- Forwards, for those of these rules that are conclusions.
CREATE OR REPLACE FUNCTION all_concluded(p_kb kb, p_rules rule[]) RETURNS fact[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN ARRAY(SELECT unnest(queried_facts(p_kb, r, 'all', '{0}')) FROM unnest(p_rules) r
                 WHERE kind = 'conclusion' AND may_run(p_kb, r));
END
$$;

-- All that the clauses give which name one of these individuals, or an equal of one. After a merge or a split, such a
-- name stands for another node.
CREATE OR REPLACE FUNCTION named_conclusions(p_kb kb, p_nodes bigint[]) RETURNS fact[] LANGUAGE plpgsql AS $$
DECLARE
    v_naming rule[] := ARRAY(
        SELECT r FROM rules_of_kind(p_kb.id, 'conclusion') r, axiom_by_id(r.axiom_id) a
        WHERE a.mentions && ARRAY(SELECT name.id FROM unnest(p_nodes) node, names_of(node) name));
BEGIN
    IF has_any(v_naming) THEN
        p_kb.is_whole := widen_hold(p_kb, p_if_free => false);
    END IF;
    RETURN all_concluded(p_kb, v_naming);
END
$$;

-- On deletion: what still follows of all that was taken out.
CREATE OR REPLACE FUNCTION still_concluded(p_kb kb, p_touches touch[]) RETURNS fact[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN ARRAY(
        SELECT unnest(queried_facts(p_kb, r, 'again', lost.xs, lost.ys))
        FROM (SELECT p, array_agg(x) AS xs, array_agg(y) AS ys FROM unnest(p_touches)
              WHERE kind IN ('ungiven', 'underived') GROUP BY p) lost, conclusions_of(p_kb, lost.p) r
        WHERE may_run(p_kb, r));
END
$$;
