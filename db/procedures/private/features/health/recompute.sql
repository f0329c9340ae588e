-- Works the whole working state out again from the axioms and assertions, and compares.

-- Facts are reasoned over in batches of about this size, which bounds the memory that a load needs.
CREATE OR REPLACE FUNCTION batch_size() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 100000;

CREATE OR REPLACE FUNCTION recompute(p_kb kb) RETURNS kb LANGUAGE plpgsql AS $$
DECLARE
    v_batch record;
    v_suspected touch[];
BEGIN
    PERFORM clear_working_state(p_kb);
    v_suspected := suspicions(change_axioms(reopen(p_kb), '{}',
        ARRAY(SELECT id FROM axiom WHERE kb_id = p_kb.id ORDER BY id),
        ARRAY(SELECT id FROM entity WHERE kb_id = p_kb.id AND kind IN ('class', 'object_property', 'data_property')),
        '{}'));
    p_kb := reopen(p_kb);

    FOR v_batch IN
        SELECT array_agg(id) AS ids
        FROM (SELECT id, row_number() OVER () / batch_size() AS number FROM individual WHERE kb_id = p_kb.id) i
        GROUP BY number
    LOOP
        v_suspected := v_suspected || suspicions(extend_facts(p_kb, '{}', v_batch.ids));
    END LOOP;
    FOR v_batch IN
        SELECT array_agg(ROW(predicate, subject, object)::fact) AS facts
        FROM (SELECT a.*, row_number() OVER (ORDER BY a.subject) / batch_size() AS number
              FROM entity e,
                   LATERAL (SELECT DISTINCT predicate, subject, object FROM assertion WHERE predicate = e.id) a
              WHERE e.kb_id = p_kb.id) a
        GROUP BY number
    LOOP
        v_suspected := v_suspected || suspicions(extend_facts(p_kb, v_batch.facts, '{}'));
    END LOOP;
    PERFORM settled(p_kb, v_suspected, p_all => true);
    RETURN p_kb;
END
$$;

-- Every row that the tables should hold, with echoes still flagged as inferred.
CREATE OR REPLACE FUNCTION expected_rows(p_kb kb) RETURNS SETOF fact_row LANGUAGE plpgsql AS $$
DECLARE
    v_batch record;
BEGIN
    FOR v_batch IN
        SELECT array_agg(id) AS ids
        FROM (SELECT id, row_number() OVER () / batch_size() AS number FROM individual WHERE kb_id = p_kb.id) i
        GROUP BY number
    LOOP
        RETURN QUERY
        SELECT class, s.node, 0::bigint, class = ANY (s.stated), class = ANY (s.inferred)
        FROM unnest(class_states(p_kb, v_batch.ids)) s,
             LATERAL (SELECT DISTINCT unnest(s.stated || s.inferred)) c (class);
    END LOOP;
    FOR v_batch IN SELECT id FROM entity WHERE kb_id = p_kb.id AND kind IN ('object_property', 'data_property') LOOP
        RETURN QUERY
        SELECT * FROM unnest(property_rows(p_kb, ARRAY(
            SELECT DISTINCT ROW(v_batch.id, x.id, y.id)::fact
            FROM sub_roles(v_batch.id) s, edges_with(s.role) e, names_of(e.x) x, names_of(e.y) y)));
    END LOOP;
END
$$;

-- The rows that differ, each as it should be and as it is.
CREATE OR REPLACE FUNCTION row_differences(p_kb kb) RETURNS TABLE (expected fact_row, stored fact_row)
LANGUAGE plpgsql AS $$
BEGIN
    RETURN QUERY
    SELECT ROW(predicate, subject, object, bool_or(asserted AND due), bool_or(inferred AND due))::fact_row,
           CASE WHEN NOT bool_and(due)
                THEN ROW(predicate, subject, object,
                         bool_or(asserted AND NOT due), bool_or(inferred AND NOT due))::fact_row END
    FROM (SELECT *, true AS due FROM expected_rows(p_kb) UNION ALL SELECT *, false FROM stored_rows(p_kb)) r
    GROUP BY predicate, subject, object
    HAVING count(*) <> 2 OR bool_and(asserted) <> bool_or(asserted) OR bool_and(inferred) <> bool_or(inferred);
END
$$;

