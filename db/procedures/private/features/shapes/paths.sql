-- Writes the SQL that finds nodes: along a path, in a class, and as the targets of a shape.
--
-- A job is a tree of shapes together with where it is to run. Its SQL has only numbers and the names of our tables in
-- it: it takes the tree as $1, and reads each constant from there. A query of nodes has the columns of a shape_node.
-- One that is written for a depth d starts from the node called n<d>, and calls its own n<d+1> and so on.

CREATE OR REPLACE FUNCTION shape_job(p_kb kb, p_tree jsonb, p_asserted boolean) RETURNS jsonb LANGUAGE sql STABLE
RETURN p_tree || jsonb_build_object(
    'kb', (p_kb).id, 'schema', (p_kb).name, 'asserted', p_asserted, 'strays', graph_stray_predicates(p_kb));

CREATE OR REPLACE FUNCTION job_kb(p_job jsonb) RETURNS bigint LANGUAGE sql IMMUTABLE RETURN (p_job -> 'kb')::bigint;

CREATE OR REPLACE FUNCTION job_is_asserted(p_job jsonb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN (p_job -> 'asserted')::boolean;

CREATE OR REPLACE FUNCTION job_iri(p_job jsonb, p_term integer) RETURNS text LANGUAGE sql IMMUTABLE
RETURN (shape_term(p_job, p_term))[1];

CREATE OR REPLACE FUNCTION job_shape(p_job jsonb, p_shape integer) RETURNS jsonb LANGUAGE sql IMMUTABLE
RETURN p_job #> ARRAY['shapes', p_shape::text];

CREATE OR REPLACE FUNCTION numbers_in(p_list jsonb) RETURNS integer[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT number::integer FROM jsonb_array_elements(p_list) number);

CREATE OR REPLACE FUNCTION constant_sql(p_term integer) RETURNS text LANGUAGE sql STABLE
RETURN format('(SELECT shape_term($1, %s))', p_term);

CREATE OR REPLACE FUNCTION constant_nodes_sql(p_job jsonb, p_terms integer[]) RETURNS text LANGUAGE sql STABLE
RETURN format('SELECT n.* FROM unnest(%L::integer[]) number, shape_term($1, number) t, node_of_term(%s, t) n',
              p_terms, job_kb(p_job));

-- The term of a node, or one of our functions of it.
CREATE OR REPLACE FUNCTION whole_term_sql(p_depth integer, p_function text DEFAULT '') RETURNS text LANGUAGE sql STABLE
RETURN format(
    'CASE n%1$s.id WHEN 0 THEN %2$s(n%1$s.term) ELSE (SELECT %2$s(ARRAY[iri]) FROM individual WHERE id = n%1$s.id) END',
    p_depth, p_function);

CREATE OR REPLACE FUNCTION any_nodes_sql(p_queries text[]) RETURNS text LANGUAGE sql IMMUTABLE
RETURN coalesce('(' || nullif(array_to_string(p_queries, ') UNION ('), '') || ')',
                $sql$SELECT 0::bigint, '{}'::text[] WHERE false$sql$);

-- The rows of a class or property, as t. It ends in a condition.
CREATE OR REPLACE FUNCTION entity_rows_sql(p_job jsonb, p_entity entity) RETURNS text LANGUAGE sql STABLE
RETURN format('%I.%I t WHERE %s AND %s',
    p_job ->> 'schema', coalesce((p_entity).table_name, overflow_table((p_entity).kind)),
    CASE WHEN (p_entity).table_name IS NULL THEN 't.resource_id = ' || (p_entity).id::text ELSE 'true' END,
    CASE WHEN job_is_asserted(p_job) THEN 't.asserted' ELSE 'true' END);

CREATE OR REPLACE FUNCTION job_properties(p_job jsonb, p_term integer) RETURNS SETOF entity LANGUAGE sql STABLE AS $$
    SELECT * FROM entities_by_iri(job_kb(p_job), job_iri(p_job, p_term))
    WHERE kind IN ('object_property', 'data_property') ORDER BY id
$$;

-- Whether annotations or axioms may have this predicate.
CREATE OR REPLACE FUNCTION is_stated_predicate(p_job jsonb, p_term integer) RETURNS boolean LANGUAGE sql STABLE
RETURN is_vocabulary(job_iri(p_job, p_term)) OR p_job -> 'strays' ? job_iri(p_job, p_term)
    OR entity_id(job_kb(p_job), job_iri(p_job, p_term), 'annotation_property') IS NOT NULL;

-- One step along a predicate, or against it. Without a depth, from anywhere; a node may then come twice.
CREATE OR REPLACE FUNCTION step_sql(p_job jsonb, p_term integer, p_backwards boolean, p_depth integer) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_queries text[] := ARRAY(
        SELECT format(CASE
            WHEN p_depth IS NULL THEN 'SELECT %5$s FROM %1$s'
            WHEN NOT p_backwards THEN 'SELECT %5$s FROM %1$s AND t.domain = n%2$s.id'
            WHEN e.kind = 'object_property' THEN 'SELECT %5$s FROM %1$s AND t.range = n%2$s.id'
            ELSE 'SELECT s.* FROM holders_of_value(%3$s, %4$s, n%2$s.term) h, '
                 'LATERAL (SELECT %5$s FROM %1$s AND t.domain = h.subject AND t.value_id = h.value OFFSET 0) s' END,
            entity_rows_sql(p_job, e), p_depth, job_kb(p_job), e.id,
            CASE WHEN p_backwards THEN $sql$t.domain, '{}'::text[]$sql$
                 WHEN e.kind = 'object_property' THEN $sql$t.range, '{}'::text[]$sql$
                 ELSE '0::bigint, sparql_literal(t.range, t.datatype, t.lang)' END)
        FROM job_properties(p_job, p_term) e);
BEGIN
    IF job_iri(p_job, p_term) = rdf('type') THEN
        v_queries := v_queries || format(CASE WHEN p_backwards
            THEN $sql$SELECT f.individual, '{}'::text[] FROM class_facts(%1$s, %2$L, NULL, %3$s) f$sql$
            ELSE 'SELECT n.* FROM class_facts(%1$s, %2$L, %4$s, NULL) f, node_of_term(%1$s, ARRAY[f.class]) n' END,
            job_kb(p_job), job_is_asserted(p_job),
            CASE WHEN p_depth IS NULL THEN 'NULL'
                 ELSE format($sql$coalesce(%s, '')$sql$, whole_term_sql(p_depth, 'sparql_node_name')) END,
            coalesce('n' || p_depth || '.id', 'NULL'));
    END IF;
    IF is_stated_predicate(p_job, p_term) THEN
        v_queries := v_queries || format(CASE WHEN p_backwards
            THEN 'SELECT n.* FROM stated_triples(%1$s, NULL, %2$s[1], %3$s) t, node_of_term(%1$s, ARRAY[t.subject]) n'
            ELSE 'SELECT n.* FROM stated_triples(%1$s, (%3$s)[1], %2$s[1], NULL) t, node_of_term(%1$s, t.object) n'
                 || coalesce(' WHERE n' || p_depth || '.term[2] IS NULL', '') END,
            job_kb(p_job), constant_sql(p_term),
            CASE WHEN p_depth IS NULL THEN 'NULL::text[]' ELSE whole_term_sql(p_depth) END);
    END IF;
    RETURN any_nodes_sql(v_queries);
END
$$;

-- The operands of a path, in the order in which they are walked.
CREATE OR REPLACE FUNCTION path_parts(p_path jsonb, p_backwards boolean) RETURNS jsonb[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT part FROM jsonb_array_elements(p_path - 0) WITH ORDINALITY parts (part, place)
             ORDER BY CASE WHEN p_backwards THEN -place ELSE place END);

-- Each node once. An empty sequence stays where it is.
CREATE OR REPLACE FUNCTION path_sql(p_job jsonb, p_path jsonb, p_backwards boolean, p_depth integer) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_here text := format('SELECT n%1$s.id, n%1$s.term', p_depth);
    v_parts jsonb[];
    v_query text;
BEGIN
    IF jsonb_typeof(p_path) = 'number' THEN
        RETURN step_sql(p_job, p_path::integer, p_backwards, p_depth);
    END IF;
    v_parts := path_parts(p_path, p_backwards);
    CASE p_path ->> 0
    WHEN 'inverse' THEN
        RETURN path_sql(p_job, v_parts[1], NOT p_backwards, p_depth);
    WHEN 'alternative' THEN
        RETURN any_nodes_sql(ARRAY(SELECT path_sql(p_job, part, p_backwards, p_depth) FROM unnest(v_parts) part));
    WHEN 'zeroOrOne' THEN
        RETURN any_nodes_sql(ARRAY[v_here, path_sql(p_job, v_parts[1], p_backwards, p_depth)]);
    WHEN 'sequence' THEN
        v_query := CASE WHEN has_any(v_parts) THEN path_sql(p_job, v_parts[1], p_backwards, p_depth) ELSE v_here END;
        FOR v_place IN 2 .. cardinality(v_parts) LOOP
            v_query := format('SELECT DISTINCT s.* FROM (%s) n%s (id, term), LATERAL (%s) s',
                              v_query, p_depth + 1, path_sql(p_job, v_parts[v_place], p_backwards, p_depth + 1));
        END LOOP;
        RETURN v_query;
    ELSE
        RETURN format($sql$
            WITH RECURSIVE n%1$s (id, term, counts) AS (
                %2$s, %3$L::boolean UNION SELECT s.*, true FROM n%1$s, LATERAL (%4$s) s)
            SELECT id, term FROM n%1$s WHERE counts$sql$,
            p_depth + 1, v_here, p_path ->> 0 = 'zeroOrMore', path_sql(p_job, v_parts[1], p_backwards, p_depth + 1));
    END CASE;
END
$$;

-- Where the instances of a class are. With inferences, the table of a user's class has those of its subclasses too.
CREATE OR REPLACE FUNCTION class_sources(
    p_job jsonb, p_term integer, OUT classes entity[], OUT is_stated boolean, OUT is_everything boolean)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_iri text := stored_class(job_iri(p_job, p_term));
    v_iris text[] := CASE WHEN job_is_asserted(p_job) OR is_vocabulary(v_iri)
                          THEN stated_subclasses(job_kb(p_job), v_iri) ELSE ARRAY[v_iri] END;
BEGIN
    is_everything := v_iri = owl('Thing') AND NOT job_is_asserted(p_job);
    classes := ARRAY(SELECT e FROM unnest(v_iris) wanted, entities_by_iri(job_kb(p_job), wanted) e
                     WHERE e.kind = 'class' AND NOT is_everything ORDER BY e.id);
    is_stated := EXISTS (SELECT FROM unnest(v_iris) iri WHERE is_vocabulary(iri) OR is_blank(iri))
              OR p_job -> 'strays' ?| v_iris;
END
$$;

-- The instances of a class; or, with a depth, whether that node is one.
CREATE OR REPLACE FUNCTION instances_sql(p_job jsonb, p_term integer, p_depth integer) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_sources record := class_sources(p_job, p_term);
    v_tables text[] := ARRAY(SELECT entity_rows_sql(p_job, e) FROM unnest(v_sources.classes) e)
        || CASE WHEN v_sources.is_everything THEN
               ARRAY[format('(SELECT id FROM individual WHERE kb_id = %s) t (indiv_id) WHERE true', job_kb(p_job))] END;
    v_stated text := CASE WHEN v_sources.is_stated
        THEN format('SELECT * FROM stated_instances(%s, %s[1])', job_kb(p_job), constant_sql(p_term)) END;
BEGIN
    IF p_depth IS NULL THEN
        RETURN any_nodes_sql(
            ARRAY(SELECT $sql$SELECT t.indiv_id, '{}'::text[] FROM $sql$ || unnest(v_tables)) || v_stated);
    END IF;
    RETURN format('(%s)', array_to_string(
        ARRAY(SELECT format('EXISTS (SELECT FROM %s AND t.indiv_id = n%s.id OFFSET 0)', unnest(v_tables), p_depth))
        || coalesce(format('(n%1$s.id, n%1$s.term) IN (', p_depth) || v_stated || ')', 'false'), ' OR '));
END
$$;

-- The focus nodes of a shape; or, with a depth, whether that node is one.
CREATE OR REPLACE FUNCTION targets_sql(p_job jsonb, p_shape integer, p_depth integer) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_targets jsonb := job_shape(p_job, p_shape) -> 'targets';
    v_parts text[] := ARRAY(
        SELECT instances_sql(p_job, term, p_depth) FROM unnest(numbers_in(v_targets -> 'Class')) term
        UNION ALL
        SELECT CASE WHEN p_depth IS NULL
                    THEN format('SELECT DISTINCT * FROM (%s) s', step_sql(p_job, term, kind = 'SubjectsOf', NULL))
                    ELSE format('EXISTS (%s)', step_sql(p_job, term, kind = 'ObjectsOf', p_depth)) END
        FROM unnest('{SubjectsOf,ObjectsOf}'::text[]) kind, unnest(numbers_in(v_targets -> kind)) term
        UNION ALL
        SELECT format(CASE WHEN p_depth IS NULL THEN '%1$s' ELSE '(n%2$s.id, n%2$s.term) IN (%1$s)' END,
                      constant_nodes_sql(p_job, numbers_in(v_targets -> 'Node')), p_depth)
        WHERE v_targets ? 'Node');
BEGIN
    RETURN CASE WHEN p_depth IS NULL THEN any_nodes_sql(v_parts) ELSE array_to_string(v_parts, ' OR ') END;
END
$$;

CREATE OR REPLACE FUNCTION targeted_shapes(p_tree jsonb) RETURNS SETOF integer LANGUAGE sql IMMUTABLE AS $$
    SELECT place::integer - 1 FROM jsonb_array_elements(p_tree -> 'shapes') WITH ORDINALITY shapes (shape, place)
    WHERE shape -> 'targets' <> '{}' AND shape -> 'checks' <> '[]'
$$;
