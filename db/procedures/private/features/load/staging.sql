-- The loader's side of `ontomind load`: the client fills these tables by COPY, between begin_load and finish_load.

CREATE OR REPLACE FUNCTION staging_tables() RETURNS SETOF text LANGUAGE sql IMMUTABLE AS $$
    SELECT 'pg_temp.load_'
        || unnest('{source,prefix,axiom,fact,left_out,individual,literal,predicate,assertion,new,suspect}'::text[])
$$;

CREATE OR REPLACE FUNCTION begin_load(p_kb_name text) RETURNS void LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    PERFORM lock_kb(p_kb_name, 'write');
    CREATE TEMPORARY TABLE load_source (source integer, name text, id bigint) ON COMMIT DROP;
    CREATE TEMPORARY TABLE load_prefix (prefix text, iri text) ON COMMIT DROP;
    -- Only a lenient load gives each axiom and fact a number of its own, and its line.
    CREATE TEMPORARY TABLE load_axiom (source integer, tree jsonb, number integer, line integer) ON COMMIT DROP;
    -- A class fact has no object, and an object fact no datatype.
    CREATE TEMPORARY TABLE load_fact (
        source integer, subject text, predicate text, object text, datatype text, lang text,
        number integer, line integer
    ) ON COMMIT DROP;
    CREATE TEMPORARY TABLE load_left_out (source integer, line integer, statement text, reason text) ON COMMIT DROP;
    CREATE TEMPORARY TABLE load_individual (iri text, id bigint, is_new boolean) ON COMMIT DROP;
    CREATE TEMPORARY TABLE load_literal (lexical text, datatype text, lang text, id bigint) ON COMMIT DROP;
    CREATE TEMPORARY TABLE load_predicate (iri text, kind entity_kind, id bigint) ON COMMIT DROP;
    CREATE TEMPORARY TABLE load_assertion (LIKE assertion, number integer) ON COMMIT DROP;
    CREATE TEMPORARY TABLE load_new (LIKE fact) ON COMMIT DROP;  -- those that no source had asserted
    CREATE TEMPORARY TABLE load_suspect (
        number integer, LIKE fact, axiom_id bigint, is_schema boolean, blame integer DEFAULT 0
    ) ON COMMIT DROP;
    -- Default privileges may have let the caller put a trigger on them.
    PERFORM close_relation(relation::regclass) FROM staging_tables() relation;
    EXECUTE format(
        'GRANT INSERT ON pg_temp.load_source, pg_temp.load_prefix, pg_temp.load_axiom, pg_temp.load_fact, '
        'pg_temp.load_left_out TO %I',
        session_role());
END
$$;

-- A table of the caller's own under one of these names could bring the caller's triggers into our routines.
CREATE OR REPLACE FUNCTION require_staging_tables() RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF EXISTS (
        SELECT FROM staging_tables() relation
        WHERE NOT EXISTS (
            SELECT FROM pg_class
            WHERE oid = to_regclass(relation) AND pg_get_userbyid(relowner) = current_user))
    THEN
        PERFORM fail('out_of_date', 'no load has been begun in this transaction');
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION end_load() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE (SELECT 'DROP TABLE ' || string_agg(relation, ', ') FROM staging_tables() relation);
END
$$;

CREATE OR REPLACE FUNCTION fact_kind(p_object text, p_datatype text) RETURNS entity_kind LANGUAGE sql IMMUTABLE
RETURN CASE WHEN p_object IS NULL THEN 'class'::entity_kind
            WHEN p_datatype IS NULL THEN 'object_property'
            ELSE 'data_property' END;

