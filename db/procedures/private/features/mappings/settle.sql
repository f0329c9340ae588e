-- Takes in what the triggers have noted, or what a scan finds.

CREATE OR REPLACE FUNCTION followed_mappings(p_kb kb) RETURNS bigint[] LANGUAGE sql STABLE
RETURN ARRAY(SELECT id FROM mapping WHERE kb_id = (p_kb).id AND mapping_view(id) IS NOT NULL ORDER BY id);

-- What the notes come to, in the order in which the values were first noted.
CREATE OR REPLACE FUNCTION net_tallies(p_notes note[]) RETURNS SETOF row_tally LANGUAGE sql STABLE AS $$
    SELECT mapping_id, cells_digest(subject, object), subject, object, sum(change)
    FROM (SELECT mapping_id, ordinality, unnest(subjects) COLLATE "C" AS subject,
                 unnest(objects) COLLATE "C" AS object, unnest(changes) AS change
          FROM unnest(p_notes) WITH ORDINALITY) noted
    GROUP BY mapping_id, subject, object
    HAVING sum(change) <> 0
    ORDER BY min(ordinality)
$$;

-- Brings the facts into line with the tables as they are now, together with p_tallies of other mappings. p_retracted
-- are those of counts that were dropped, for the scan to make anew.
CREATE OR REPLACE FUNCTION rescan(
    p_kb kb, p_mappings bigint[], p_retracted assertion[] DEFAULT NULL, p_tallies row_tally[] DEFAULT NULL,
    OUT added integer, OUT deleted integer)
LANGUAGE plpgsql AS $$
DECLARE
    v_outcome record;
BEGIN
    PERFORM hold_mapped_tables(p_mappings);
    UPDATE mapping SET relation_name = relation::text, partitions = partitions_of(relation) WHERE id = ANY (p_mappings);
    -- What waits is in the tables. One snapshot serves for both, since their writers may not be waiting for us.
    WITH pending AS (
        DELETE FROM pending_note WHERE kb_id = p_kb.id AND mapping_id = ANY (p_mappings)
    ), queued AS (
        DELETE FROM queued_note WHERE kb_id = p_kb.id AND mapping_id = ANY (p_mappings)
    ), refused AS (
        DELETE FROM refused_tally WHERE kb_id = p_kb.id AND mapping_id = ANY (p_mappings)
    )
    SELECT p_tallies || ARRAY(SELECT t FROM unnest(p_mappings) wanted, mapping_by_id(wanted) m, uncounted_rows(m) t)
    INTO p_tallies;
    IF is_in_background(p_kb.id) THEN
        v_outcome := apply_leniently(p_kb, p_tallies, p_retracted);
    ELSE
        v_outcome := apply_tallies(p_kb, p_tallies, p_retracted);
    END IF;
    added := v_outcome.added;
    deleted := v_outcome.deleted;
    -- With no statistics, a key view would read every individual.
    PERFORM analyse_tables(p_kb) WHERE added >= 1000;
END
$$;

-- Only the note of a role that could have made the mapping counts.
CREATE OR REPLACE FUNCTION may_note(p_role name, p_kb_name text) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN to_regrole(quote_ident(p_role)) IS NOT NULL AND has_right(p_role, p_kb_name, 'ontology');
END
$$;

-- Where a note from the queue does not count, as after its author was renamed, the table is scanned instead.
-- Returns true if it has made p_direct a part of the same change.
CREATE OR REPLACE FUNCTION take_in_notes(
    p_kb_id bigint, p_notes note[], p_are_queued boolean, p_direct direct_change DEFAULT NULL)
RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    v_name text;
    v_is_background boolean;
    v_ours bigint[];
    v_note note;
    v_trusted name[] := ARRAY[current_user];
    v_scanned bigint[] := '{}'::bigint[];
    v_tallies row_tally[];
    v_kb kb;
    v_done record;
