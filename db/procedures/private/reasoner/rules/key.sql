-- key:   A(x)   A(y)   x and y share a value of each of P1 … Pn   HasKey(A, P1 … Pn)
--        ───────────────────────────────────────────────────────────────────────────
--                                         x = y
--
-- There is one rule for each of P1 … Pn, so that a link finds it. On deletion, the group of x itself is in doubt.

-- The canonical nodes that share a value of the role with x, x included.
CREATE OR REPLACE FUNCTION sharers(p_role bigint, p_x bigint) RETURNS TABLE (id bigint) LANGUAGE sql STABLE AS $$
    SELECT back.y FROM successors(p_role, p_x) e, equal_terms(e.y) t, successors(-p_role, t.id) back
$$;

CREATE OR REPLACE FUNCTION has_name(p_canonical bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM names_of(p_canonical) name, individual_by_id(name.id) i WHERE NOT is_blank(i.iri));
END
$$;

-- Forwards. One partner is enough: the merged node is looked at again.
CREATE OR REPLACE FUNCTION key_partner(p_rule rule, p_x bigint) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_rarest bigint := p_rule.body_roles[1];
BEGIN
    IF cardinality(p_rule.body_roles) > 1 THEN
        SELECT a_role INTO v_rarest
        FROM unnest(p_rule.body_roles) a_role
        ORDER BY (SELECT count(*) FROM (SELECT FROM sharers(a_role, p_x) LIMIT 200) some_sharers)
        LIMIT 1;
    END IF;
    RETURN (
        SELECT other.id
        FROM sharers(v_rarest, p_x) other, context_of(other.id) c
        WHERE other.id <> p_x AND p_rule.premise = ANY (c.concepts) AND has_name(other.id) AND has_name(p_x)
          AND NOT EXISTS (
              SELECT FROM unnest(p_rule.body_roles) a_role
              WHERE NOT EXISTS (
                  SELECT FROM successors(a_role, p_x) e, equal_terms(e.y) t, connections(a_role, other.id, t.id)))
        LIMIT 1);
END
$$;

-- Among writers: what to claim. Two individuals that the rule makes equal have one of these in common.
CREATE OR REPLACE FUNCTION key_tuples(p_rule rule, p_x bigint) RETURNS TABLE (tuple text) LANGUAGE sql STABLE AS $$
    WITH RECURSIVE begun (length, tuple) AS (
        SELECT 0, 'key ' || (p_rule).axiom_id
        UNION ALL
        SELECT length + 1, tuple || ' ' || coalesce((SELECT value_digest::text FROM literal_by_id(e.y)), e.y::text)
        FROM begun, successors((p_rule).body_roles[length + 1], p_x) e
    )
    SELECT tuple FROM begun WHERE length = cardinality((p_rule).body_roles)
$$;

-- In a proof.
CREATE OR REPLACE FUNCTION key_inference(p_rule rule, p_merge equality) RETURNS inference
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN ROW('key'::text, p_rule.id, ARRAY[type_goal(p_rule.premise, p_merge.x), type_goal(p_rule.premise, p_merge.y)]
        || ARRAY(SELECT ROW('shared', a_role, p_merge.x, p_merge.y, '{}', NULL)::goal
            FROM unnest(p_rule.body_roles) a_role));
END
$$;

CREATE OR REPLACE FUNCTION shared_value_inferences(p_goal goal) RETURNS SETOF inference LANGUAGE sql STABLE AS $$
    SELECT 'key', NULL::bigint,
           ARRAY[link_goal((p_goal).p, (p_goal).x, name.id),
                 link_goal((p_goal).p, (p_goal).y, CASE WHEN t.id = e.y THEN name.id ELSE t.id END)]
    FROM canonical_of((p_goal).x) c, successors((p_goal).p, c.id) e, equal_terms(e.y) t, names_of(e.y) name
    WHERE EXISTS (SELECT FROM connections((p_goal).p, c.id, t.id))
$$;
