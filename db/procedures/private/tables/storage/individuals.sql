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
        FROM unnest(p_iris) new (iri), unnest(v_homes) home,
             LATERAL (SELECT substr(new.iri, length(home) + 1)) r (rest),
             LATERAL (SELECT * FROM individual
                      WHERE name = percent_decode(rest) AND starts_with(new.iri, home)
                        AND new.iri <> p_kb.base_iri || percent_encode(percent_decode(rest)) OFFSET 0) i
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

-- The id of each, or NULL. Until the transaction ends, no other can drop those that it finds.
CREATE OR REPLACE FUNCTION pin_individuals(p_kb kb, p_iris text[], p_known bigint[]) RETURNS bigint[]
LANGUAGE plpgsql AS $$
DECLARE
    v_id bigint;
BEGIN
    IF p_kb.is_whole THEN
        RETURN ARRAY(SELECT (SELECT id FROM individual_by_iri(p_kb.id, wanted)) FROM unnest(p_iris) wanted);
    END IF;
    FOR v_place IN 1 .. cardinality(p_iris) LOOP
        CONTINUE WHEN p_known[v_place] IS NOT NULL;
        IF array_position(p_iris[:few()], p_iris[v_place]) < v_place THEN
            v_id := p_known[array_position(p_iris, p_iris[v_place])];
        ELSE
            -- The sum keeps the planner from the index on kb_id.
            SELECT id INTO v_id FROM individual WHERE iri = p_iris[v_place] AND kb_id + 0 = p_kb.id FOR KEY SHARE;
        END IF;
        p_known[v_place] := v_id;
    END LOOP;
    RETURN p_known;
END
$$;

-- Returns the id of each. Those that it has `created`, the caller must hand to the reasoner.
CREATE OR REPLACE FUNCTION store_individuals(
    p_kb kb, p_iris text[], p_transient boolean DEFAULT false, OUT ids bigint[], OUT created bigint[])
LANGUAGE plpgsql AS $$
DECLARE
    v_place integer;
    v_missing text[];
    v_done text;
    v_id bigint;
BEGIN
    created := '{}';
    IF NOT p_transient AND has_mappings(p_kb) THEN
        PERFORM rename_mapped_words(p_kb, p_iris);
    END IF;
    -- A statement of its own: a lookup that is still open would keep the hash index from splitting its buckets.
    ids := pin_individuals(p_kb, p_iris, '{}');
    IF array_position(ids, NULL) IS NULL THEN
        RETURN;
    ELSIF NOT p_kb.is_whole THEN
        FOREACH v_place IN ARRAY array_positions(ids, NULL) LOOP
            v_missing := v_missing || p_iris[v_place];
        END LOOP;
        v_done := claim(p_kb, v_missing);
        ids := pin_individuals(p_kb, p_iris, ids);
    END IF;

    IF cardinality(p_iris) <= 2 * few() THEN
        FOREACH v_place IN ARRAY array_positions(ids, NULL) LOOP
            v_id := ids[array_position(p_iris, p_iris[v_place])];
            IF v_id IS NULL THEN
                INSERT INTO individual (kb_id, iri, name, transient)
                VALUES (p_kb.id, p_iris[v_place], display_name(p_kb.base_iri, p_iris[v_place]), p_transient)
                RETURNING id INTO v_id;
                created := created || v_id;
            END IF;
            ids[v_place] := v_id;
        END LOOP;
        RETURN;
    END IF;
    WITH missing AS MATERIALIZED (
        SELECT nextval('resource_id') AS id, *
        FROM (SELECT iri COLLATE "C", array_agg(place) AS places
              FROM unnest(p_iris, ids) WITH ORDINALITY wanted (iri, id, place) WHERE id IS NULL
              GROUP BY 1 ORDER BY min(place)) g
    ), stored AS (
        INSERT INTO individual (id, kb_id, iri, name, transient)
        SELECT id, p_kb.id, iri, display_name(p_kb.base_iri, iri), p_transient FROM missing
    )
    SELECT ARRAY(SELECT id FROM missing),
           ARRAY(SELECT id FROM (SELECT id, unnest(places) FROM missing
                                 UNION ALL
                                 SELECT * FROM unnest(ids) WITH ORDINALITY known (id, place) WHERE id IS NOT NULL
                                ) either (id, place) ORDER BY place)
    INTO created, ids;
END
$$;

-- The ids of the two ends of some facts. Those with p_objects come first, then those with p_literals, then class facts.
CREATE OR REPLACE FUNCTION store_terms(
    p_kb kb, p_subjects text[], p_objects text[], p_literals literal[], p_transient boolean,
    OUT subjects bigint[], OUT objects bigint[], OUT newcomers bigint[])
LANGUAGE plpgsql AS $$
DECLARE
    v_stored record := store_individuals(p_kb, p_subjects || p_objects, p_transient);
    v_count integer := coalesce(cardinality(p_subjects), 0);
BEGIN
    newcomers := v_stored.created;
    subjects := v_stored.ids[:v_count];
    objects := v_stored.ids[v_count + 1:];
    IF has_any(p_literals) THEN
        objects := objects || store_literals(p_kb, p_literals);
    END IF;
    objects := objects || array_fill(0::bigint, ARRAY[v_count - coalesce(cardinality(objects), 0)]);
END
$$;
