-- The inferences that conclude that something has a concept, or reaches an unnamed individual or value.

-- The breadth of a first, quick search, which turns to unnamed individuals only as a last resort.
CREATE OR REPLACE FUNCTION quick_breadth() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 1;

-- A search without some fact takes on trust what only a recursive rule could make rest on that fact: equalities, the
-- links of a chain, and the concepts at the far end of a link. See publish/echoes.sql.
CREATE OR REPLACE FUNCTION is_trusting(p_search search) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN ((p_search).without_fact).predicate IS NOT NULL;

CREATE OR REPLACE FUNCTION assertion_of(p_fact fact, p_search search) RETURNS SETOF inference LANGUAGE sql STABLE AS $$
    SELECT CASE source_id WHEN supposed_source() THEN 'assumption' ELSE 'asserted' END, NULL::bigint, '{}'::goal[]
    FROM assertions_of((p_fact).predicate, (p_fact).subject, (p_fact).object)
    WHERE p_fact IS DISTINCT FROM (p_search).without_fact
    LIMIT 1
$$;

CREATE OR REPLACE FUNCTION local_inferences(p_goal goal, p_context context) RETURNS SETOF inference
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_rule rule;
BEGIN
    FOR v_rule IN
        SELECT * FROM all_rules_from(p_context.concepts) r
        WHERE r.head = p_goal.p AND r.kind IN ('subclass', 'conjunction') AND rule_body(r) <@ p_context.concepts
    LOOP
        IF v_rule.origin <> 'fact' THEN
            RETURN NEXT ROW(CASE v_rule.kind WHEN 'conjunction' THEN 'intersection' ELSE 'subclass' END, v_rule.id,
                            type_goals(rule_body(v_rule), p_goal.x, p_goal.trail))::inference;
        ELSIF v_rule.target IS NOT NULL THEN
            RETURN NEXT ROW('individual', v_rule.id,
                            ARRAY[type_goal(v_rule.premise, p_goal.x, p_goal.trail),
                                  type_goal(v_rule.head, v_rule.target)])::inference;
        ELSE
            RETURN QUERY
                SELECT 'existential', v_rule.id, ARRAY[type_goal(v_rule.body[1], n.id)]
                FROM contexts_with(v_rule.body) c, nodes_in(c.id) n;
        END IF;
    END LOOP;
END
$$;

-- What a named individual has through its links, and from axioms about it.
CREATE OR REPLACE FUNCTION outside_inferences(p_kb kb, p_goal goal, p_canonical bigint, p_search search)
RETURNS SETOF inference LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT CASE r.kind WHEN 'data_test' THEN 'data value' WHEN 'self_test' THEN 'self' WHEN 'member' THEN 'asserted'
                       WHEN 'tell' THEN 'nominal' ELSE 'existential' END, r.id,
           CASE r.kind WHEN 'member' THEN '{}'
                       WHEN 'tell' THEN ARRAY[type_goal(r.premise, name.id)]
                       WHEN 'self_test' THEN ARRAY[link_goal(r.role, p_goal.x, p_goal.x)]
                       ELSE ARRAY[link_goal(r.role, p_goal.x, name.id)]
                            || CASE WHEN NOT is_trusting(p_search)
                                    THEN ARRAY[type_goal(coalesce(r.premise, p_kb.id), name.id)] END END
    FROM type_supports(p_kb, p_canonical, p_goal.p) s, rule_by_id(s.rule_id) r, names_of(s.other) name
    WHERE r.kind NOT IN ('member', 'tell') OR r.target = p_goal.x
    LIMIT p_search.breadth;

    IF p_goal.p = nothing() THEN
        RETURN QUERY
        (SELECT 'disjoint properties', r.id,
                ARRAY[link_goal(r.role, p_goal.x, name.id), link_goal(r.second_role, p_goal.x, other_name.id)]
         FROM rules_of_kind(p_kb.id, 'disjoint_roles') r, successors(r.role, p_canonical) e, equal_terms(e.y) t,
              names_of(e.y) name,
              LATERAL (SELECT CASE WHEN t.id = e.y THEN name.id ELSE t.id END) other_name (id)
         WHERE EXISTS (SELECT FROM connections(r.second_role, p_canonical, t.id))
         LIMIT p_search.breadth)
        UNION ALL
        SELECT 'at most one', r.id,
               ARRAY[type_goal(r.premise, p_goal.x), link_goal(r.role, p_goal.x, v.ids[1]),
                     link_goal(r.role, p_goal.x, v.ids[2])]
        FROM context_of(p_canonical) c, rules_from(c.concepts, 'at_most_one_value') r, rival_values(r, p_canonical) v;
    END IF;
