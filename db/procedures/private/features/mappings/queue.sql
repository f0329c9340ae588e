-- Works off the queue of background timing.
--
-- A transaction that deletes a row notes that after the row's writer has committed. So whole transactions are taken,
-- in the order of their last notes: no change then comes before one that it builds on, in whatever order they commit.
-- A note is deleted in the transaction that applies it, and so is applied exactly once.

-- Followers take turns. They pass the gate before they take a note, since an unmap or a refresh takes notes too.
CREATE OR REPLACE FUNCTION lock_queue(p_kb kb) RETURNS void LANGUAGE sql AS $$
    SELECT pg_advisory_xact_lock(gate_key((p_kb).name, 3));
    SELECT pg_advisory_xact_lock_shared(gate_key((p_kb).name, 0));
$$;

-- The id of the note at which there are so many changes, or of the last note of the first transaction if that is later.
CREATE OR REPLACE FUNCTION end_of_batch(p_kb bigint, p_after bigint, p_changes integer) RETURNS bigint
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_note record;
    v_end bigint;
BEGIN
    FOR v_note IN
        SELECT id, transaction, started, coalesce(cardinality(changes), 1) AS changes FROM queued_note
        WHERE kb_id = p_kb AND id > p_after ORDER BY id
    LOOP
        IF v_end IS NULL THEN
            SELECT id INTO v_end FROM queued_note
            WHERE transaction = v_note.transaction AND started = v_note.started AND kb_id + 0 = p_kb
            ORDER BY id DESC LIMIT 1;
        END IF;
        p_changes := p_changes - v_note.changes;
        EXIT WHEN p_changes < 0;
        v_end := greatest(v_end, v_note.id);
    END LOOP;
    RETURN v_end;
END
$$;

CREATE OR REPLACE FUNCTION take_in_queue(p_kb kb, p_end bigint) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_notes note[];
BEGIN
    -- A scan will see the later transactions in one table, so they all come along.
    IF EXISTS (SELECT FROM queued_note WHERE kb_id = p_kb.id AND id <= p_end AND subjects IS NULL) THEN
        p_end := (SELECT max(id) FROM queued_note WHERE kb_id = p_kb.id);
    END IF;
    WITH taken AS (
        DELETE FROM queued_note q
        WHERE kb_id = p_kb.id AND id <= p_end AND NOT EXISTS (
            SELECT FROM queued_note
            WHERE transaction = q.transaction AND id > p_end AND started = q.started AND kb_id + 0 = p_kb.id OFFSET 0)
        RETURNING *
    )
    SELECT array_agg(ROW(noted_by, mapping_id, subjects, objects, changes)::note ORDER BY id) INTO v_notes FROM taken;
    IF v_notes IS NOT NULL THEN
        PERFORM take_in_notes(p_kb.id, v_notes, p_are_queued => true);
    END IF;
END
$$;

-- One batch of about p_batch changes, or all that waited at the start if that is NULL. A batch also tries some of what
-- was set aside again, if anything has changed since, and goes on for as long as that fits.
CREATE OR REPLACE FUNCTION follow_queue(p_kb kb, p_batch integer) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    c_batch CONSTANT integer := 10000;
    c_retries CONSTANT integer := 20;
    v_last bigint := (SELECT max(id) FROM queued_note WHERE kb_id = p_kb.id);
    v_end bigint := 0;
    v_stamp uuid;
    v_tallies row_tally[];
BEGIN
    -- An idle follower takes no lock, and no transaction id.
    IF v_last IS NULL AND NOT EXISTS (
        SELECT FROM refused_tally WHERE kb_id = p_kb.id AND (p_batch IS NULL OR tried_in <> (SELECT kb_stamp(p_kb))))
    THEN
        RETURN;
    END IF;
    PERFORM lock_queue(p_kb);
    WHILE v_end < v_last LOOP
        v_end := end_of_batch(p_kb.id, v_end, coalesce(p_batch, c_batch));
        PERFORM take_in_queue(p_kb, v_end);
        EXIT WHEN p_batch IS NOT NULL;
    END LOOP;

    v_stamp := CASE WHEN p_batch IS NOT NULL THEN kb_stamp(p_kb) END;
    LOOP
        v_tallies := take_refused(p_kb, v_stamp, CASE WHEN p_batch IS NOT NULL THEN c_retries END);
        EXIT WHEN NOT has_any(v_tallies);
        EXIT WHEN (apply_leniently(p_kb, v_tallies)).refused > 0;
    END LOOP;
