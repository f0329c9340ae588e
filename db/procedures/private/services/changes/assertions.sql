-- Stores and erases assertions: which source says which fact.

CREATE OR REPLACE FUNCTION facts_of_assertions(p_assertions assertion[]) RETURNS fact[] LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_facts fact[] := '{}'::fact[];
    v_one assertion;
BEGIN
    FOREACH v_one IN ARRAY p_assertions || '{}'::assertion[] LOOP
        v_facts := v_facts || ROW(v_one.predicate, v_one.subject, v_one.object)::fact;
    END LOOP;
    RETURN v_facts;
END
$$;

-- Returns the facts that no source had asserted before.
CREATE OR REPLACE FUNCTION record_assertions(p_assertions assertion[]) RETURNS fact[] LANGUAGE plpgsql AS $$
DECLARE
    v_one assertion;
    v_new fact[];
BEGIN
    IF cardinality(p_assertions) <= few() THEN
        FOREACH v_one IN ARRAY p_assertions LOOP
            PERFORM FROM assertions_of(v_one.predicate, v_one.subject, v_one.object) LIMIT 1;
            IF FOUND THEN
                INSERT INTO assertion VALUES (v_one.*) ON CONFLICT DO NOTHING;
            ELSE
                INSERT INTO assertion VALUES (v_one.*);
                v_new := v_new || ROW(v_one.predicate, v_one.subject, v_one.object)::fact;
            END IF;
        END LOOP;
    ELSIF has_any(p_assertions) THEN
        WITH given AS MATERIALIZED (
            SELECT g.*, ARRAY(SELECT source_id FROM assertions_of(g.predicate, g.subject, g.object)) AS known_from,
                   (predicate, subject, object) IS DISTINCT FROM
                       (lag(predicate) OVER by_fact, lag(subject) OVER by_fact, lag(object) OVER by_fact) AS is_first
            FROM (SELECT DISTINCT * FROM unnest(p_assertions)) g
            WINDOW by_fact AS (ORDER BY predicate, subject, object)
        ), stored AS (
            INSERT INTO assertion
            SELECT predicate, subject, object, source_id FROM given WHERE known_from = '{}'
        ), restated AS (
            -- A class that is asserted already is not locked, and another writer may be adding the same source.
            INSERT INTO assertion
            SELECT predicate, subject, object, source_id FROM given WHERE known_from <> '{}' ON CONFLICT DO NOTHING
        )
        SELECT array_agg(ROW(predicate, subject, object)::fact) INTO v_new
        FROM given WHERE is_first AND known_from = '{}';
    END IF;
    RETURN coalesce(v_new, '{}');
END
$$;

-- Withdraws the facts from all their sources but mappings, and returns those that had one.
CREATE OR REPLACE FUNCTION erase_assertions(p_kb kb, p_facts fact[]) RETURNS fact[] LANGUAGE plpgsql AS $$
DECLARE
    v_erased fact[] := '{}'::fact[];
    v_fact fact;
BEGIN
    IF NOT has_any(p_facts) THEN
        RETURN v_erased;
    END IF;
    FOREACH v_fact IN ARRAY p_facts LOOP
        DELETE FROM assertion
        WHERE predicate = v_fact.predicate AND subject = v_fact.subject AND object = v_fact.object
          AND NOT is_mapped(source_id);
        IF FOUND THEN
            v_erased := v_erased || v_fact;
        END IF;
    END LOOP;

    PERFORM FROM axiom WHERE kb_id = p_kb.id AND kind = 'AnnotatedFact' LIMIT 1;
    IF FOUND THEN
        PERFORM forget_axioms(ARRAY(
            SELECT a.id FROM unnest(v_erased) f, axioms_mentioning(f.subject) a
            WHERE a.kind = 'AnnotatedFact' AND a.mentions = ARRAY[f.predicate, f.subject, f.object]));
    END IF;
    RETURN v_erased;
END
$$;

-- Withdraws each fact from one source, unless that is a mapping with a row that still gives it. Returns those that have
-- no source left.
CREATE OR REPLACE FUNCTION retract_assertions(p_assertions assertion[]) RETURNS fact[] LANGUAGE plpgsql AS $$
DECLARE
    v_places tid[];
    v_gone fact[];
BEGIN
    IF NOT has_any(p_assertions) THEN
        RETURN '{}'::fact[];
    END IF;
    -- Waits for those who are counting more rows: see mappings/counts.sql.
    v_places := ARRAY(
        SELECT (SELECT ctid FROM assertion
                WHERE predicate = a.predicate AND subject = a.subject AND object = a.object AND source_id = a.source_id
                FOR UPDATE)
        FROM unnest(p_assertions) a);
    WITH gone AS (
        DELETE FROM assertion a
        WHERE ctid = ANY (v_places)
          AND NOT EXISTS (SELECT FROM counts_of(a.subject, a.object) WHERE mapping_id = -a.source_id OFFSET 0)
        RETURNING predicate, subject, object
    )
    SELECT array_agg(DISTINCT ROW(g.*)::fact) INTO v_gone FROM gone g;
    RETURN ARRAY(
        SELECT f FROM unnest(v_gone) f WHERE NOT EXISTS (SELECT FROM assertions_of(f.predicate, f.subject, f.object)));
END
$$;

-- Those of the erased facts that no business row gives.
CREATE OR REPLACE FUNCTION unmapped_among(p_kb kb, p_erased fact[]) RETURNS fact[] LANGUAGE plpgsql AS $$
DECLARE
    v_mapped fact[];
    v_fact fact;
BEGIN
    FOREACH v_fact IN ARRAY p_erased LOOP
        PERFORM FROM assertion
        WHERE predicate = v_fact.predicate AND subject = v_fact.subject AND object = v_fact.object;
        IF FOUND THEN
            v_mapped := v_mapped || v_fact;
        END IF;
    END LOOP;
    IF NOT has_any(v_mapped) THEN
        RETURN p_erased;
    END IF;
    PERFORM say(format('%s is still asserted, by %s',
                       clip(fact_text(p_kb, f.predicate, f.subject, f.object), 500), origin_in_words(f, false)))
    FROM unnest(v_mapped[:max_notices()]) f WHERE NOT is_discreet(p_kb);
    RETURN ARRAY(SELECT f FROM unnest(p_erased) f EXCEPT SELECT f FROM unnest(v_mapped) f);
END
$$;

CREATE OR REPLACE FUNCTION refuse_deleting_mapped(p_kb kb, p_facts fact[]) RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_fact fact;
BEGIN
    SELECT * INTO v_fact FROM unnest(p_facts) f WHERE EXISTS (SELECT FROM mappings_behind(f)) LIMIT 1;
    IF FOUND THEN
        PERFORM refuse_discreetly(p_kb, 'only_inferred', 'delete a fact of %s that holds for another reason');
        PERFORM fail('only_inferred',
            format('%s cannot be deleted here: it comes from %s',
                   clip(fact_text(p_kb, v_fact.predicate, v_fact.subject, v_fact.object), 500),
                   origin_in_words(v_fact, true)),
            p_hint => 'Change or delete that row, or remove the mapping with ontomind.unmap.');
    END IF;
END
$$;
