-- What a table brings to a load: bare words in place of IRIs, and cells whose types depend on their columns.

CREATE OR REPLACE FUNCTION is_word(p_name text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN starts_with(p_name, '<ontomind:word:');

-- In such a row, `lang` may hold the datatype to use if the property has no range.
CREATE OR REPLACE FUNCTION cell_datatype() RETURNS text LANGUAGE sql IMMUTABLE RETURN 'ontomind:cell';

-- Gives each staged predicate its entity, and returns those that are new. A cell under an object property is a name.
CREATE OR REPLACE FUNCTION create_staged_predicates(p_kb kb) RETURNS bigint[]
LANGUAGE plpgsql SET enable_seqscan = on AS $$
DECLARE
    v_created bigint[] := create_entities(p_kb, ARRAY(SELECT kind FROM pg_temp.load_predicate WHERE NOT is_word(iri)),
                                                ARRAY(SELECT iri FROM pg_temp.load_predicate WHERE NOT is_word(iri)));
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
    PERFORM create_individuals(p_kb, v_iris);
    INSERT INTO pg_temp.load_individual
    SELECT w.word, i.id FROM unnest(v_words, v_iris) w (word, iri), individual_by_iri(p_kb.id, w.iri) i;
END
$$;
