-- Under background timing: applies as much of a change as the knowledge base takes, and sets the rest aside.

-- Changes whenever a writer of the knowledge base commits.
CREATE OR REPLACE FUNCTION kb_stamp(p_kb kb) RETURNS uuid LANGUAGE sql STABLE
RETURN (SELECT text_digest(string_agg(holder, ',' ORDER BY slot)) FROM writer_lock WHERE name = (p_kb).name);

-- `refusal` is NULL if they are applied. Otherwise nothing has changed, not even the stamp. Errors that say nothing
-- about the facts, such as a deadlock or a full disk, are the caller's.
CREATE OR REPLACE FUNCTION try_tallies(
    p_kb kb, p_tallies row_tally[], p_retracted assertion[], p_needs_reason boolean,
    OUT added integer, OUT deleted integer, OUT refusal text, OUT code text)
LANGUAGE plpgsql AS $$
DECLARE
    v_detail text;
BEGIN
    p_kb := held_for(hold_kb(p_kb.name, p_quietly => true, p_whole => false), cardinality(p_tallies));
    p_kb.discreet := p_kb.discreet OR NOT p_needs_reason;
    SELECT * INTO added, deleted FROM apply_tallies(p_kb, p_tallies, p_retracted);
EXCEPTION WHEN OTHERS OR assert_failure THEN
    IF SQLSTATE ~ '^(08|25|40|53|55|57|58|XX)' THEN
        RAISE;
    END IF;
    code := SQLSTATE;
    GET STACKED DIAGNOSTICS v_detail = PG_EXCEPTION_DETAIL;
    refusal := concat_ws(E'\n', SQLERRM, nullif(v_detail, ''));
END
$$;

-- See apply_by_halves.
CREATE OR REPLACE FUNCTION try_changes(
    p_kb kb, p_tallies row_tally[], p_needs_reason boolean, OUT refusal text, OUT code text)
LANGUAGE sql AS $$
    SELECT refusal, code FROM try_tallies(p_kb, p_tallies, NULL, p_needs_reason)
$$;

CREATE OR REPLACE FUNCTION tallies_of(p_refused refused_tally[]) RETURNS row_tally[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT ROW(mapping_id, digest, subject, object, change)::row_tally FROM unnest(p_refused));

-- Those that must stay out for the others to fit; of two that clash, the later. It is all rolled back, so that the
-- tables can then change by the net difference.
CREATE OR REPLACE FUNCTION misfits(p_kb kb, p_tallies row_tally[], p_retracted assertion[]) RETURNS refused_tally[]
LANGUAGE plpgsql AS $$
DECLARE
    v_refused refused_tally[];
BEGIN
    PERFORM set_config('ontomind.explain', 'off', true);
    PERFORM try_tallies(p_kb, '{}', p_retracted, p_needs_reason => false) WHERE has_any(p_retracted);
    p_tallies := ARRAY(
        SELECT ROW(mapping_id, digest, subject, object, change)::row_tally FROM unnest(p_tallies) WITH ORDINALITY
        WINDOW of_subject AS (PARTITION BY subject)
        ORDER BY CASE WHEN min(change) OVER of_subject < 0 THEN min(ordinality) OVER of_subject ELSE ordinality END,
                 change > 0, ordinality);
    -- Again, while a later one may have made room for an earlier.
    WHILE has_any(p_tallies) LOOP
        -- What a user's constraint or trigger refuses may fit at any moment, so it gets a stamp that is never current.
        v_refused := ARRAY(
            SELECT ROW(p_kb.id, (misfit).*, refusal, NULL,
                       CASE WHEN code !~ '^(22|23K|54)' THEN gen_random_uuid() END)::refused_tally
            FROM apply_by_halves(p_kb, p_tallies));
        EXIT WHEN cardinality(v_refused) = cardinality(p_tallies)
               OR NOT EXISTS (SELECT FROM unnest(p_tallies) WHERE change < 0);
        p_tallies := tallies_of(v_refused);
    END LOOP;
    RAISE SQLSTATE 'OMRB2';
EXCEPTION WHEN SQLSTATE 'OMRB2' THEN
    RETURN v_refused;
END
$$;

CREATE OR REPLACE FUNCTION apply_leniently(
    p_kb kb, p_tallies row_tally[], p_retracted assertion[] DEFAULT NULL,
    OUT added integer, OUT deleted integer, OUT refused integer)
LANGUAGE plpgsql AS $$
DECLARE
    v_stamp uuid := kb_stamp(p_kb);
    v_try record := try_tallies(p_kb, p_tallies, p_retracted, p_needs_reason => explaining());
    v_misfits refused_tally[];