END
$$;

-- The links that a rule needs the last step of the trail to be: two, if it is a disjointness.
CREATE OR REPLACE FUNCTION reach_goals(p_role bigint, p_rule bigint, p_x bigint, p_trail bigint[]) RETURNS goal[]
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN reach_goal(p_role, p_x, p_trail)
        || ARRAY(SELECT reach_goal(second_role, p_x, p_trail) FROM rule_by_id(p_rule) WHERE kind = 'disjoint_roles');
END
$$;

-- What the subject has because of an unnamed individual or value that it must have.
CREATE OR REPLACE FUNCTION witness_inferences(p_kb kb, p_goal goal, p_context context, p_search search)
RETURNS SETOF inference LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_trail bigint[] := CASE WHEN has_any(p_goal.trail) THEN p_goal.trail ELSE ARRAY[p_context.id] END;
    v_trusting boolean := is_trusting(p_search);
    v_news jsonb := CASE WHEN is_helper(p_goal.p) AND 'nominal' = ANY (p_kb.kinds) THEN helper_meaning(p_goal.p) END;
BEGIN
    RETURN QUERY
    SELECT 'unnamed', g.rule_id, reach_goals(g.role, g.rule_id, p_goal.x, step.trail) || CASE
               WHEN l.filler = itself() THEN ARRAY[type_goal(g.needed, p_goal.x, p_goal.trail)]
               WHEN NOT v_trusting THEN ARRAY[type_goal(g.needed, p_goal.x, step.trail)] END
    FROM links_from(p_context.id) l, context_by_id(l.witness_id) w, gifts(p_kb, l.role, l.filler, w.concepts) g,
         LATERAL (SELECT v_trail || ARRAY[l.role, l.filler, w.id]) step (trail)
    -- A cycle of contexts is an endless trail. Proofs rarely go round one more than once.
    WHERE g.head = p_goal.p AND (p_search.breadth IS NULL OR cardinality(array_positions(v_trail, w.id)) < 2)
    UNION ALL
    SELECT 'data value', g.rule_id, reach_goals(g.role, g.rule_id, p_goal.x, v_trail || ARRAY[r.role, r.id, 0])
    FROM rules_from(p_context.concepts, 'data_witness') r, value_gifts(p_kb, r.role, r.detail) g
    WHERE g.head = p_goal.p;

    IF v_news ->> 0 = 'tell' THEN
        RETURN QUERY
        SELECT 'nominal', NULL::bigint, CASE WHEN v_trusting THEN ARRAY[reach_goal(l.role, p_goal.x, step.trail)]
                                             ELSE type_goals(ARRAY[r.premise, (v_news -> 2)::bigint],
                                                             p_goal.x, step.trail) END
        FROM links_from(p_context.id) l, context_by_id(l.witness_id) w, rules_from(w.concepts, 'nominal') r,
             LATERAL (SELECT v_trail || ARRAY[l.role, l.filler, w.id]) step (trail)
        WHERE r.target = (v_news -> 1)::bigint AND (v_news -> 2)::bigint = ANY (w.concepts) AND l.filler <> itself();
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION type_inferences(p_kb kb, p_goal goal, p_search search) RETURNS SETOF inference
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_context context;
    v_node node;
