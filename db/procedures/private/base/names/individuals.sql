-- Finds individuals.

-- The IRI that a name stands for, whether or not that individual exists.
CREATE OR REPLACE FUNCTION individual_iri(p_kb kb, p_name text) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_name record := read_name(p_kb, p_name, 'individual');
    v_matches text[];
BEGIN
    IF v_name.word IS NULL OR individual_id(p_kb.id, v_name.iri) IS NOT NULL THEN
        RETURN v_name.iri;
    END IF;

    v_matches := ARRAY(
        WITH candidate (iri) AS (
            SELECT home.iri || spelling
            FROM (SELECT n.iri FROM namespace n WHERE n.kb_id = p_kb.id UNION ALL SELECT p_kb.base_iri) home,
                 unnest(ARRAY[v_name.word, substr(v_name.iri, length(p_kb.base_iri) + 1)]) spelling
            -- The word 50%25 must not find the individual that the word 50% made.
            WHERE percent_decode(spelling) = v_name.word
            UNION
            SELECT v_name.word WHERE is_blank(v_name.word)
        )
        SELECT i.iri FROM candidate c, individual_by_iri(p_kb.id, c.iri) i ORDER BY i.iri);
    IF cardinality(v_matches) > 1 THEN
        PERFORM fail_ambiguous(p_kb, v_name.word, v_matches);
    END IF;
    RETURN coalesce(v_matches[1], v_name.iri);
END
$$;

CREATE OR REPLACE FUNCTION individual_id(p_kb bigint, p_iri text) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_id bigint;
BEGIN
    -- The sum keeps the planner from the index on kb_id.
    SELECT id INTO v_id FROM individual WHERE iri = p_iri AND kb_id + 0 = p_kb;
    RETURN v_id;
END
$$;

CREATE OR REPLACE FUNCTION find_individual(p_kb kb, p_name text) RETURNS bigint LANGUAGE sql STABLE
RETURN individual_id((p_kb).id, individual_iri(p_kb, p_name));