BEGIN
    SELECT name, timing = 'background', ARRAY(SELECT id FROM mapping WHERE kb_id = p_kb_id)
    INTO v_name, v_is_background, v_ours
    FROM knowledge_base WHERE id = p_kb_id;
    -- As when the writer has forged a setting. They must not overtake those in the queue.
    IF v_is_background AND NOT p_are_queued THEN
        PERFORM prepare_note(p_kb_id);
        IF is_in_background(p_kb_id) THEN
            INSERT INTO queued_note (kb_id, noted_by, mapping_id, subjects, objects, changes)
            SELECT p_kb_id, * FROM unnest(p_notes);
            RETURN false;
        END IF;
    END IF;
    FOREACH v_note IN ARRAY p_notes LOOP
        IF v_note.mapping_id <> ALL (v_ours) THEN
            IF has_fixed_snapshot() AND mapping_view(v_note.mapping_id) IS NOT NULL AND NOT p_are_queued THEN
                PERFORM refuse_unseen_mapping();
            END IF;
            CONTINUE;
        ELSIF v_note.noted_by = ANY (v_trusted) THEN
            NULL;
        ELSIF may_note(v_note.noted_by, v_name) THEN
            v_trusted := v_trusted || v_note.noted_by;
        ELSIF p_are_queued THEN
            v_note.subjects := NULL;
        ELSE
            PERFORM fail('not_allowed',
                format('the author of a mapping may no longer change the ontology of the knowledge base %s', v_name),
                p_hint => 'ontomind.mappings shows the authors.');
        END IF;
        IF v_note.subjects IS NULL AND v_note.mapping_id <> ALL (v_scanned) THEN
            v_scanned := v_scanned || v_note.mapping_id;
        END IF;
    END LOOP;
    v_tallies := ARRAY(
        SELECT t FROM net_tallies(p_notes) t WHERE mapping_id = ANY (v_ours) AND mapping_id <> ALL (v_scanned));
    IF p_are_queued THEN
        v_tallies := with_refused(p_kb_id, v_tallies);
    END IF;

    IF has_any(v_scanned) THEN
        v_kb := hold_kb(v_name);
        v_kb.written_directly := has_any(p_direct.deleted) OR has_any(p_direct.added);
        -- One that has been stopped since is scanned when it is resumed.
        PERFORM rescan(v_kb, ARRAY(SELECT unnest(v_scanned) INTERSECT SELECT unnest(followed_mappings(v_kb))),
                       p_tallies => v_tallies);
    ELSIF NOT has_any(v_tallies) THEN
        RETURN false;
    ELSIF p_are_queued THEN
        PERFORM apply_leniently(find_kb(v_name), v_tallies);
    ELSE
        v_done := apply_tallies(held_for(hold_kb(v_name, p_whole => false), cardinality(v_tallies)), v_tallies,
                                p_direct => p_direct);
        RETURN true;
    END IF;
    RETURN false;
END
$$;

-- The transaction's own notes, from this batch on.
CREATE OR REPLACE FUNCTION taken_notes(p_kb_id bigint, p_batch integer) RETURNS note[] LANGUAGE plpgsql AS $$
DECLARE
    v_note note;
    v_notes note[];
BEGIN
    FOR v_note IN
        DELETE FROM pending_note WHERE transaction = pg_current_xact_id() AND kb_id = p_kb_id AND batch >= p_batch
        RETURNING noted_by, mapping_id, subjects, objects, changes
    LOOP
        v_notes := array_append(v_notes, v_note);
    END LOOP;
    RETURN v_notes;
END
$$;

CREATE OR REPLACE FUNCTION settle_rows(p_kb_id bigint, p_batch integer) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_notes note[] := taken_notes(p_kb_id, p_batch);
    v_done text;
BEGIN
    IF v_notes IS NOT NULL AND NOT take_in_new_row(p_kb_id, v_notes) THEN
        v_done := take_in_notes(p_kb_id, v_notes, p_are_queued => false);
    END IF;
END
$$;