CREATE OR REPLACE FUNCTION stage_documents(p_kb kb) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = on SET enable_hashjoin = on AS $$
BEGIN
    INSERT INTO source (kb_id, name)
    SELECT p_kb.id, name
    FROM (SELECT name FROM pg_temp.load_source EXCEPT SELECT name FROM source WHERE kb_id = p_kb.id) new;
    UPDATE pg_temp.load_source l SET id = s.id FROM source s WHERE s.kb_id = p_kb.id AND s.name = l.name;
    IF NOT session_may(p_kb.name, 'ontology') THEN
        RETURN;
    END IF;

    INSERT INTO prefix (kb_id, prefix, iri)
    SELECT p_kb.id, prefix, min(iri COLLATE "C") FROM pg_temp.load_prefix
    WHERE is_prefix(prefix) AND is_iri(iri) AND lower(prefix) NOT IN ('http', 'https', 'urn', 'mailto', 'file')
    GROUP BY prefix
    ON CONFLICT DO NOTHING;
    PERFORM add_namespaces(p_kb, ARRAY(
        SELECT iri FROM pg_temp.load_prefix
        UNION
        SELECT rtrim(tree ->> 1, '#/') || unnest('{#,/}'::text[]) FROM pg_temp.load_axiom
        WHERE tree ->> 0 = 'Ontology' AND tree ->> 1 IS NOT NULL));
END
$$;

-- A triple whose predicate is an annotation property, or is built in, belongs with the axioms.
-- With p_replace, the earlier versions of the sources have no say in which those are.
CREATE OR REPLACE FUNCTION stage_predicates(p_kb kb, p_replace boolean) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = on SET enable_hashjoin = on AS $$
DECLARE
    v_replaced bigint[] := ARRAY(SELECT id FROM pg_temp.load_source WHERE p_replace);
    v_annotating text[];
    v_moved text[];
BEGIN
    INSERT INTO pg_temp.load_predicate (iri, kind)
    SELECT DISTINCT predicate, fact_kind(object, datatype) FROM pg_temp.load_fact;
    v_annotating := ARRAY(
        WITH known AS MATERIALIZED (
            SELECT e.iri, e.kind FROM pg_temp.load_predicate p, entities_by_iri(p_kb.id, p.iri) e
            WHERE p.kind <> 'class' AND is_used_outside(e, v_replaced)
        )
        SELECT tree -> -1 ->> 1 FROM pg_temp.load_axiom
        WHERE tree ->> 0 = 'Declaration' AND tree -> -1 ->> 0 = 'AnnotationProperty'
        UNION
        SELECT iri FROM known WHERE kind = 'annotation_property'
        EXCEPT
        SELECT tree -> -1 ->> 1 FROM pg_temp.load_axiom
        WHERE tree ->> 0 = 'Declaration' AND tree -> -1 ->> 0 IN ('ObjectProperty', 'DataProperty')
        EXCEPT
        SELECT iri FROM known WHERE kind IN ('object_property', 'data_property'));
    WITH moved AS (
        DELETE FROM pg_temp.load_predicate WHERE is_built_in(iri) OR (kind <> 'class' AND iri = ANY (v_annotating))
        RETURNING iri
    )
    SELECT array_agg(iri) INTO v_moved FROM moved;
    IF NOT has_any(v_moved) THEN
        RETURN;
    END IF;

    WITH moved AS (
        DELETE FROM pg_temp.load_fact
        WHERE predicate = ANY (v_moved) AND (object IS NOT NULL OR is_built_in(predicate))
        RETURNING *
    )
    INSERT INTO pg_temp.load_axiom (source, number, line, tree)
    SELECT source, number, line,
           CASE WHEN object IS NULL THEN jsonb_build_array('ClassAssertion', predicate, subject)
                ELSE jsonb_build_array(
                    CASE WHEN NOT is_built_in(predicate) THEN 'Annotation'
                         WHEN datatype IS NULL THEN 'ObjectProperty'
                         ELSE 'DataProperty' END || 'Assertion',
                    predicate, subject,
                    CASE WHEN datatype IS NULL THEN to_jsonb(object)
                         ELSE jsonb_strip_nulls(
                             jsonb_build_object('lexical', object, 'datatype', datatype, 'lang', lang)) END) END
    FROM moved;
END
$$;

