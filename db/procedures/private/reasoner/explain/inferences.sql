-- For each kind of goal, the inferences that conclude it from premises that hold. Some may be circular: the
-- search sorts that out. Goals speak of names, not of canonical nodes, so that each use of an equality shows.

CREATE OR REPLACE FUNCTION assertion_of(p_fact fact, p_search search) RETURNS SETOF inference LANGUAGE sql STABLE AS $$
    SELECT CASE source_id WHEN supposed_source() THEN 'assumption' ELSE 'asserted' END, NULL::bigint, '{}'::goal[]
    FROM assertions_of((p_fact).predicate, (p_fact).subject, (p_fact).object)
    WHERE p_fact IS DISTINCT FROM (p_search).without_fact
    LIMIT 1
$$;

-- What a named individual has through its links, and from axioms about it.
CREATE OR REPLACE FUNCTION outside_inferences(p_kb kb, p_goal goal, p_canonical bigint, p_search search)
RETURNS SETOF inference LANGUAGE plpgsql STABLE AS $$
BEGIN
    -- Apart from the rest, since every branch of a plan costs time to set up.
    RETURN QUERY SELECT * FROM existential_inferences(p_kb, p_goal, p_canonical, p_search) LIMIT p_search.breadth;
    IF has_rules_that(p_kb, 'is_rare_support') AND (FOUND AND p_search.breadth = quick_breadth()) IS NOT TRUE THEN
        RETURN QUERY
        SELECT * FROM data_test_inferences(p_kb, p_goal, p_canonical)
        UNION ALL SELECT * FROM self_test_inferences(p_kb, p_goal, p_canonical)
        UNION ALL SELECT * FROM member_inferences(p_kb, p_goal)
        UNION ALL SELECT * FROM tell_inferences(p_kb, p_goal, p_canonical)
        LIMIT p_search.breadth;
    END IF;

    IF has_clauses(p_kb) THEN
        RETURN QUERY SELECT * FROM clause_inferences(p_kb, p_goal, p_canonical, NULL, p_search);
    END IF;
    IF p_goal.p = nothing() THEN
        RETURN QUERY
        (SELECT * FROM disjoint_roles_inferences(p_kb, p_goal, p_canonical) LIMIT p_search.breadth)
        UNION ALL SELECT * FROM at_most_one_value_inferences(p_goal, p_canonical);
    END IF;
END
$$;

-- What the subject has because of an unnamed individual or value that it must have.
CREATE OR REPLACE FUNCTION unnamed_inferences(p_kb kb, p_goal goal, p_context context, p_search search)
RETURNS SETOF inference LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_trail bigint[] := CASE WHEN has_any(p_goal.trail) THEN p_goal.trail ELSE ARRAY[p_context.id] END;
BEGIN
    RETURN QUERY
    SELECT * FROM witness_inferences(p_kb, p_goal, p_context, v_trail, p_search)
    UNION ALL SELECT * FROM data_witness_inferences(p_kb, p_goal, p_context, v_trail);
    IF 'nominal' = ANY (p_kb.kinds) AND is_tell_helper(p_goal.p) THEN
        RETURN QUERY SELECT * FROM tell_helper_inferences(p_goal, p_context, v_trail, p_search);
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
            RETURN QUERY SELECT * FROM existential_inferences_from_parent(p_kb, p_goal);
        END IF;
    END IF;
    RETURN QUERY SELECT * FROM subclass_inferences(p_goal, v_context);
    IF p_search.breadth = quick_breadth() AND (FOUND OR p_goal.p = ANY (v_node.given)) THEN
        RETURN;
    ELSIF p_goal.p = nothing() OR contexts_read_facts(p_kb)
       OR EXISTS (SELECT FROM rule WHERE head = p_goal.p AND kind = ANY (kinds_that('tests_a_link'))) THEN
        RETURN QUERY SELECT * FROM unnamed_inferences(p_kb, p_goal, v_context, p_search);
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION link_inferences(p_kb kb, p_goal goal, p_search search) RETURNS SETOF inference
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_x bigint := p_goal.x;
    v_y bigint := p_goal.y;