BEGIN
    IF NOT has_any(p_goal.trail) THEN
        RETURN QUERY SELECT * FROM assertion_of(ROW(p_goal.p, p_goal.x, 0), p_search);
        IF FOUND THEN
            RETURN;
        END IF;
        SELECT canonical.* INTO v_node
        FROM node_by_id(p_goal.x) n, node_by_id(coalesce(n.canonical_id, n.id)) canonical;
        SELECT * INTO v_context FROM context_by_id(v_node.context_id);
        IF p_goal.p = ANY (v_node.given) THEN
            RETURN QUERY SELECT * FROM outside_inferences(p_kb, p_goal, v_node.id, p_search);
        END IF;
        IF has_equality(p_kb) THEN
            RETURN QUERY
            SELECT 'equality', NULL::bigint, ARRAY[type_goal(p_goal.p, n.y), same_goal(n.y, p_goal.x)]
            FROM equals_next_to(p_goal.x) n;
        END IF;
    ELSE
        SELECT * INTO v_context FROM context_by_id(from_end(p_goal, 1));
        IF cardinality(p_goal.trail) = 1 AND p_goal.p = ANY (v_context.seed) THEN
            RETURN NEXT ROW('assumption', NULL, '{}')::inference;
            RETURN;
        ELSIF p_goal.p = from_end(p_goal, 2) THEN
            RETURN NEXT ROW('filler', NULL, ARRAY[reach_goal(from_end(p_goal, 3), p_goal.x, p_goal.trail)])::inference;
        ELSIF cardinality(p_goal.trail) > 1 THEN
            RETURN QUERY
            SELECT 'existential', r.id,
                   ARRAY[reach_goal(-r.role, p_goal.x, p_goal.trail),
                         type_goal(r.premise, p_goal.x, parent_trail(p_goal))]
            FROM context_by_id(from_end(p_goal, 4)) parent, offers(p_kb, -from_end(p_goal, 3), parent.concepts) r
            WHERE r.head = p_goal.p;
        END IF;
    END IF;
    RETURN QUERY SELECT * FROM local_inferences(p_goal, v_context);
    IF p_search.breadth = quick_breadth() AND (FOUND OR p_goal.p = ANY (v_node.given)) THEN
        RETURN;
    ELSIF p_goal.p = nothing() OR p_kb.kinds && '{nominal,global}'
       OR EXISTS (SELECT FROM rule WHERE head = p_goal.p AND kind IN ('existential', 'data_test', 'self_test')) THEN
        RETURN QUERY SELECT * FROM witness_inferences(p_kb, p_goal, v_context, p_search);
    END IF;
END
$$;

-- A step to a data value has the id of its rule as its filler, and no context.
CREATE OR REPLACE FUNCTION reach_inferences(p_goal goal) RETURNS SETOF inference LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_role bigint := from_end(p_goal, 3);
    v_filler bigint := from_end(p_goal, 2);
BEGIN
    RETURN QUERY
    SELECT 'must have', r.id, ARRAY[type_goal(r.premise, p_goal.x, parent_trail(p_goal))]
    FROM context_by_id(from_end(p_goal, 4)) parent, all_rules_from(parent.concepts) r
    WHERE p_goal.p = v_role AND CASE WHEN from_end(p_goal, 1) = 0 THEN r.id = v_filler
                                     WHEN v_filler = itself() THEN r.kind = 'self' AND abs(r.role) = abs(v_role)
                                     ELSE r.kind IN ('witness', 'value') AND r.role = v_role AND r.head = v_filler END
    UNION ALL
    SELECT 'subproperty', r.id, ARRAY[reach_goal(r.role, p_goal.x, p_goal.trail)]
    FROM rules_into(p_goal.p, 'subproperty') r
    WHERE p_goal.p <> v_role AND is_sub_role(v_role, r.role);
END
$$;
