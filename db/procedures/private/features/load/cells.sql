-- What a table brings to a load: bare words in place of IRIs, and cells whose types depend on their columns.

CREATE OR REPLACE FUNCTION is_word(p_name text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN starts_with(p_name, '<ontomind:word:');

-- In such a row, `lang` may hold the datatype to use if the property has no range.
CREATE OR REPLACE FUNCTION cell_datatype() RETURNS text LANGUAGE sql IMMUTABLE RETURN 'ontomind:cell';

CREATE OR REPLACE FUNCTION create_named_predicates(p_kb kb) RETURNS bigint[]
LANGUAGE plpgsql SET enable_seqscan = on AS $$
BEGIN
    RETURN create_entities(p_kb, ARRAY(SELECT kind FROM pg_temp.load_predicate WHERE NOT is_word(iri)),
                                 ARRAY(SELECT iri FROM pg_temp.load_predicate WHERE NOT is_word(iri)));
END
$$;

-- Gives each staged predicate its entity, and returns those that are new. A cell under an object property is a name.
CREATE OR REPLACE FUNCTION create_staged_predicates(p_kb kb) RETURNS bigint[]
LANGUAGE plpgsql SET enable_seqscan = on AS $$
DECLARE
    v_created bigint[] := create_named_predicates(p_kb);
    v_word record;
    v_entity entity;
BEGIN
    UPDATE pg_temp.load_predicate SET id = entity_id(p_kb.id, iri, kind) WHERE NOT is_word(iri);
    FOR v_word IN SELECT * FROM pg_temp.load_predicate WHERE is_word(iri) ORDER BY kind, iri LOOP
        v_entity := find_entity(p_kb, v_word.iri,
            CASE v_word.kind WHEN 'data_property' THEN '{data_property,object_property}' ELSE ARRAY[v_word.kind] END);
        IF v_entity.kind <> v_word.kind THEN
            UPDATE pg_temp.load_fact SET object = wrapped('word', object), datatype = NULL, lang = NULL
            WHERE predicate = v_word.iri AND datatype IS NOT NULL;
        ELSIF v_entity.id IS NULL THEN
            v_entity.kind := v_word.kind;
            v_entity.id := (create_entities(
                p_kb, ARRAY[v_word.kind], ARRAY[(read_name(p_kb, v_word.iri, 'column')).iri]))[1];
            v_created := v_created || v_entity.id;
        END IF;
        DELETE FROM pg_temp.load_predicate WHERE iri = v_word.iri AND kind IN (v_word.kind, v_entity.kind);
        INSERT INTO pg_temp.load_predicate VALUES (v_word.iri, v_entity.kind, v_entity.id);
    END LOOP;
    RETURN v_created;
END
$$;

CREATE OR REPLACE FUNCTION type_cells() RETURNS void
LANGUAGE plpgsql SET enable_seqscan = on SET enable_hashjoin = on AS $$
BEGIN
    WITH ranged AS MATERIALIZED (
        SELECT iri, declared_datatype(id) AS datatype FROM pg_temp.load_predicate WHERE kind = 'data_property'
    )
    UPDATE pg_temp.load_fact f
    SET datatype = coalesce(nullif(nullif(r.datatype, owl('real')), owl('rational')), f.lang, xsd('string')),
        lang = NULL
    FROM ranged r
    WHERE f.datatype = cell_datatype() AND f.predicate = r.iri;
END
$$;

-- Comes after the load's other individuals, so that a word can find one of them.
CREATE OR REPLACE FUNCTION identify_words(p_kb kb) RETURNS void LANGUAGE plpgsql SET enable_seqscan = on AS $$
DECLARE
    v_words text[];
    v_iris text[];
BEGIN
    WITH taken AS (DELETE FROM pg_temp.load_individual WHERE id IS NULL RETURNING iri)
    SELECT array_agg(iri), array_agg(individual_iri(p_kb, iri)) INTO v_words, v_iris FROM taken;
    PERFORM store_individuals(p_kb, v_iris);
    INSERT INTO pg_temp.load_individual
    SELECT w.word, i.id FROM unnest(v_words, v_iris) w (word, iri), individual_by_iri(p_kb.id, w.iri) i;
END
$$;

-- Two files that number their rows seldom mean the same things by those numbers.
CREATE OR REPLACE FUNCTION warn_of_shared_numbers(p_kb kb, p_replace boolean) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = on SET enable_hashjoin = on AS $$
DECLARE
    v_stored bigint[] := ARRAY(
        SELECT id FROM source WHERE kb_id = p_kb.id EXCEPT SELECT id FROM pg_temp.load_source WHERE p_replace);
    v_numbers bigint[];
    v_meeting record;
BEGIN
    IF (SELECT count(*) FROM source WHERE kb_id = p_kb.id) > 1 THEN
        v_numbers := ARRAY(
            SELECT id FROM pg_temp.load_individual WHERE is_word(iri) AND unwrapped('word', iri) ~ '^-?[0-9]+$');
    END IF;
    IF NOT has_any(v_numbers) THEN
        RETURN;
    END IF;
    FOR v_meeting IN
        WITH staged AS MATERIALIZED (
            SELECT DISTINCT subject, source_id FROM pg_temp.load_assertion WHERE subject IN (SELECT unnest(v_numbers))
        ), stretch AS MATERIALIZED (
            -- Ids follow the order of a file, so a few ranges of the index take the place of a look-up for each row.
            SELECT min(subject) AS low, max(subject) AS high FROM staged GROUP BY subject / 4096
        ), used AS MATERIALIZED (
            SELECT id FROM entity e
            WHERE kb_id = p_kb.id AND EXISTS (SELECT FROM assertion WHERE predicate = e.id OFFSET 0)
        ), described AS (
            SELECT subject, source_id, true AS is_staged FROM staged
            UNION ALL
            SELECT a.*, false FROM used, stretch, LATERAL (
                SELECT subject, source_id FROM assertion
                WHERE predicate = used.id AND subject BETWEEN low AND high AND source_id = ANY (v_stored) OFFSET 0) a
        )
        SELECT (SELECT name FROM source WHERE id = own) AS own, (SELECT name FROM source WHERE id = other) AS other,
               count(*) AS size, min(subject) AS example
        FROM (SELECT subject, max(source_id) FILTER (WHERE is_staged) AS own, array_agg(source_id) AS sources
              FROM described GROUP BY subject HAVING bool_or(is_staged) AND min(source_id) < max(source_id)) met,
             LATERAL (SELECT min(id) AS other FROM unnest(sources) id WHERE id <> own) earliest
        GROUP BY met.own, earliest.other ORDER BY 1, 2
    LOOP
        RAISE WARNING '"%" shares % with "%", such as %, so their rows become the same individuals. If the files '
            'number different things, give each a prefix, as in: ontomind load --replace --subject-prefix usr/ …, '
            'with --column-prefix for a column that refers to such rows. If not, one prefix for both says so.',
            v_meeting.own, counted(v_meeting.size, 'numeric subject'), v_meeting.other,
            (SELECT name FROM individual_by_id(v_meeting.example));
    END LOOP;
END
$$;
