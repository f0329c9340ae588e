-- Works out which focus nodes an edit can affect, and writes the function that checks only those.
--
-- A shape reads triples at the nodes that some path leads to from its focus. So the way back from an edited triple,
-- along that path, finds the focus nodes. That the way may itself have been cut does no harm: the cut that is nearest
-- to the focus is an edit too, and the way back from there is whole.

-- The predicate of an edit is a class or a property, or one of these two. That of an axiom has no ends.
CREATE OR REPLACE FUNCTION edited_annotation() RETURNS bigint LANGUAGE sql IMMUTABLE RETURN 0::bigint;

CREATE OR REPLACE FUNCTION edited_axiom() RETURNS bigint LANGUAGE sql IMMUTABLE RETURN -1::bigint;

CREATE OR REPLACE FUNCTION predicate_reads(p_job jsonb, p_term integer) RETURNS SETOF bigint LANGUAGE sql STABLE AS $$
    SELECT id FROM job_properties(p_job, p_term)
    UNION ALL
    SELECT id FROM entity WHERE kb_id = job_kb(p_job) AND kind = 'class' AND job_iri(p_job, p_term) = rdf('type')
    UNION ALL
    SELECT edited_annotation() WHERE is_stated_predicate(p_job, p_term)
    UNION ALL
    SELECT edited_axiom() WHERE is_stated_predicate(p_job, p_term)
$$;

CREATE OR REPLACE FUNCTION class_reads(p_job jsonb, p_term integer) RETURNS SETOF bigint LANGUAGE sql STABLE AS $$
    SELECT unnest(ARRAY(SELECT id FROM unnest(s.classes)) || CASE WHEN s.is_stated THEN ARRAY[edited_axiom()] END)
    FROM class_sources(p_job, p_term) s
$$;

-- In these two, `way` is the sequence path from the focus to the subject of what is read, or else to its object.
CREATE OR REPLACE FUNCTION path_reads(p_job jsonb, p_path jsonb, p_backwards boolean, p_way jsonb)
RETURNS TABLE (way jsonb, is_at_object boolean, predicate bigint) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_part jsonb;
    v_walked jsonb;
BEGIN
    IF jsonb_typeof(p_path) = 'number' THEN
        RETURN QUERY SELECT p_way, p_backwards, predicate_reads(p_job, p_path::integer);
        RETURN;
    END IF;
    FOREACH v_part IN ARRAY path_parts(p_path, p_backwards) LOOP
        v_walked := CASE WHEN p_backwards THEN jsonb_build_array('inverse', v_part) ELSE v_part END;
        IF p_path ->> 0 IN ('zeroOrMore', 'oneOrMore') THEN
            p_way := p_way || jsonb_build_array(jsonb_build_array('zeroOrMore', v_walked));
        END IF;
        RETURN QUERY SELECT * FROM path_reads(p_job, v_part, p_backwards <> (p_path ->> 0 = 'inverse'), p_way);
        IF p_path ->> 0 = 'sequence' THEN
            p_way := p_way || jsonb_build_array(v_walked);
        END IF;
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION shape_reads(p_job jsonb, p_shape integer, p_way jsonb, p_only integer DEFAULT NULL)
RETURNS TABLE (way jsonb, is_at_object boolean, predicate bigint) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_shape jsonb := job_shape(p_job, p_shape);
    v_to_values jsonb := p_way;
    v_check jsonb;