BEGIN
    RETURN QUERY SELECT * FROM assertion_of(ROW(p_goal.p, p_goal.x, p_goal.y), p_search);
    IF FOUND THEN
        RETURN;
    END IF;
    IF has_equality(p_kb) THEN
        SELECT x.id, y.id INTO v_x, v_y FROM canonical_of(v_x) x, canonical_of(v_y) y;
        RETURN QUERY
        -- Straight to an assertion under other names, so that a large group is not searched pair by pair.
        (SELECT 'equality', NULL::bigint,
                ARRAY[link_goal(a.predicate, a.subject, a.object),
                      same_goal(a.subject, p_goal.x), same_goal(a.object, p_goal.y)]
         FROM names_of(v_x) name, assertions_about(p_goal.p, name.id) a, canonical_of(a.object) y
         WHERE y.id = v_y AND (a.subject, a.object) <> (p_goal.x, p_goal.y)
         LIMIT p_search.breadth)
        UNION ALL
        SELECT 'equality', NULL, ARRAY[link_goal(e.role, n.y, e.y), same_goal(n.y, e.x)]
        FROM both_ways(p_goal.p, p_goal.x, p_goal.y, false) e, equals_next_to(e.x) n
        WHERE EXISTS (SELECT FROM edges_between(p_goal.p, v_x, v_y) WHERE NOT asserted);
    END IF;

    RETURN QUERY SELECT * FROM subproperty_inferences(p_goal, v_x, v_y);
    IF has_clauses(p_kb) THEN
        RETURN QUERY SELECT * FROM clause_inferences(p_kb, p_goal, v_x, v_y, p_search);
    END IF;
    IF 'chain' = ANY (p_kb.kinds) OR has_rules_that(p_kb, 'links_its_subject') THEN
        RETURN QUERY
        SELECT * FROM chain_inferences(p_goal, v_x, v_y, p_search)
        UNION ALL SELECT * FROM value_inferences(p_kb, p_goal, v_x, v_y)
        LIMIT p_search.breadth;
    END IF;
END
$$;

-- The first name on the way from p_from to p_to in their group's spanning tree.
CREATE OR REPLACE FUNCTION step_towards(p_from bigint, p_to bigint) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (
        WITH RECURSIVE walk (id, previous) AS (
            SELECT p_to, 0::bigint
            UNION ALL
            SELECT n.y, w.id FROM walk w, equals_next_to(w.id) n WHERE n.y <> w.previous
        )
        SELECT previous FROM walk WHERE id = p_from LIMIT 1);
END
$$;

CREATE OR REPLACE FUNCTION same_inferences(p_goal goal) RETURNS SETOF inference LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_found record;
    v_next bigint;
BEGIN
    FOR v_found IN
        SELECT e, r FROM equality e, rule_by_id(e.rule_id) r
        WHERE e.x = ANY (ARRAY[p_goal.x, p_goal.y]) AND e.y = ANY (ARRAY[p_goal.x, p_goal.y])
    LOOP
        RETURN NEXT CASE (v_found.r).kind
            WHEN 'same' THEN ROW('asserted', (v_found.r).id, '{}')::inference
            WHEN 'nominal' THEN nominal_inference(v_found.r, v_found.e)
            WHEN 'key' THEN key_inference(v_found.r, v_found.e)
            WHEN 'at_most_one' THEN at_most_one_inference(v_found.r, v_found.e) END;
    END LOOP;
    IF NOT FOUND THEN
        v_next := step_towards(p_goal.x, p_goal.y);
        RETURN QUERY
            SELECT 'equality', NULL::bigint, ARRAY[same_goal(p_goal.x, v_next), same_goal(v_next, p_goal.y)]
            WHERE v_next IS NOT NULL;
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION inferences(p_kb kb, p_goal goal, p_search search) RETURNS SETOF inference
LANGUAGE plpgsql STABLE AS $$
BEGIN
    CASE p_goal.kind
    WHEN 'type' THEN
        RETURN QUERY SELECT * FROM type_inferences(p_kb, p_goal, p_search);
    WHEN 'link' THEN
        RETURN QUERY SELECT * FROM link_inferences(p_kb, p_goal, p_search);
    WHEN 'reach' THEN
        RETURN QUERY
        SELECT * FROM must_have_inferences(p_goal, from_end(p_goal, 3), from_end(p_goal, 2))
        UNION ALL SELECT * FROM subrole_inferences(p_goal, from_end(p_goal, 3));
    WHEN 'same' THEN
        -- Only one reason for each equality is kept.
        IF is_trusting(p_search) THEN
            RETURN NEXT ROW('equality', NULL, '{}')::inference;
        END IF;
        RETURN QUERY SELECT * FROM same_inferences(p_goal);
    WHEN 'shared' THEN
        RETURN QUERY SELECT * FROM shared_value_inferences(p_goal) LIMIT p_search.breadth;
    WHEN 'condition' THEN
        RETURN NEXT condition_inference(p_goal);
    WHEN 'subrole' THEN
        RETURN QUERY SELECT * FROM subrole_inferences(p_goal, p_goal.x);
    END CASE;
END
$$;
