-- Reasons over what a load has staged: first all the axioms, then the facts in batches.

-- Who gets a table first: what has facts; then classes and properties by turns, the most mentioned first.
CREATE OR REPLACE FUNCTION by_claim_to_a_table(p_entities bigint[], p_with_facts bigint[], p_axioms bigint[])
RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT e.id
        FROM (SELECT id, bool_or(part = 1) AS is_new, bool_or(part = 2) AS has_facts, count(*) AS mentions
              FROM (SELECT unnest(p_entities), 1 UNION ALL SELECT unnest(p_with_facts), 2
                    UNION ALL
                    SELECT unnest(a.mentions), 3 FROM unnest(p_axioms) wanted, axiom_by_id(wanted) a) claim (id, part)
              GROUP BY id) c, entity_by_id(c.id) e
        WHERE c.is_new
        ORDER BY c.has_facts DESC,
                 row_number() OVER (PARTITION BY c.has_facts, e.kind = 'class' ORDER BY c.mentions DESC, e.id),
                 e.id);
END
$$;

-- Stores the axioms and creates all classes and properties, without reasoning yet. With p_replace, `stale` are the
-- statements of earlier versions that are no longer made.
CREATE OR REPLACE FUNCTION store_staged_axioms(
    p_kb kb, p_replace boolean, OUT axioms bigint[], OUT entities bigint[], OUT newcomers bigint[], OUT stale tid[])
LANGUAGE plpgsql AS $$
DECLARE
    v_source_ids bigint[] := source_ids();
    v_trees jsonb[];
    v_sources bigint[];
    v_stored record;
BEGIN
    SELECT array_agg(a.tree), array_agg(v_source_ids[a.source]) INTO v_trees, v_sources FROM pg_temp.load_axiom a;
    IF p_replace THEN
        stale := ARRAY(
            SELECT unnest(array_agg(place))
            FROM (SELECT place, source_id, stated FROM statements_from(p_kb, ARRAY(SELECT id FROM pg_temp.load_source))
                  UNION ALL
                  SELECT NULL, * FROM unnest(v_sources, v_trees)) either
            GROUP BY source_id, stated::text
            HAVING bool_and(place IS NOT NULL));
    END IF;
    -- A rule is read with the names that exist, and may have one that only the facts use.
    IF EXISTS (SELECT FROM unnest(v_trees) tree WHERE tree ? rule_property()) THEN
        entities := create_named_predicates(p_kb);
    END IF;
    v_stored := store_trees(p_kb, v_trees, v_sources);
    INSERT INTO pg_temp.load_assertion SELECT * FROM unnest(v_stored.assertions);
    axioms := v_stored.axioms;
    newcomers := v_stored.newcomers;

    entities := entities || v_stored.entities || create_staged_predicates(p_kb);
    PERFORM add_tables_within_budget(p_kb, by_claim_to_a_table(entities,
        ARRAY(SELECT id FROM pg_temp.load_predicate UNION SELECT predicate FROM unnest(v_stored.assertions)), axioms));
END
$$;

-- Indexed by the client's numbers.
CREATE OR REPLACE FUNCTION source_ids() RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_ids bigint[];
    v_source record;
BEGIN
    FOR v_source IN SELECT source, id FROM pg_temp.load_source LOOP
        v_ids[v_source.source] := v_source.id;
    END LOOP;
    RETURN v_ids;
END
$$;

-- Fresh statistics, so that the first query after a load gets a good plan.
CREATE OR REPLACE FUNCTION analyse_tables(p_kb kb) RETURNS void
LANGUAGE plpgsql SET default_statistics_target = 20 AS $$
BEGIN
    PERFORM analyse_quietly(concat('individual, entity, node (id, canonical_id), context (id), context_link, ',
        (SELECT string_agg(relation, ', ') FROM fact_tables(p_kb)
         WHERE entity IS NULL OR pg_relation_size(relation) > 0)));
END
$$;

CREATE OR REPLACE FUNCTION warn_of_invalid_literals() RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_invalid text[] := ARRAY(
        SELECT clip(literal_text(literal_tree(l)))
        FROM (SELECT DISTINCT object FROM pg_temp.load_assertion ORDER BY 1) used, literal_by_id(used.object) l
        WHERE l.space = 'invalid');
BEGIN
    IF has_any(v_invalid) THEN
        PERFORM warn(format('%s not valid for the datatype given, and kept as written: %s',
            counted(cardinality(v_invalid), 'literal is', 'literals are'), listing(v_invalid, p_limit => 5)));
    END IF;