BEGIN
    IF v_shape ? 'path' THEN
        v_to_values := p_way || jsonb_build_array(v_shape -> 'path');
        RETURN QUERY SELECT * FROM path_reads(p_job, v_shape -> 'path', false, p_way);
    END IF;
    FOR v_place IN coalesce(p_only, 0) .. coalesce(p_only, jsonb_array_length(v_shape -> 'checks') - 1) LOOP
        v_check := v_shape -> 'checks' -> v_place;
        CASE v_check ->> 'component'
        WHEN 'Class' THEN
            RETURN QUERY SELECT v_to_values, false, class_reads(p_job, (v_check -> 'terms' -> 0)::integer);
        WHEN 'Equals', 'Disjoint', 'LessThan', 'LessThanOrEquals' THEN
            RETURN QUERY SELECT * FROM path_reads(p_job, v_check -> 'terms' -> 0, false, p_way);
        WHEN 'Closed' THEN
            RETURN QUERY
            SELECT v_to_values, false, unnest(ARRAY[edited_annotation(), edited_axiom()] || ARRAY(
                SELECT id FROM entity
                WHERE kb_id = job_kb(p_job) AND kind IN ('class', 'object_property', 'data_property')
                  AND CASE kind WHEN 'class' THEN rdf('type') ELSE iri END
                      NOT IN (SELECT unnest(shape_texts(p_job, numbers_in(v_check -> 'terms'))))));
        ELSE
            RETURN QUERY
            SELECT r.* FROM unnest(numbers_in(v_check -> 'shapes')) part, shape_reads(p_job, part, v_to_values) r;
        END CASE;
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION target_reads(p_job jsonb, p_shape integer)
RETURNS TABLE (way jsonb, is_at_object boolean, predicate bigint) LANGUAGE sql STABLE AS $$
    SELECT '["sequence"]'::jsonb, kind = 'ObjectsOf', predicate
    FROM jsonb_each(job_shape(p_job, p_shape) -> 'targets') targets (kind, terms), unnest(numbers_in(terms)) term,
         LATERAL (SELECT class_reads(p_job, term) WHERE kind = 'Class'
                  UNION ALL
                  SELECT predicate_reads(p_job, term) WHERE kind LIKE '%Of') r (predicate)
$$;

-- Statements that add to v_nodes the focus nodes at which one check may have changed; without one, the new ones.
CREATE OR REPLACE FUNCTION affected_sql(
    p_job jsonb, p_shape integer, p_place integer, OUT statements text, OUT reads bigint[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_read record;
BEGIN
    FOR v_read IN
        SELECT way, is_at_object, set_of(array_agg(predicate)) AS predicates
        FROM (SELECT * FROM target_reads(p_job, p_shape) WHERE p_place IS NULL
              UNION ALL
              SELECT * FROM shape_reads(p_job, p_shape, '["sequence"]', p_place) WHERE p_place IS NOT NULL) either
        GROUP BY 1, 2 ORDER BY way::text COLLATE "C", 2
    LOOP
        reads := reads || v_read.predicates;
        statements := concat(statements, format($sql$
            IF $3 && %1$L::bigint[] THEN
                v_nodes := v_nodes || ARRAY(
                    SELECT ROW(n1.id, n1.term)::shape_node
                    FROM (SELECT DISTINCT n.* FROM unnest($2) e, node_of_term(%2$s, e.%3$s) n
                          WHERE e.predicate = ANY (%1$L::bigint[]) AND e.subject IS NOT NULL) n0,
                         LATERAL (%4$s) n1 (id, term)
                    WHERE %5$s);
            END IF;$sql$,
            v_read.predicates, job_kb(p_job), CASE WHEN v_read.is_at_object THEN 'object' ELSE 'subject' END,
            path_sql(p_job, v_read.way, true, 0), targets_sql(p_job, p_shape, 1)));
    END LOOP;
END
$$;

-- The body of a function of the tree, the edits and their predicates. It is a function so that its plans are kept.
CREATE OR REPLACE FUNCTION checker_body(p_job jsonb, OUT body text, OUT reads bigint[]) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_shape integer;
    v_affected record;
    v_parts text[];
BEGIN
    FOR v_shape IN SELECT targeted_shapes(p_job) LOOP
        v_affected := affected_sql(p_job, v_shape, NULL);
        reads := reads || v_affected.reads;
        v_parts := v_parts || format('v_nodes := NULL; %s v_new := v_nodes;', v_affected.statements);
        FOR v_place IN 0 .. jsonb_array_length(job_shape(p_job, v_shape) -> 'checks') - 1 LOOP
            v_affected := affected_sql(p_job, v_shape, v_place);
            reads := reads || v_affected.reads;
            v_parts := v_parts || format($sql$
                v_nodes := v_new; %s
                IF cardinality(v_nodes) > 0 THEN
                    RETURN QUERY %s;
                END IF;$sql$,
                v_affected.statements, results_sql(p_job, v_shape, 'SELECT DISTINCT * FROM unnest(v_nodes)', v_place));
        END LOOP;
    END LOOP;
    body := format('DECLARE v_new ontomind_private.shape_node[]; v_nodes v_new%%TYPE; BEGIN %s END',
                   array_to_string(v_parts, ' '));
    reads := set_of(reads);
END
$$;
