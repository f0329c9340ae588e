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

CREATE OR REPLACE FUNCTION shape_reads(p_job jsonb, p_shape integer, p_way jsonb)
RETURNS TABLE (way jsonb, is_at_object boolean, predicate bigint) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_shape jsonb := p_job -> 'shapes' -> p_shape;
    v_to_values jsonb := p_way;
    v_check jsonb;
BEGIN
    IF v_shape ? 'path' THEN
        v_to_values := p_way || jsonb_build_array(v_shape -> 'path');
        RETURN QUERY SELECT * FROM path_reads(p_job, v_shape -> 'path', false, p_way);
    END IF;
    FOR v_check IN SELECT jsonb_array_elements(v_shape -> 'checks') LOOP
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

-- With those of its targets.
CREATE OR REPLACE FUNCTION root_reads(p_job jsonb, p_shape integer)
RETURNS TABLE (way jsonb, is_at_object boolean, predicates bigint[]) LANGUAGE sql STABLE AS $$
    SELECT way, is_at_object, set_of(array_agg(predicate))
    FROM (SELECT * FROM shape_reads(p_job, p_shape, '["sequence"]')
          UNION ALL
          SELECT '["sequence"]', kind = 'ObjectsOf', predicate
          FROM jsonb_each(p_job -> 'shapes' -> p_shape -> 'targets') targets (kind, terms),
               unnest(numbers_in(terms)) term,
               LATERAL (SELECT class_reads(p_job, term) WHERE kind = 'Class'
                        UNION ALL
                        SELECT predicate_reads(p_job, term) WHERE kind LIKE '%Of') r (predicate)) reads
    GROUP BY 1, 2 ORDER BY way::text COLLATE "C", 2
$$;

-- The body of a function of the tree, the edits and their predicates. It is a function so that its plans are kept.
CREATE OR REPLACE FUNCTION checker_body(p_job jsonb, OUT body text, OUT reads bigint[]) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_shape integer;
    v_read record;
BEGIN
    FOR v_shape IN SELECT targeted_shapes(p_job) LOOP
        FOR v_read IN SELECT * FROM root_reads(p_job, v_shape) LOOP
            reads := reads || v_read.predicates;
            body := concat(body, format($sql$
                IF $3 && %1$L::bigint[] THEN
                    v_nodes := v_nodes || ARRAY(
                        SELECT ROW(n1.id, n1.term)::shape_node
                        FROM (SELECT n.* FROM unnest($2) e, node_of_term(%2$s, e.%3$s) n
                              WHERE e.predicate = ANY (%1$L::bigint[]) AND e.subject IS NOT NULL OFFSET 0) n0,
                             LATERAL (%4$s) n1 (id, term)
                        WHERE %5$s);
                END IF;$sql$,
                v_read.predicates, job_kb(p_job), CASE WHEN v_read.is_at_object THEN 'object' ELSE 'subject' END,
                path_sql(p_job, v_read.way, true, 0), targets_sql(p_job, v_shape, 1)));
        END LOOP;
        body := concat(body, format($sql$
            IF cardinality(v_nodes) > 0 THEN
                RETURN QUERY %s;
                v_nodes := NULL;
            END IF;$sql$, results_sql(p_job, v_shape, 'SELECT DISTINCT * FROM unnest(v_nodes)')));
    END LOOP;
    body := format('DECLARE v_nodes ontomind_private.shape_node[]; BEGIN %s END', body);
    reads := set_of(reads);
END
$$;
