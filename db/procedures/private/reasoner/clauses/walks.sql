-- The premises of a clause need not meet at one individual, but most hang together by links. So each atom has a walk
-- along those links to the *pivot*, the subject of the head. A writer claims the nodes on its way there. Of two writers
-- who each change a premise of one match, one then waits for the other, and sees both changes.
--
-- A walk starts at one `end` of the atom, and follows `roles`. It claims the start, or the far end, only if links of
-- the clause meet there: a class and a link already meet under the lock of the node (see facts/locks.sql).

-- p_routes has the steps from each variable that is known to the pivot, as [role, variable].
CREATE OR REPLACE FUNCTION routed_atoms(p_conditions jsonb[], p_routes jsonb, p_is_nested boolean)
RETURNS TABLE (place integer, atom jsonb, is_watched boolean, near integer, route jsonb) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_more jsonb;
BEGIN
    LOOP
        SELECT jsonb_object_agg(step.origin, jsonb_build_array(ARRAY[to_jsonb(step.role), to_jsonb(step.next)])
                                             || (p_routes -> step.next))
        INTO v_more
        FROM unnest(p_conditions) c, variable_name(c #> '{terms,0}') subject, variable_name(c #> '{terms,1}') object,
             LATERAL (VALUES (subject, (c ->> 'id')::bigint, object), (object, -(c ->> 'id')::bigint, subject)
             ) step (origin, role, next)
        WHERE c ->> 'is' = 'link' AND p_routes ? step.next AND NOT p_routes ? step.origin;
        EXIT WHEN v_more IS NULL;
        p_routes := p_routes || v_more;
    END LOOP;
    RETURN QUERY
    SELECT c.place::integer, c.one, p_is_nested, nearest.*
    FROM unnest(p_conditions) WITH ORDINALITY AS c (one, place)
    LEFT JOIN LATERAL (
        SELECT t.place::integer, p_routes -> variable_name(t.term)
        FROM jsonb_array_elements(c.one -> 'terms') WITH ORDINALITY AS t (term, place)
        WHERE p_routes ? variable_name(t.term)
        ORDER BY jsonb_array_length(p_routes -> variable_name(t.term)), t.place LIMIT 1) nearest ON true
    WHERE is_atom(c.one) OR (p_is_nested AND c.one ->> 'is' = 'same')
    UNION ALL
    SELECT r.* FROM unnest(p_conditions) c, routed_atoms(listed(c -> 'body'), p_routes, true) r WHERE c ? 'body';
END
$$;

-- `walk` is NULL for an atom that does not hang on the pivot. Then all writers of the clause take turns. Where it has
-- only one atom, none needs to wait.
CREATE OR REPLACE FUNCTION clause_walks(p_clause jsonb)
RETURNS TABLE (place integer, atom jsonb, is_watched boolean, walk jsonb, locking text) LANGUAGE plpgsql STABLE AS $$
#variable_conflict use_column
DECLARE
    v_pivot text := variable_name(p_clause #> '{head,terms,0}');
BEGIN
    RETURN QUERY
    WITH routed AS MATERIALIZED (
        SELECT *, variable_name(atom -> 'terms' -> (near - 1)) AS start,
               CASE WHEN atom ->> 'is' = 'link' THEN variable_name(atom -> 'terms' -> (2 - near)) END AS far
        FROM routed_atoms(listed(p_clause -> 'body'), jsonb_build_object(coalesce(v_pivot, ''), '[]'::jsonb), false)
    ), meeting (names) AS (
        SELECT v_pivot || array_agg(start) FROM routed WHERE atom ->> 'is' <> 'class'
    )
    SELECT place, atom, is_watched,
           CASE WHEN near IS NOT NULL THEN jsonb_build_object(
               'end', near, 'roles', jsonb_path_query_array(route, '$[*][0]'),
               'claims_start', start = ANY (names), 'claims_far', (far = ANY (names)) IS TRUE) END,
           CASE WHEN count(*) OVER () = 1 AND NOT is_watched THEN 'none'
                WHEN count(*) OVER () = count(near) OVER () THEN 'walk' ELSE 'clause' END
    FROM routed, meeting;
END
$$;

-- Takes the claims for a change of these facts, which match the atom of p_rule. Returns the pivots that it can bear
-- on, or NULL for any.
CREATE OR REPLACE FUNCTION walk_to_pivots(p_kb kb, p_rule rule, p_xs bigint[], p_ys bigint[]) RETURNS bigint[]
LANGUAGE plpgsql AS $$
DECLARE
    v_walk jsonb := p_rule.plan -> 'walk';
    v_claims boolean := p_rule.plan ->> 'locking' = 'walk' AND NOT p_kb.is_whole;
    v_nodes bigint[] := CASE WHEN v_walk ->> 'end' = '1' THEN p_xs ELSE p_ys END;
    v_claimed bigint[] := CASE WHEN (v_walk ->> 'claims_start')::boolean THEN v_nodes END
        || CASE WHEN NOT (v_walk ->> 'claims_far')::boolean THEN NULL
                WHEN v_walk ->> 'end' = '1' THEN p_ys ELSE p_xs END;
BEGIN
    IF p_rule.plan ->> 'locking' = 'clause' THEN
        PERFORM claim(p_kb, ARRAY['rule ' || p_rule.axiom_id]);
    END IF;
    IF v_walk IS NULL THEN
        RETURN NULL;
    END IF;
    FOR v_step IN 0 .. jsonb_array_length(v_walk -> 'roles') LOOP
        IF v_step > 0 THEN
            v_nodes := ARRAY(SELECT DISTINCT e.y FROM unnest(v_nodes) node,
                             successors((v_walk -> 'roles' ->> (v_step - 1))::bigint, node) e);
            v_claimed := v_nodes;
        END IF;
        IF v_claims THEN
            PERFORM claim(p_kb, ARRAY(SELECT 'rules at ' || node FROM unnest(v_claimed) node));
        END IF;
    END LOOP;
    RETURN v_nodes;
END
$$;