END
$$;

-- Leaving background timing takes in all that waits, and fails if any of it does not fit.
CREATE OR REPLACE FUNCTION set_timing(p_kb kb, p_timing text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF p_timing NOT IN ('statement', 'commit', 'background') THEN
        PERFORM fail('bad_value',
            format('the timing "%s" is none of statement, commit and background', clip(p_timing)));
    END IF;
    PERFORM settle_rows(p_kb.id, 0);
    IF p_timing <> 'background' AND is_in_background(p_kb.id) THEN
        PERFORM require_fresh_snapshots('background timing can be ended');
        PERFORM pg_advisory_xact_lock(gate_key(p_kb.id::text, 2)), lock_queue(p_kb);
        PERFORM follow_queue(p_kb, NULL);
        PERFORM apply_tallies(hold_kb(p_kb.name), take_refused(p_kb, NULL, NULL));
    END IF;
    PERFORM hold_kb(p_kb.name);
    UPDATE knowledge_base SET timing = p_timing WHERE id = p_kb.id AND timing <> p_timing;
    PERFORM refuse_background_shapes(p_kb);
END
$$;

-- What has been noted and not taken in, this transaction's own included.
CREATE OR REPLACE FUNCTION waiting_notes(p_kb kb) RETURNS note[] LANGUAGE sql STABLE
RETURN ARRAY(
    SELECT ROW(noted_by, mapping_id, subjects, objects, changes)::note FROM queued_note
    WHERE kb_id = (p_kb).id AND may_note(noted_by, (p_kb).name)
    UNION ALL
    SELECT ROW(noted_by, mapping_id, subjects, objects, changes)::note FROM pending_note
    WHERE transaction = pg_current_xact_id_if_assigned() AND kb_id = (p_kb).id AND batch < unmatched_batch());

-- After a TRUNCATE, all that the mapping has counted waits to be withdrawn.
CREATE OR REPLACE FUNCTION backlog_changes(p_kb_name text) RETURNS bigint LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb bigint := (open_kb(p_kb_name)).id;
BEGIN
    RETURN (
        WITH truncated AS (
            SELECT mapping_id, max(id) AS id FROM queued_note WHERE kb_id = v_kb AND subjects IS NULL GROUP BY 1
        ), noted AS (
            SELECT mapping_id, unnest(subjects) AS subject, unnest(objects) AS object, unnest(changes) AS change
            FROM queued_note q
            WHERE kb_id = v_kb AND NOT EXISTS (SELECT FROM truncated WHERE mapping_id = q.mapping_id AND id > q.id)
        )
        SELECT count(*) FROM (
            SELECT mapping_id
            FROM (SELECT mapping_id, cells_digest(subject, object), change FROM noted
                  UNION ALL
                  SELECT mapping_id, digest, -row_count FROM truncated JOIN mapped_fact USING (mapping_id)
                 ) either (mapping_id, digest, change)
            GROUP BY mapping_id, digest HAVING sum(change) <> 0) net, mapping_by_id(net.mapping_id) m
        WHERE m.kb_id = v_kb AND NOT is_lookup(m));
END
$$;

CREATE OR REPLACE FUNCTION backlog_oldest(p_kb_name text) RETURNS timestamptz
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb bigint := (open_kb(p_kb_name)).id;
BEGIN
    RETURN (SELECT started FROM queued_note WHERE kb_id = v_kb ORDER BY id LIMIT 1);
END
$$;