-- What later changes and the readers rely on.
CREATE OR REPLACE FUNCTION working_state(p_kb kb) RETURNS SETOF goal LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT 'type'::goal_kind, concept, 0::bigint, c.root, '{}'::bigint[], NULL::text
    FROM basic_contexts(p_kb.id) c, unnest(c.concepts) concept
    WHERE is_named(p_kb.id, concept) OR concept = nothing()
    UNION ALL
    SELECT 'subrole', super, sub, 0, '{}', NULL FROM role_inclusion
    WHERE kb_id = p_kb.id AND NOT is_helper(sub) AND NOT is_helper(super)
    UNION ALL
    SELECT 'type', concept, i.id, 0, '{}', NULL FROM individual i, context_of(i.id) c, unnest(c.concepts) concept
    -- Different helpers can tell the same, so only what they tell is compared.
    WHERE i.kb_id = p_kb.id AND NOT ('nominal' = ANY (p_kb.kinds) AND is_tell_helper(concept))
    UNION ALL
    SELECT 'same', 0, n.canonical_id, n.id, '{}', NULL FROM individual i, node_by_id(i.id) n
    WHERE i.kb_id = p_kb.id AND n.canonical_id <> n.id
    UNION ALL
    SELECT DISTINCT 'link'::goal_kind, e.role, e.x, e.y, '{}'::bigint[], NULL
    FROM unnest(roles_of(p_kb.id)) a_role, edges_with(a_role) e;
END
$$;

CREATE OR REPLACE FUNCTION recomputed_state(p_kb kb) RETURNS SETOF goal LANGUAGE plpgsql AS $$
BEGIN
    p_kb := recompute(p_kb);
    RETURN QUERY SELECT * FROM working_state(p_kb);
END
$$;

CREATE OR REPLACE FUNCTION flag_words(p_row fact_row) RETURNS text LANGUAGE sql STABLE
RETURN coalesce(
    nullif(concat_ws(' and ', CASE WHEN (p_row).asserted THEN 'asserted' END,
                     CASE WHEN (p_row).inferred THEN 'inferred' END), ''),
    'neither');

-- Recomputes, so the caller must roll back.
CREATE OR REPLACE FUNCTION differences(p_kb kb, OUT facts text[], OUT problems text[]) LANGUAGE plpgsql AS $$
DECLARE
    v_stale goal[];
    v_due boolean[];
BEGIN
    -- The stable function reads this statement's snapshot, so it sees the state from before the recomputation.
    SELECT array_agg(ROW(kind, p, x, y, trail, NULL)::goal), array_agg(due) INTO v_stale, v_due
    FROM (SELECT kind, p, x, y, trail, bool_or(due) AS due
          FROM (SELECT *, false AS due FROM working_state(p_kb)
                UNION ALL SELECT *, true FROM recomputed_state(p_kb)) either
          GROUP BY 1, 2, 3, 4, 5 HAVING count(*) = 1) differing;
    p_kb := reopen(p_kb);

    SELECT array_agg(fact ORDER BY fact), array_agg(problem ORDER BY fact) INTO facts, problems
    FROM (
        SELECT relation, 'the table is missing' FROM fact_tables(p_kb) WHERE to_regclass(relation) IS NULL
        UNION ALL
        SELECT coalesce(fact_text(p_kb, (expected).predicate, (expected).subject, (expected).object),
                        format('a row of %s about no known individual or value',
                               entity_text(p_kb, (expected).predicate))),
               CASE WHEN stored IS NULL THEN 'missing: it should be stored as ' || flag_words(expected)
                    WHEN flag_words(expected) = 'neither'
                        THEN 'stale: it is stored as ' || flag_words(stored) || ', but does not hold'
                    ELSE format('wrong flags: it is stored as %s, but is %s',
                                flag_words(stored), flag_words(expected)) END
        FROM row_differences(p_kb)
        -- An asserted fact that follows only from itself may have either value of `inferred`.
        WHERE CASE WHEN (expected).asserted AND (stored).asserted AND (expected).inferred
                   THEN follows_without_itself(
                       p_kb, ROW((expected).predicate, (expected).subject, (expected).object))
                   ELSE true END
        UNION ALL
        SELECT coalesce(goal_text(p_kb, CASE WHEN g.kind = 'type' AND g.x = 0 THEN class_goal(g.p, g.y)
                                             WHEN g.kind = 'link' THEN link_goal(g.p, g.x, g.y)
                                             ELSE ROW(g.kind, g.p, g.x, g.y, g.trail, NULL)::goal END),
                        'an unknown statement'),
               CASE WHEN g.due THEN 'missing from the reasoner''s working state'
                    ELSE 'stale in the reasoner''s working state' END
        FROM unnest(v_stale, v_due) g (kind, p, x, y, trail, words, due)
    ) difference (fact, problem);
END
$$;