BEGIN
    refused := 0;
    -- More than once only if another writer has got in between.
    WHILE v_try.refusal IS NOT NULL LOOP
        v_misfits := misfits(p_kb, p_tallies, p_retracted);
        refused := refused + coalesce(cardinality(v_misfits), 0);
        INSERT INTO refused_tally
        SELECT kb_id, mapping_id, digest, subject, object, change, reason, clock_timestamp(),
               coalesce(tried_in, v_stamp)
        FROM unnest(v_misfits)
        ON CONFLICT (digest, mapping_id) DO UPDATE SET change = refused_tally.change + excluded.change;
        p_tallies := ARRAY(
            SELECT t FROM unnest(p_tallies) t
            WHERE (mapping_id, digest) NOT IN (SELECT mapping_id, digest FROM unnest(v_misfits)));
        IF NOT has_any(p_tallies) AND NOT has_any(p_retracted) THEN
            v_try.added := 0;
            v_try.deleted := 0;
            EXIT;
        ELSIF has_any(v_misfits) THEN
            v_try := try_tallies(p_kb, p_tallies, p_retracted, p_needs_reason => explaining());
        ELSE
            SELECT *, NULL::text AS refusal INTO v_try
            FROM apply_tallies(hold_kb(p_kb.name, p_whole => false), p_tallies, p_retracted);
        END IF;
    END LOOP;
    added := v_try.added;
    deleted := v_try.deleted;
END
$$;

-- Adds what was set aside for the same values, or for a subject that now loses a fact.
CREATE OR REPLACE FUNCTION with_refused(p_kb bigint, p_tallies row_tally[]) RETURNS row_tally[] LANGUAGE plpgsql AS $$
BEGIN
    IF NOT EXISTS (SELECT FROM refused_tally WHERE kb_id = p_kb) THEN
        RETURN p_tallies;
    END IF;
    WITH taken AS (
        DELETE FROM refused_tally WHERE ctid = ANY (ARRAY(
            SELECT r.ctid
            FROM unnest(p_tallies) t, LATERAL (SELECT ctid, * FROM refused_tally WHERE subject = t.subject OFFSET 0) r
            WHERE r.kb_id = p_kb AND (t.change < 0 OR (r.mapping_id, r.digest) = (t.mapping_id, t.digest))))
        RETURNING mapping_id, digest, subject, object, change, 0
    )
    SELECT ARRAY(
        SELECT ROW(mapping_id, digest, min(subject), min(object), sum(change))::row_tally
        FROM (SELECT * FROM unnest(p_tallies) WITH ORDINALITY UNION ALL TABLE taken) either
        GROUP BY mapping_id, digest HAVING sum(change) <> 0 ORDER BY min(ordinality))
    INTO p_tallies;
    RETURN p_tallies;
END
$$;

-- Takes back those that have not been tried at this stamp, or all if it is NULL; the longest waiting first.
CREATE OR REPLACE FUNCTION take_refused(p_kb kb, p_stamp uuid, p_limit integer) RETURNS row_tally[]
LANGUAGE plpgsql AS $$
DECLARE
    v_taken refused_tally[];
BEGIN
    WITH taken AS (
        DELETE FROM refused_tally r WHERE ctid = ANY (ARRAY(
            SELECT ctid FROM refused_tally WHERE kb_id = p_kb.id AND tried_in IS DISTINCT FROM p_stamp
            ORDER BY tried_at LIMIT p_limit))
        RETURNING r, tried_at
    )
    SELECT array_agg(r ORDER BY tried_at) INTO v_taken FROM taken;
    RETURN tallies_of(v_taken);
END
$$;

CREATE OR REPLACE FUNCTION listed_refusals() RETURNS TABLE (kb text, source text, statement text, reason text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN QUERY
    SELECT k.name, mapped_table(m),
           format('%s%s(%s)', CASE WHEN r.change < 0 THEN 'the withdrawal of ' END,
                  coalesce((SELECT name FROM entity_by_id(m.predicate)), 'key'),
                  concat_ws(', ', r.subject, CASE WHEN m.object IS NOT NULL THEN r.object END)),
           r.reason
    FROM (SELECT * FROM knowledge_base WHERE session_may(name, 'read') OFFSET 0) k
    JOIN refused_tally r ON r.kb_id = k.id, mapping_by_id(r.mapping_id) m
    ORDER BY 1, 2, 3;
END
$$;