END
$$;

-- What `ontomind load` takes to read a source again, as a shell needs it.
CREATE OR REPLACE FUNCTION load_arguments(p_source text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN format(CASE WHEN p_source ~ '^(/|-$|[A-Za-z]:\\)' THEN '%s' ELSE '--source %s FILE' END,
              (SELECT CASE WHEN path ~ '^[\w/.-]+$' THEN path ELSE '"' || path || '"' END
               FROM regexp_replace(p_source, '(?<=\.zip)/.*', '', 'i') path));

-- Only reading a source again can turn its annotations into facts: what is stored does not say that they were triples.
CREATE OR REPLACE FUNCTION warn_of_outdated_annotations(p_kb kb, p_new_axioms bigint[]) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    v_first_new bigint := (SELECT min(id) FROM unnest(p_new_axioms) id);
    v_source record;
BEGIN
    FOR v_source IN
        WITH outdated AS MATERIALIZED (
            SELECT old.id, old.iri, new.name FROM entity old, entities_by_iri(p_kb.id, old.iri) new
            WHERE old.kb_id = p_kb.id AND old.kind = 'annotation_property'
              AND new.kind IN ('object_property', 'data_property')
              AND EXISTS (SELECT FROM axioms_mentioning(new.id) a WHERE a.id >= v_first_new AND is_schema_axiom(a.kind))
        )
        SELECT (SELECT name FROM source WHERE id = s.source_id) AS name, array_agg(DISTINCT o.name) AS properties
        FROM outdated o, axioms_mentioning(o.id) a,
             LATERAL (SELECT source_id FROM axiom_statement WHERE axiom_id = a.id OFFSET 0) s
        WHERE a.kind = 'AnnotationAssertion' AND a.tree ->> 1 = o.iri
          AND s.source_id = ANY (ARRAY(
              SELECT id FROM source WHERE kb_id = p_kb.id EXCEPT SELECT id FROM pg_temp.load_source))
        GROUP BY s.source_id ORDER BY 1
    LOOP
        PERFORM warn(format('%s can now have facts, but what "%s" says with %s is stored as annotations, from which '
            'nothing is inferred. To read those triples as facts: ontomind load --replace %s',
            listing(v_source.properties), v_source.name,
            CASE WHEN cardinality(v_source.properties) = 1 THEN 'it' ELSE 'them' END, load_arguments(v_source.name)));
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION reason_over_axioms(
    p_kb kb, p_axioms bigint[], p_entities bigint[], p_newcomers bigint[], p_held integer[])
RETURNS touch[] LANGUAGE plpgsql AS $$
DECLARE
    v_touches touch[];
BEGIN
    IF has_any(p_held) THEN
        PERFORM list_suspects(p_kb, p_axioms, p_held);
        p_axioms := ARRAY(SELECT unnest(p_axioms) EXCEPT SELECT axiom_id FROM pg_temp.load_suspect ORDER BY 1);
    END IF;
    -- So that axioms which allow nothing to exist are not refused before their proof has been read.
    p_kb.supposing := p_held IS NOT NULL;
    v_touches := change_axioms(reopen(p_kb), '{}', p_axioms, p_entities, p_newcomers);
    IF is_unsatisfiable(p_kb.id) THEN
        p_kb.supposing := false;
        PERFORM start_again_without_suspects(reopen(p_kb), p_axioms);
        PERFORM refuse_clash(reopen(p_kb), class_goal(nothing(), p_kb.id));
    END IF;
    RETURN v_touches;
END
$$;

-- A file of facts may repeat its ontology. But whoever may not state an axiom must not become one of its sources,
-- which would keep it when the others go.
CREATE OR REPLACE FUNCTION unstage_known_axioms(p_kb kb) RETURNS void LANGUAGE plpgsql SET enable_seqscan = on AS $$
BEGIN
    DELETE FROM pg_temp.load_axiom
    WHERE CASE WHEN (is_logical(tree ->> 0) OR tree ->> 0 LIKE '%AnnotationProperty%')
                    AND NOT is_fact_tree(without_annotations(tree))
               THEN stored_axiom_id(p_kb.id, canonical(without_annotations(tree))) IS NOT NULL END;
END
$$;

-- In RDF, an annotation with a property such as rdfs:subClassOf reads as an axiom.
CREATE OR REPLACE FUNCTION has_disguised_axioms() RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (
        SELECT FROM pg_temp.load_axiom a, jsonb_path_query(a.tree, 'strict $.** ? (@.type() == "array")') part,
             without_annotations(part) plain
        WHERE part ->> 0 IN ('AnnotatedFact', 'SubAnnotationPropertyOf', 'AnnotationPropertyDomain',
                             'AnnotationPropertyRange')
           OR (part ->> 0 IN ('Annotation', 'AnnotationAssertion') AND NOT may_annotate(plain ->> 1)
               AND (plain ->> 1, plain ->> -1) NOT IN ((rdf('type'), rdfs('Class')), (rdf('type'), rdf('Property')))));
END
$$;

-- Returns the load's report, whose counts are of what is new. With p_replace, each source loses what only its earlier
-- version said. That goes first, so that the old and the new cannot clash. p_held is NULL unless the load is lenient:
-- see misfits.sql.
CREATE OR REPLACE FUNCTION load_staged(p_kb kb, p_replace boolean, p_held integer[], p_is_retry boolean) RETURNS jsonb
LANGUAGE plpgsql AS $$
DECLARE
    v_kb kb := p_kb;
    v_namespaces bigint := (SELECT count(*) FROM namespace WHERE kb_id = v_kb.id);
    v_has_cells boolean;
    v_axioms record;
    v_withdrawn record;
    v_touches touch[];
    v_in_bulk boolean;
    v_facts record;
BEGIN
    v_has_cells := EXISTS (SELECT FROM pg_temp.load_fact WHERE datatype = cell_datatype());
    v_kb.loading := true;
    PERFORM stage_documents(v_kb);
    PERFORM stage_predicates(v_kb, p_replace);
    PERFORM unstage_known_axioms(v_kb) WHERE NOT session_may(v_kb.name, 'ontology');
    v_axioms := store_staged_axioms(v_kb, p_replace);
    IF has_any(v_axioms.entities) OR (NOT session_may(v_kb.name, 'ontology') AND has_disguised_axioms())
       OR EXISTS (SELECT FROM unnest(v_axioms.axioms) new, axiom_by_id(new) a WHERE is_logical(a.kind))
    THEN
        PERFORM require_right(v_kb.name, 'ontology');
    END IF;
    IF has_any(v_axioms.axioms) THEN
        PERFORM say(format('reasoning over %s', counted(cardinality(v_axioms.axioms), 'new axiom')));
    END IF;
    -- Cells take their types from the ranges, so they need the new axioms at once.
    IF v_has_cells THEN
        v_touches := reason_over_axioms(v_kb, v_axioms.axioms, v_axioms.entities, v_axioms.newcomers, p_held);
        PERFORM type_cells();
    END IF;
    v_in_bulk := begin_bulk((SELECT count(*) FROM (SELECT FROM pg_temp.load_fact LIMIT 10000) some_facts));
    PERFORM encode_facts(v_kb);
    PERFORM end_bulk(v_in_bulk);
    PERFORM warn_of_shared_numbers(v_kb, p_replace) WHERE NOT p_is_retry;
    IF p_held IS NULL THEN
        PERFORM warn_of_invalid_literals();
    ELSE
        PERFORM start_again_without(ill_typed_statements(v_kb, v_axioms.axioms));
    END IF;

    v_withdrawn := withdraw_from_sources(reopen(v_kb), ARRAY(
        SELECT ROW(stale.*)::assertion
        FROM (SELECT * FROM assertions_from(v_kb, ARRAY(SELECT id FROM pg_temp.load_source))
              EXCEPT SELECT predicate, subject, object, source_id FROM pg_temp.load_assertion) stale
        WHERE p_replace), v_axioms.stale);
    v_touches := v_touches || v_withdrawn.touches;
    IF NOT v_has_cells THEN
        v_touches := v_touches
            || reason_over_axioms(v_kb, v_axioms.axioms, v_axioms.entities, v_axioms.newcomers, p_held);
    END IF;
    PERFORM hold_back_facts(v_kb, v_axioms.axioms, p_held) WHERE has_any(p_held);
    v_kb := reopen(v_kb);
    v_kb.unfilled := tables_that_can_wait(v_kb, (SELECT count(*) FROM pg_temp.load_assertion));
    PERFORM finish_tables(v_kb, minus(v_axioms.entities, v_kb.unfilled));
    v_facts := load_facts(v_kb, v_touches, has_any(v_withdrawn.mentioned) OR defers_clashes(v_kb));
    v_facts.rest := settled(v_kb, v_facts.rest, p_all => has_any(v_kb.unfilled));
    IF p_held IS NOT NULL THEN
        PERFORM start_again_without_suspects(v_kb, v_axioms.axioms);
    END IF;
    PERFORM refuse_clashes(v_kb);
    IF has_any(p_held) THEN
        PERFORM start_again_without_misfits(v_kb);
    END IF;
    v_facts.inferences := v_facts.inferences + inference_count(publish(v_kb, v_facts.rest));
    v_facts.inferences := v_facts.inferences + fill_tables(v_kb);
    PERFORM finish_tables(v_kb, ARRAY(SELECT unnest(v_axioms.entities) INTERSECT SELECT unnest(v_kb.unfilled)));
    v_kb.unfilled := '{}'::bigint[];
    PERFORM drop_unused_values(v_kb, v_facts.rest);
    IF has_any(v_withdrawn.mentioned) THEN
        PERFORM drop_unused_names(v_kb, v_withdrawn.mentioned);
    END IF;
    PERFORM merge_doubled_words(v_kb) WHERE EXISTS (SELECT FROM namespace WHERE kb_id = v_kb.id OFFSET v_namespaces);
    PERFORM warn_of_outdated_annotations(v_kb, v_axioms.axioms);
    PERFORM find_tables_for_overflow(v_kb);
    PERFORM analyse_tables(v_kb);

    RETURN jsonb_build_object(
        'axioms', cardinality(v_axioms.axioms),
        'facts', v_facts.facts,
        'inferences', v_facts.inferences,
        'withdrawn_axioms', v_withdrawn.axioms,
        'withdrawn_facts', v_withdrawn.facts,
        'unsatisfiable', entity_names(classes_below(v_kb, nothing())),
        'unused', (SELECT coalesce(jsonb_object_agg(reason, axioms), '{}')
                   FROM (SELECT r.reason, count(DISTINCT r.axiom_id) FROM rules_of_kind(v_kb.id, 'unused') r
                         WHERE r.axiom_id >= (SELECT min(id) FROM unnest(v_axioms.axioms) id)
                         GROUP BY 1) unused (reason, axioms)),
        'notes', ARRAY(SELECT caveats(v_kb)));
END
$$;

-- A lenient load starts again without what it has set aside, so that no name or table of that is left behind.
CREATE OR REPLACE FUNCTION finish_load(p_kb_name text, replace boolean DEFAULT false, lenient boolean DEFAULT false)
RETURNS jsonb LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(p_kb_name, CASE WHEN replace THEN 'ontology' ELSE 'write' END::kb_right);
    v_held integer[] := CASE WHEN lenient THEN '{}'::integer[] END;
    v_misfits ontomind_private.misfit[];
    v_report pg_catalog.jsonb;
    v_detail pg_catalog.text;
    v_hint pg_catalog.text;
BEGIN
    PERFORM require_staging_tables();
    WHILE v_report IS NULL LOOP
        BEGIN
            v_report := load_staged(v_kb, replace, v_held, p_is_retry => v_detail IS NOT NULL);
        EXCEPTION WHEN SQLSTATE 'OMRB3' THEN
            GET STACKED DIAGNOSTICS v_detail = PG_EXCEPTION_DETAIL;
            v_misfits := v_detail::ontomind_private.misfit[];
            IF v_misfits[1].reason IS NULL THEN
                v_held := v_held || ARRAY(SELECT required(number, 'the number of a statement') FROM unnest(v_misfits));
                PERFORM say(format('there are contradictions; starting again, to try %s on their own',
                                   counted(cardinality(v_held), 'statement')));
            ELSE
                v_held := '{}'::integer[];
                PERFORM unstage(v_misfits);
                PERFORM say(format('starting again, without %s', counted(cardinality(v_misfits), 'statement')));
            END IF;
        WHEN SQLSTATE '23K01' THEN
            GET STACKED DIAGNOSTICS v_detail = PG_EXCEPTION_DETAIL, v_hint = PG_EXCEPTION_HINT;
            IF lenient THEN
                RAISE;
            END IF;
            RAISE USING ERRCODE = SQLSTATE, MESSAGE = SQLERRM, DETAIL = v_detail,
                HINT = v_hint || ' `ontomind load --lenient` sets aside what does not fit, and loads the rest.';
        END;
    END LOOP;
    v_report := v_report || record_left_out(replace);
    PERFORM end_load();
    RETURN v_report;
END
$$;
