-- Changes how many rows give each pair of values.
--
-- Many writers may have rows that give the same fact. So a count is the sum of its shares, each above zero. A writer
-- changes a share that no other has locked, and adds one if need be. The fact's assertion goes with the last share.

CREATE OR REPLACE FUNCTION own_share() RETURNS bigint LANGUAGE sql STABLE RETURN pg_current_xact_id()::text::bigint;

-- Returns those that have no count yet.
CREATE OR REPLACE FUNCTION count_more(p_tallies row_tally[]) RETURNS row_tally[] LANGUAGE plpgsql AS $$
DECLARE
    v_fresh row_tally[];
BEGIN
    IF NOT EXISTS (SELECT FROM unnest(p_tallies) t, counts_by_digest(t.mapping_id, t.digest) WHERE t.change > 0) THEN
        RETURN ARRAY(SELECT t FROM unnest(p_tallies) t WHERE change > 0);
    END IF;
    WITH chosen AS MATERIALIZED (
        SELECT t AS tally, f.* FROM unnest(p_tallies) t LEFT JOIN LATERAL (
            SELECT * FROM (SELECT mapping_id, digest, subject, object, subject_text, object_text, share FROM mapped_fact
                           WHERE mapping_id = t.mapping_id AND digest = t.digest LIMIT 1 FOR UPDATE SKIP LOCKED) free
            UNION ALL
            -- Whoever takes the last of the other shares must wait for us before it withdraws the fact.
            SELECT mapping_id, digest, f.subject, f.object, subject_text, object_text, own_share()
            FROM counts_by_digest(t.mapping_id, t.digest) f, mapping_by_id(f.mapping_id) m, LATERAL (
                SELECT FROM assertion
                WHERE predicate = m.predicate AND subject = f.subject AND object = f.object
                  AND source_id = mapping_source(m.id)
                FOR KEY SHARE) pinned
            LIMIT 1) f ON true
        WHERE t.change > 0
    ), stored AS (
        INSERT INTO mapped_fact AS kept
        SELECT mapping_id, digest, subject, object, (tally).change, subject_text, object_text, share
        FROM chosen WHERE share IS NOT NULL
        ON CONFLICT (digest, mapping_id, share) DO UPDATE SET row_count = kept.row_count + excluded.row_count
    )
    SELECT array_agg(tally) INTO v_fresh FROM chosen WHERE share IS NULL;
    RETURN v_fresh;
END
$$;

-- Returns the assertions that have lost a share, which may have been their last.
--
-- A row that was never counted may have come unnoticed, or a writer may have had its deletion taken in before its
-- insertion. So what finds no count is noted again, and goes with whatever this transaction takes in later.
CREATE OR REPLACE FUNCTION count_fewer(p_tallies row_tally[]) RETURNS assertion[] LANGUAGE plpgsql AS $$
DECLARE
    v_taken mapped_fact[];
    v_unmatched row_tally[];
    v_gone assertion[] := '{}'::assertion[];
BEGIN
    p_tallies := ARRAY(SELECT t FROM unnest(p_tallies) t WHERE change < 0);
    -- A share for each in every round. It waits only if all are locked, and then they may be gone.
    WHILE has_any(p_tallies) LOOP
        SELECT array_agg(ROW(f.mapping_id, f.digest, f.subject, f.object, f.row_count + t.change, '', NULL,
                             f.share)::mapped_fact) FILTER (WHERE f.share IS NOT NULL),
               array_agg(ROW(t.mapping_id, t.digest, t.subject, t.object,
                             coalesce(f.row_count, 0) + t.change)::row_tally)
                   FILTER (WHERE coalesce(f.row_count + t.change < 0, is_counted)),
               array_agg(t) FILTER (WHERE NOT is_counted AND t.object IS NOT NULL)
        INTO v_taken, p_tallies, v_unmatched
        FROM unnest(p_tallies) t LEFT JOIN LATERAL (
            SELECT * FROM (SELECT * FROM mapped_fact WHERE mapping_id = t.mapping_id AND digest = t.digest
                           ORDER BY row_count DESC LIMIT 1 FOR UPDATE SKIP LOCKED) free
            UNION ALL
            SELECT * FROM (SELECT * FROM mapped_fact WHERE mapping_id = t.mapping_id AND digest = t.digest
                           LIMIT 1 FOR UPDATE) awaited
            LIMIT 1) f ON true,
        LATERAL (SELECT f.share IS NOT NULL
                        OR EXISTS (SELECT FROM counts_by_digest(t.mapping_id, t.digest))) c (is_counted);
        IF v_unmatched IS NOT NULL THEN
            INSERT INTO pending_note (kb_id, batch, mapping_id, subjects, objects, changes)
            SELECT m.kb_id, unmatched_batch(), m.id, array_agg(t.subject), array_agg(t.object), array_agg(t.change)
            FROM unnest(v_unmatched) t, mapping_by_id(t.mapping_id) m WHERE NOT is_in_background(m.kb_id) GROUP BY 1, 3;
        END IF;
        WITH kept AS (
            INSERT INTO mapped_fact SELECT * FROM unnest(v_taken) WHERE row_count > 0
            ON CONFLICT (digest, mapping_id, share) DO UPDATE SET row_count = excluded.row_count
        )
        DELETE FROM mapped_fact WHERE ctid = ANY (ARRAY(
            SELECT (SELECT ctid FROM mapped_fact
                    WHERE digest = t.digest AND mapping_id = t.mapping_id AND share = t.share)
            FROM unnest(v_taken) t WHERE row_count <= 0));
        v_gone := v_gone || ARRAY(
            SELECT ROW(m.predicate, t.subject, t.object, mapping_source(m.id))::assertion
            FROM unnest(v_taken) t, mapping_by_id(t.mapping_id) m WHERE t.row_count <= 0 AND t.subject > 0);
    END LOOP;
    RETURN v_gone;
END
$$;

-- Stops counting these.
CREATE OR REPLACE FUNCTION drop_counts(p_counts mapped_fact[]) RETURNS assertion[] LANGUAGE plpgsql AS $$
BEGIN
    RETURN count_fewer(ARRAY(
        SELECT ROW(mapping_id, digest, NULL, NULL, -sum(row_count))::row_tally FROM unnest(p_counts)
        GROUP BY mapping_id, digest));
END
$$;
