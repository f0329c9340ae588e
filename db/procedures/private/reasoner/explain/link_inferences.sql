-- The inferences that conclude a link or an equality between two names.

-- The single steps of a transitive role are links of that role.
CREATE OR REPLACE FUNCTION spoken_role(p_role bigint) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_meaning jsonb := CASE WHEN is_helper(p_role) THEN helper_meaning(p_role) END;
BEGIN
    RETURN CASE WHEN v_meaning ->> 0 = 'steps' THEN (v_meaning -> 1)::bigint * CASE WHEN p_role > 0 THEN 1 ELSE -1 END
                ELSE p_role END;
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

    RETURN QUERY
    SELECT 'subproperty', r.id, ARRAY[link_goal(r.role, p_goal.x, p_goal.y)]
    FROM rules_into(p_goal.p, 'subproperty') r
    WHERE EXISTS (SELECT FROM connections(r.role, v_x, v_y));
    IF p_kb.kinds && '{chain,value,self}' THEN
        RETURN QUERY
        SELECT r.kind::text, r.id, CASE
            WHEN r.kind <> 'chain'
                THEN ARRAY[type_goal(r.premise, ends.own), same_goal(coalesce(r.target, ends.own), ends.far)]
            -- A compiled chain never leaves the link's own ends.
            WHEN is_trusting(p_search) AND r.origin = 'axiom' THEN '{}'
            ELSE ARRAY[link_goal(spoken_role(r.role), p_goal.x, name.id),
                       link_goal(spoken_role(r.second_role), name.id, p_goal.y)] END
        FROM edge_supports(p_kb, p_goal.p, v_x, v_y) s, rule_by_id(s.rule_id) r, names_of(s.via) name,
             LATERAL (SELECT CASE WHEN r.role > 0 THEN p_goal.x ELSE p_goal.y END,
                             CASE WHEN r.role > 0 THEN p_goal.y ELSE p_goal.x END) ends (own, far)
        WHERE r.kind = 'chain' OR name.id = ends.own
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
    v_next bigint;
BEGIN
    RETURN QUERY
    SELECT CASE r.kind WHEN 'same' THEN 'asserted' ELSE replace(r.kind::text, '_', ' ') END, r.id, CASE r.kind
        WHEN 'same' THEN '{}'
        WHEN 'nominal' THEN ARRAY[type_goal(r.premise, e.x)]
        WHEN 'key' THEN ARRAY[type_goal(r.premise, e.x), type_goal(r.premise, e.y)]
                        || ARRAY(SELECT ROW('shared', a_role, e.x, e.y, '{}')::goal FROM unnest(r.body) a_role)
        ELSE ARRAY[type_goal(r.premise, e.via), link_goal(r.role, e.via, e.x), type_goal(r.head, e.x),
                   link_goal(r.role, e.via, e.y), type_goal(r.head, e.y)] END
    FROM equality e, rule_by_id(e.rule_id) r
    WHERE e.x = ANY (ARRAY[p_goal.x, p_goal.y]) AND e.y = ANY (ARRAY[p_goal.x, p_goal.y]);
    IF NOT FOUND THEN
        v_next := step_towards(p_goal.x, p_goal.y);
        RETURN QUERY
            SELECT 'equality', NULL::bigint, ARRAY[same_goal(p_goal.x, v_next), same_goal(v_next, p_goal.y)]
            WHERE v_next IS NOT NULL;
    END IF;
END
$$;
