-- Creates individuals.

-- Whether the individual has its name from a bare word in a mapped row, and from no file or axiom.
CREATE OR REPLACE FUNCTION is_mapped_word(p_kb kb, p_id bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM counts_about(p_kb, p_id) f, mapping_by_id(f.mapping_id) m WHERE NOT m.iri)
       AND NOT EXISTS (SELECT FROM axioms_mentioning(p_id))
       AND NOT EXISTS (SELECT FROM unnest(facts_asserted_of(p_kb, p_id)) f,
                                   assertions_of(f.predicate, f.subject, f.object) a
                       WHERE a.source_id > direct_source());
END
$$;

-- Had these IRIs come before the rows, the rows' words would have meant them. So the individuals of those words take
-- the IRIs, and keep their ids and rows.
CREATE OR REPLACE FUNCTION rename_mapped_words(p_kb kb, p_iris text[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_homes text[] := ARRAY(SELECT iri FROM namespace WHERE kb_id = p_kb.id) || p_kb.base_iri;
    v_word record;
BEGIN
    FOR v_word IN
        SELECT i.id, i.name, array_agg(DISTINCT new.iri) AS iris
        FROM unnest(p_iris) new (iri), unnest(v_homes) home, LATERAL (SELECT substr(new.iri, length(home) + 1)) r (rest),
             LATERAL (SELECT * FROM individual WHERE name = percent_decode(rest) AND starts_with(new.iri, home) OFFSET 0) i
        WHERE i.kb_id = p_kb.id AND i.name <> i.iri AND i.iri <> new.iri AND rest IN (i.name, percent_encode(i.name))
          AND NOT EXISTS (SELECT FROM individual_by_iri(p_kb.id, new.iri))
        GROUP BY i.id, i.name, i.iri
        HAVING i.iri NOT IN (SELECT unnest(p_iris))
    LOOP
        CONTINUE WHEN NOT is_mapped_word(p_kb, v_word.id);
        IF cardinality(v_word.iris) > 1 THEN
            PERFORM warn(format('the word "%s" in a mapped row could mean %s, and stays an individual of its own',
                clip(v_word.name), listing(v_word.iris, 'or')));
        ELSE
            UPDATE individual SET iri = v_word.iris[1], name = display_name(p_kb.base_iri, v_word.iris[1])
            WHERE id = v_word.id;
        END IF;
    END LOOP;
END
$$;

-- Returns the ids of the new ones, which the caller must hand to the reasoner.
CREATE OR REPLACE FUNCTION create_individuals(p_kb kb, p_iris text[], p_transient boolean DEFAULT false)
RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    v_created bigint[] := '{}'::bigint[];
    v_new text[];
    v_iri text;
BEGIN
    IF NOT p_transient AND has_mappings(p_kb) THEN
        PERFORM rename_mapped_words(p_kb, p_iris);
    END IF;
    IF cardinality(p_iris) > 2 THEN
        -- A statement of its own: a lookup that is still open would keep the hash index from splitting its buckets.
        v_new := ARRAY(
            SELECT wanted.iri
            FROM (SELECT iri, min(place) AS place FROM unnest(p_iris) WITH ORDINALITY AS given (iri, place)
                  GROUP BY iri) wanted
            WHERE NOT EXISTS (SELECT FROM individual_by_iri(p_kb.id, wanted.iri))
            ORDER BY wanted.place);
    ELSIF has_any(p_iris) THEN
        FOREACH v_iri IN ARRAY p_iris LOOP
            CONTINUE WHEN v_iri = ANY (v_new) OR individual_id(p_kb.id, v_iri) IS NOT NULL;
            v_new := v_new || v_iri;
        END LOOP;
    END IF;
    IF has_any(v_new) THEN
        WITH created AS (
            INSERT INTO individual (kb_id, iri, name, transient)
            SELECT p_kb.id, iri, display_name(p_kb.base_iri, iri), p_transient FROM unnest(v_new) iri
            RETURNING id
        )
        SELECT array_agg(id) INTO v_created FROM created;
    END IF;
    RETURN v_created;
END
$$;
