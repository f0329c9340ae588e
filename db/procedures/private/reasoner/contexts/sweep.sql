-- Drops the contexts that nothing uses. A sweep goes round a knowledge base's contexts, a stretch at a time, paid for
-- by the changes that leave such contexts behind. Any writer may be about to use one, so it happens as a transaction
-- commits, and only if no other writer is at work.

-- For so many contexts made, or facts withdrawn. Small changes pay by lot, and then for many.
CREATE OR REPLACE FUNCTION owe_sweep(p_kb kb, p_changes integer) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    c_least CONSTANT integer := 32;
    c_contexts_for_each CONSTANT integer := 8;
BEGIN
    IF p_kb.supposing OR p_kb.loading THEN
        RETURN;
    ELSIF (hashint8(pg_current_xact_id()::text::bigint) & (c_least - 1)) < p_changes THEN
        SET CONSTRAINTS last_batch DEFERRED;
        INSERT INTO pending_batch (kb_id, kind, number)
        VALUES (p_kb.id, 'sweep', c_contexts_for_each * greatest(p_changes, c_least))
        ON CONFLICT DO NOTHING;
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION sweep_contexts(p_kb kb, p_count integer) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_from bigint := (SELECT swept_to FROM rule_summary WHERE kb_id = p_kb.id);
    v_stretch bigint[];
    v_unused bigint[];
BEGIN
    v_stretch := ARRAY(
        (SELECT id FROM context WHERE kb_id = p_kb.id AND root IS NULL AND id > v_from ORDER BY id LIMIT p_count)
        UNION ALL
        (SELECT id FROM context WHERE kb_id = p_kb.id AND root IS NULL AND id <= v_from ORDER BY id LIMIT p_count)
        LIMIT p_count);
    UPDATE rule_summary SET swept_to = coalesce(v_stretch[cardinality(v_stretch)], 0) WHERE kb_id = p_kb.id;
    -- Then the witnesses that only those had.
    LOOP
        v_unused := ARRAY(
            SELECT c.id FROM unnest(v_stretch) candidate, context_by_id(candidate) c
            WHERE c.root IS NULL AND c.seed <> ARRAY[p_kb.id] AND NOT EXISTS (SELECT FROM nodes_in(c.id))
              AND NOT EXISTS (SELECT FROM links_to(c.id) WHERE context_id <> c.id));
        EXIT WHEN NOT has_any(v_unused);
        DELETE FROM context WHERE id = ANY (v_unused);
        DELETE FROM recipe WHERE kb_id = p_kb.id;
        WITH unlinked AS (DELETE FROM context_link WHERE context_id = ANY (v_unused) RETURNING witness_id)
        SELECT array_agg(DISTINCT witness_id) INTO v_stretch FROM unlinked;
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION sweep_if_alone(p_kb_id bigint, p_count integer) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_name text := name_of_kb(p_kb_id);
    v_kb kb;
BEGIN
    -- Under SET CONSTRAINTS IMMEDIATE, the transaction may go on for long.
    IF v_name IS NULL OR current_query() ~* '\mset\s+constraints\M' THEN
        RETURN;
    END IF;
    v_kb := hold_kb(v_name, p_whole => false);
    IF widen_hold(v_kb, p_if_free => true) THEN
        PERFORM sweep_contexts(v_kb, p_count);
    END IF;
EXCEPTION WHEN serialization_failure THEN
    NULL;
END
$$;
