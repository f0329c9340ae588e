-- Makes the contexts of single concepts. Where those are many, parents go first, and each concept starts from what its
-- parents have found.

CREATE OR REPLACE FUNCTION add_roots_below_parents(p_kb kb, p_concepts bigint[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_everything bigint[] := close_locally('{}', root_seed(p_kb.id, p_kb.id));
    v_created shift[];
BEGIN
    WITH created AS (
        INSERT INTO context (kb_id, root, seed, concepts)
        SELECT p_kb.id, own, root_seed(p_kb.id, own),
               CASE WHEN s.unclosed IS NULL AND 'conjunction' <> ALL (p_kb.kinds) THEN s.closed
                    ELSE close_locally(s.closed, s.unclosed) END
        FROM unnest(p_concepts) own, LATERAL (
            SELECT array_agg(DISTINCT concept) FILTER (WHERE is_closed), array_agg(concept) FILTER (WHERE NOT is_closed)
            FROM (SELECT unnest(v_everything || own), true
                  UNION ALL
                  SELECT unnest(coalesce(parent.concepts, ARRAY[r.head])), parent.id IS NOT NULL
                  FROM (SELECT head FROM rule WHERE premise = own AND kind = 'subclass' OFFSET 0) r
                  LEFT JOIN LATERAL context_by_root(r.head) parent ON true) inherited (concept, is_closed)
        ) s (closed, unclosed)
        -- An earlier level may have needed it as a witness.
        WHERE NOT EXISTS (SELECT FROM context_by_root(own))
        RETURNING id, concepts
    )
    SELECT array_agg(ROW(ARRAY[id], concepts)::shift) INTO v_created FROM created
    WHERE has_rules_that(p_kb, 'needs_successor');
    PERFORM count(*) FROM saturate_contexts(p_kb, v_created);
END
$$;

CREATE OR REPLACE FUNCTION ensure_roots(p_kb kb, p_concepts bigint[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    c_few CONSTANT integer := 20;
    -- Each level reads all that are left. So what is deeper than this, or below a cycle, is made at once.
    c_levels CONSTANT integer := 60;
    v_left bigint[];
    v_level bigint[];
    v_subs bigint[];
    v_supers bigint[];
    v_in_bulk boolean;
BEGIN
    v_left := ARRAY(
        SELECT DISTINCT own FROM unnest(p_concepts) own WHERE NOT EXISTS (SELECT FROM context_by_root(own)));
    IF cardinality(v_left) <= c_few THEN
        PERFORM ensure_contexts(p_kb, ARRAY(SELECT ROW(root_seed(p_kb.id, own))::concept_set FROM unnest(v_left) own));
        RETURN;
    END IF;

    v_in_bulk := begin_bulk(cardinality(v_left));
    SELECT array_agg(own), array_agg(r.head) INTO v_subs, v_supers
    FROM unnest(v_left) own, LATERAL (SELECT head FROM rule WHERE premise = own AND kind = 'subclass' OFFSET 0) r;
    FOR v_depth IN 1 .. c_levels LOOP
        SELECT array_agg(sub), array_agg(super) INTO v_subs, v_supers FROM unnest(v_subs, v_supers) waiting (sub, super)
        WHERE (super IN (SELECT unnest(v_left))) IS TRUE;
        v_level := ARRAY(SELECT own FROM unnest(v_left) own WHERE (own IN (SELECT unnest(v_subs))) IS NOT TRUE);
        EXIT WHEN NOT has_any(v_level);
        PERFORM add_roots_below_parents(p_kb, v_level);
        v_left := ARRAY(SELECT DISTINCT unnest(v_subs));
    END LOOP;
    PERFORM add_roots_below_parents(p_kb, v_left);
    PERFORM end_bulk(v_in_bulk);
END
$$;
