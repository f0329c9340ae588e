-- Reasons over the staged facts, in batches.

CREATE OR REPLACE FUNCTION has_clash(p_kb kb) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM contexts_with(ARRAY[nothing(), p_kb.id]) c, nodes_in(c.id));
END
$$;

-- The new rows that no assertion backs. One may be flagged as only inferred until the batch that has its assertion.
CREATE OR REPLACE FUNCTION inference_count(p_changes row_change[]) RETURNS integer LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT count(*) FROM unnest(p_changes) c
            WHERE c.kind = 'inserted' AND NOT c.asserted
              AND NOT EXISTS (SELECT FROM assertions_of(c.predicate, c.subject, c.object)));
END
$$;

-- Fills load_new, and returns its size. Both tables get their rows in the order of the index.
CREATE OR REPLACE FUNCTION record_staged_assertions() RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
    -- Facts of any other need no look-up to be known as new.
    v_in_use bigint[] := ARRAY(
        SELECT id FROM (SELECT DISTINCT predicate FROM pg_temp.load_assertion) used (id)
        WHERE EXISTS (SELECT FROM assertion WHERE predicate = used.id OFFSET 0));
    v_count bigint;
BEGIN
    WITH stored AS (
        INSERT INTO assertion
        SELECT DISTINCT predicate, subject, object, source_id FROM pg_temp.load_assertion s
        WHERE predicate <> ALL (v_in_use)
           OR NOT EXISTS (SELECT FROM assertions_of(s.predicate, s.subject, s.object) WHERE source_id = s.source_id)
        ORDER BY predicate, subject, object, source_id
        RETURNING predicate, subject, object
    )
    INSERT INTO pg_temp.load_new
    SELECT predicate, subject, object
    FROM (SELECT *, predicate = lag(predicate) OVER () AND subject = lag(subject) OVER ()
                    AND object = lag(object) OVER () AS is_repeated
          FROM stored) s
    WHERE is_repeated IS NOT TRUE
      AND (predicate <> ALL (v_in_use) OR NOT EXISTS (SELECT FROM assertions_of(s.predicate, s.subject, s.object)));
    GET DIAGNOSTICS v_count = ROW_COUNT;
    RETURN v_count;
END
$$;

CREATE OR REPLACE FUNCTION reason_over_batch(p_kb kb, p_facts fact[], p_has_edges boolean) RETURNS touch[]
LANGUAGE plpgsql AS $$
BEGIN
    RETURN extend_facts(p_kb, p_facts, ARRAY(
        SELECT id
        FROM (SELECT subject FROM unnest(p_facts) UNION SELECT object FROM unnest(p_facts) ORDER BY 1) term (id)
        WHERE NOT EXISTS (SELECT FROM node_by_id(term.id)) AND EXISTS (SELECT FROM individual_by_id(term.id))),
        p_has_edges);
END
$$;

-- Publishes batch by batch, unless p_at_the_end: a withdrawal may be made good by any batch, and a
-- fact that stays true must keep its row. The caller publishes the `rest`, and looks for clashes first.
CREATE OR REPLACE FUNCTION load_facts(
    p_kb kb, p_unpublished touch[], p_at_the_end boolean, OUT facts bigint, OUT inferences bigint, OUT rest touch[])
LANGUAGE plpgsql AS $$
DECLARE
    v_is_seeded boolean := may_seed(p_kb);
    v_busy bigint[];
    v_unseeded bigint[];
    -- By subject, so that most nodes are written in one batch only.
    v_new NO SCROLL CURSOR FOR
        SELECT * FROM pg_temp.load_new
        WHERE NOT v_is_seeded OR predicate IN (SELECT unnest(v_busy))
           OR subject IN (SELECT unnest(v_unseeded)) OR object IN (SELECT unnest(v_unseeded))
        ORDER BY subject, predicate, object;
    v_fact fact;
    v_batch fact[];
    v_done bigint := 0;
BEGIN
    facts := record_staged_assertions();
    inferences := 0;
    IF v_is_seeded THEN
        PERFORM store_new_edges();
        v_unseeded := seed_nodes(p_kb);
        v_busy := busy_properties(p_kb);
    END IF;
    v_new := NULL;
    OPEN v_new;
    LOOP
        v_batch := '{}'::fact[];
        FOR v_place IN 1 .. batch_size() LOOP
            FETCH v_new INTO v_fact;
            EXIT WHEN NOT FOUND;
            v_batch[v_place] := v_fact;
        END LOOP;
        EXIT WHEN NOT has_any(v_batch);

        IF NOT p_at_the_end AND has_any(p_unpublished) AND NOT has_clash(p_kb) THEN
            inferences := inferences + inference_count(publish(p_kb, p_unpublished));
            p_unpublished := '{}'::touch[];
        END IF;
        p_unpublished := p_unpublished || reason_over_batch(p_kb, v_batch || '{}'::fact[], v_is_seeded);
        v_done := v_done + cardinality(v_batch);
        PERFORM say(format('reasoned over %s of at most %s new facts', v_done, facts));
    END LOOP;
    CLOSE v_new;
    rest := p_unpublished;
END
$$;