-- Turns load_fact into load_assertion, creating the individuals and literals. Their ids follow the order of the
-- documents, so that a batch of neighbouring ids touches few nodes and few pages of each index.
CREATE OR REPLACE FUNCTION encode_facts(p_kb kb) RETURNS void
LANGUAGE plpgsql SET enable_seqscan = on SET enable_hashjoin = on AS $$
BEGIN
    IF has_mappings(p_kb) THEN
        PERFORM rename_mapped_words(p_kb, ARRAY(
            SELECT subject FROM pg_temp.load_fact UNION SELECT object FROM pg_temp.load_fact WHERE datatype IS NULL
            EXCEPT SELECT NULL));
    END IF;
    WITH named AS MATERIALIZED (
        SELECT wanted.iri, (SELECT id FROM individual_by_iri(p_kb.id, wanted.iri)) AS id
        FROM (SELECT iri
              FROM (SELECT subject, ctid FROM pg_temp.load_fact
                    UNION ALL
                    SELECT object, ctid FROM pg_temp.load_fact WHERE object IS NOT NULL AND datatype IS NULL
                   ) mention (iri, place)
              GROUP BY iri ORDER BY min(place)) wanted
    )
    INSERT INTO pg_temp.load_individual
    SELECT iri, CASE WHEN NOT is_word(iri) THEN coalesce(id, nextval('resource_id')) END,
           id IS NULL AND NOT is_word(iri)
    FROM named;
    -- A statement of its own, as in store_individuals.
    INSERT INTO individual (id, kb_id, iri, name)
    SELECT id, p_kb.id, iri, display_name(p_kb.base_iri, iri) FROM pg_temp.load_individual WHERE is_new;
    PERFORM identify_words(p_kb);

    WITH parsed AS MATERIALIZED (
        SELECT w.*, read_literal(w.object, w.datatype, w.lang) AS value
        FROM (SELECT object, datatype, lang, min(ctid) AS place FROM pg_temp.load_fact
              WHERE datatype IS NOT NULL GROUP BY 1, 2, 3) w
    ), valued AS MATERIALIZED (
        SELECT g.*, coalesce(known.id, nextval('resource_id')) AS id, known.id IS NULL AS is_new
        FROM (SELECT value, array_agg(object) AS objects, array_agg(datatype) AS datatypes,
                     array_agg(lang) AS langs
              FROM parsed GROUP BY value ORDER BY min(place)) g
        LEFT JOIN LATERAL stored_literal(p_kb.id, g.value) known ON true
    ), created AS (
        INSERT INTO literal
        SELECT id, p_kb.id, (value).lexical, (value).datatype, (value).lang, (value).space,
               (value).value_digest, (value).as_number, (value).as_time
        FROM valued WHERE is_new
    )
    INSERT INTO pg_temp.load_literal SELECT unnest(objects), unnest(datatypes), unnest(langs), id FROM valued;
    PERFORM stage_assertions();
END
$$;

-- Temporary tables have no statistics, and hashing in the order written is right at any size.
CREATE OR REPLACE FUNCTION stage_assertions() RETURNS void
LANGUAGE plpgsql SET enable_nestloop = off SET join_collapse_limit = 1 AS $$
BEGIN
    INSERT INTO pg_temp.load_assertion
    SELECT p.id, s.id, coalesce(o.id, l.id, 0), d.id, f.number
    FROM pg_temp.load_fact f
    JOIN pg_temp.load_source d ON d.source = f.source
    JOIN pg_temp.load_predicate p ON p.iri = f.predicate AND p.kind = fact_kind(f.object, f.datatype)
    JOIN pg_temp.load_individual s ON s.iri = f.subject
    LEFT JOIN pg_temp.load_individual o ON o.iri = f.object AND f.datatype IS NULL
    LEFT JOIN pg_temp.load_literal l
        ON l.lexical = f.object AND l.datatype = f.datatype AND coalesce(l.lang, '') = coalesce(f.lang, '');
END
$$;
