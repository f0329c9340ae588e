-- For each kind of goal, the inferences that conclude it from premises that hold. Some may be circular: the
-- search sorts that out. Goals speak of names, not of canonical nodes, so that each use of an equality shows.

CREATE OR REPLACE FUNCTION inferences(p_kb kb, p_goal goal, p_search search) RETURNS SETOF inference
LANGUAGE plpgsql STABLE AS $$
BEGIN
    CASE p_goal.kind
    WHEN 'type' THEN
        RETURN QUERY SELECT * FROM type_inferences(p_kb, p_goal, p_search);
    WHEN 'link' THEN
        RETURN QUERY SELECT * FROM link_inferences(p_kb, p_goal, p_search);
    WHEN 'reach' THEN
        RETURN QUERY SELECT * FROM reach_inferences(p_goal);
    WHEN 'same' THEN
        -- Only one reason for each equality is kept.
        IF is_trusting(p_search) THEN
            RETURN NEXT ROW('equality', NULL, '{}')::inference;
        END IF;
        RETURN QUERY SELECT * FROM same_inferences(p_goal);
    WHEN 'shared' THEN
        RETURN QUERY
        SELECT 'key', NULL::bigint,
               ARRAY[link_goal(p_goal.p, p_goal.x, name.id),
                     link_goal(p_goal.p, p_goal.y, CASE WHEN t.id = e.y THEN name.id ELSE t.id END)]
        FROM canonical_of(p_goal.x) c, successors(p_goal.p, c.id) e, equal_terms(e.y) t, names_of(e.y) name
        WHERE EXISTS (SELECT FROM connections(p_goal.p, c.id, t.id))
        LIMIT p_search.breadth;
    WHEN 'subrole' THEN
        RETURN QUERY
        SELECT 'subproperty', r.id, ARRAY[subrole_goal(r.role, p_goal.x)]
        FROM rules_into(p_goal.p, 'subproperty') r WHERE is_sub_role(p_goal.x, r.role);
    END CASE;
END
$$;

-- Needs no proof, and is left out of one.
CREATE OR REPLACE FUNCTION is_trivial(p_kb kb, p_goal goal) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN CASE (p_goal).kind WHEN 'type' THEN (p_goal).p = (p_kb).id WHEN 'same' THEN (p_goal).x = (p_goal).y
                          WHEN 'subrole' THEN (p_goal).p = (p_goal).x ELSE false END;
