-- Writes the SQL that finds what breaks a shape. See paths.sql for jobs and depths.

CREATE OR REPLACE FUNCTION conforms_sql(p_job jsonb, p_shape integer, p_depth integer) RETURNS text LANGUAGE plpgsql
STABLE AS $$
BEGIN
    RETURN format('NOT EXISTS (%s)', breaches_sql(p_job, p_shape, p_depth));
END
$$;

-- Whether one value passes a check. NULL for the checks that are about all the values together.
CREATE OR REPLACE FUNCTION value_test_sql(p_job jsonb, p_check jsonb, p_depth integer) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_component text := p_check ->> 'component';
    v_terms integer[] := numbers_in(p_check -> 'terms');
    v_tests text[];
BEGIN
    IF v_component = 'Class' THEN
        RETURN instances_sql(p_job, v_terms[1], p_depth);
    ELSIF v_component IN ('Node', 'Not', 'And', 'Or', 'Xone') THEN
        v_tests := ARRAY(SELECT conforms_sql(p_job, unnest(numbers_in(p_check -> 'shapes')), p_depth));
        RETURN CASE v_component
            WHEN 'Not' THEN 'NOT ' || v_tests[1]
            WHEN 'Or' THEN array_to_string(v_tests || 'false'::text, ' OR ')
            WHEN 'Xone' THEN concat_ws(' + ', '1 = 0', '(' || nullif(array_to_string(v_tests, ')::integer + ('), '')
                                                           || ')::integer')
            ELSE array_to_string(v_tests || 'true'::text, ' AND ') END;
    END IF;
    RETURN format(CASE v_component
        WHEN 'Datatype' THEN '%1$s.term[2] = %3$s[1]'
            || CASE WHEN job_iri(p_job, v_terms[1]) = xsd('string') THEN '' ELSE ' AND is_well_formed(%1$s.term)' END
        WHEN 'NodeKind' THEN $sql$strpos(lower(split_part(%3$s[1], '#', 2) COLLATE "C"), %2$s) > 0$sql$
        WHEN 'MinInclusive' THEN 'shape_before(%3$s, %1$s.term, true)'
        WHEN 'MinExclusive' THEN 'shape_before(%3$s, %1$s.term, false)'
        WHEN 'MaxInclusive' THEN 'shape_before(%1$s.term, %3$s, true)'
        WHEN 'MaxExclusive' THEN 'shape_before(%1$s.term, %3$s, false)'
        WHEN 'MinLength' THEN 'length(%8$s) >= %5$s'
        WHEN 'MaxLength' THEN 'length(%8$s) <= %5$s'
        WHEN 'Pattern' THEN '%8$s ~ (SELECT sparql_regex(%3$s[1], %4$s[1]))'
        WHEN 'LanguageIn' THEN 'EXISTS (SELECT FROM unnest((SELECT shape_texts($1, %6$L))) tag '
                               'WHERE sparql_langmatches(%1$s.term[3], tag))'
        WHEN 'In' THEN '(%1$s.id, %1$s.term) IN (%7$s)' END,
        'n' || p_depth, whole_term_sql(p_depth, 'sparql_kind'), constant_sql(v_terms[1]), constant_sql(v_terms[2]),
        (p_check -> 'number')::bigint, v_terms, constant_nodes_sql(p_job, v_terms),
        whole_term_sql(p_depth, 'sparql_str'));
END
$$;

-- What fails a check at the focus n<depth>, whose values are in v<depth>: (the value's id, its term, a predicate).
CREATE OR REPLACE FUNCTION failures_sql(p_job jsonb, p_check jsonb, p_depth integer) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_once CONSTANT text := 'SELECT NULL::bigint, NULL::text[], NULL::text ';
    c_each CONSTANT text := 'SELECT %2$s.id, %2$s.term, NULL::text FROM ';
    v_component text := p_check ->> 'component';
    v_terms integer[] := numbers_in(p_check -> 'terms');
    v_operand text := CASE
        WHEN v_component IN ('Equals', 'Disjoint', 'LessThan', 'LessThanOrEquals')
            THEN step_sql(p_job, v_terms[1], false, p_depth)
        WHEN v_component = 'HasValue' THEN constant_nodes_sql(p_job, v_terms)
        -- The first shape counts, and the others are its siblings.
        WHEN v_component LIKE 'Qualified%' THEN array_to_string(ARRAY(
            SELECT conforms_sql(p_job, unnest(numbers_in(p_check -> 'shapes')), p_depth + 1)), ' AND NOT ')
        ELSE value_test_sql(p_job, p_check, p_depth + 1) END;
BEGIN
    IF v_operand IS NULL AND v_component NOT IN ('MinCount', 'MaxCount', 'UniqueLang', 'Closed') THEN
        PERFORM fail('not_supported', format('sh:%sConstraintComponent is not in SHACL Core', clip(v_component)));
    END IF;
    RETURN format(CASE v_component
        WHEN 'MinCount' THEN c_once || 'WHERE (SELECT count(*) FROM %1$s) < %4$s'
        WHEN 'MaxCount' THEN c_once || 'WHERE (SELECT count(*) FROM %1$s) > %4$s'
        WHEN 'QualifiedMinCount' THEN c_once || 'WHERE (SELECT count(*) FROM %1$s %2$s WHERE (%3$s) IS TRUE) < %4$s'
        WHEN 'QualifiedMaxCount' THEN c_once || 'WHERE (SELECT count(*) FROM %1$s %2$s WHERE (%3$s) IS TRUE) > %4$s'
        WHEN 'HasValue' THEN c_once || 'WHERE NOT EXISTS (SELECT FROM %1$s WHERE ((id, term) IN (%3$s)) IS TRUE)'
        WHEN 'UniqueLang' THEN c_once || 'FROM %1$s WHERE term[3] IS NOT NULL GROUP BY term[3] HAVING count(*) > 1'
        WHEN 'Equals' THEN c_each || '((TABLE %1$s EXCEPT (%3$s)) UNION ALL ((%3$s) EXCEPT TABLE %1$s)) %2$s'
        WHEN 'Disjoint' THEN c_each || '(TABLE %1$s INTERSECT (%3$s)) %2$s'
        WHEN 'LessThan' THEN c_each || '%1$s %2$s, (%3$s) o (id, term) WHERE NOT shape_before(%2$s.term, o.term, false)'
        WHEN 'LessThanOrEquals'
            THEN c_each || '%1$s %2$s, (%3$s) o (id, term) WHERE NOT shape_before(%2$s.term, o.term, true)'
        WHEN 'Closed' THEN $sql$
            SELECT 0::bigint, t.object, t.predicate FROM %1$s %2$s, triples_about(%6$s, %7$L, %2$s.id, %2$s.term) t
            WHERE t.predicate <> ALL ((SELECT shape_texts($1, %5$L))::text[])$sql$
        ELSE c_each || '%1$s %2$s WHERE (%3$s) IS NOT TRUE' END,
        'v' || p_depth, 'n' || p_depth + 1, v_operand, (p_check -> 'number')::bigint, v_terms, job_kb(p_job),
        job_is_asserted(p_job));
END
$$;

-- What breaks a shape at n<depth>: (shape, place, the focus's id and term, the value's id and term, a predicate).
-- With p_only, just what fails that one check.
CREATE OR REPLACE FUNCTION breaches_sql(p_job jsonb, p_shape integer, p_depth integer, p_only integer DEFAULT NULL)
RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_longest CONSTANT integer := 4000000;
    v_shape jsonb := job_shape(p_job, p_shape);
    v_check jsonb;
    v_query text;
BEGIN
    FOR v_place IN coalesce(p_only, 0) .. coalesce(p_only, jsonb_array_length(v_shape -> 'checks') - 1) LOOP
        v_check := v_shape -> 'checks' -> v_place;
        v_query := concat_ws(' UNION ALL ', v_query, CASE v_check ->> 'component'
            WHEN 'Property' THEN format('SELECT b.* FROM v%s n%s, LATERAL (%s) b', p_depth, p_depth + 1,
                                        breaches_sql(p_job, (v_check -> 'shapes' -> 0)::integer, p_depth + 1))
            ELSE format('SELECT %1$s, %2$s, n%3$s.id, n%3$s.term, f.* FROM (%4$s) f',
                        p_shape, v_place, p_depth, failures_sql(p_job, v_check, p_depth)) END);
        IF octet_length(v_query) > c_longest THEN
            PERFORM fail('limit', 'a shape is too large once the shapes that it refers to are written out',
                p_hint => 'Give the shapes that many others refer to targets of their own.');
        END IF;
    END LOOP;
    RETURN coalesce(
        format('WITH v%s (id, term) AS %s (%s) ', p_depth, CASE WHEN NOT v_shape ? 'path' THEN 'NOT MATERIALIZED' END,
               path_sql(p_job, coalesce(v_shape -> 'path', '["sequence"]'), false, p_depth)) || v_query,
        'SELECT 0, 0, 0::bigint, NULL::text[], 0::bigint, NULL::text[], NULL::text WHERE false');
END
$$;

-- The shape_results of a shape at some focus nodes.
CREATE OR REPLACE FUNCTION results_sql(p_job jsonb, p_shape integer, p_focus_nodes text, p_only integer DEFAULT NULL)
RETURNS text LANGUAGE sql STABLE
RETURN format($sql$
    SELECT %s, b.shape, b.place, term_of_node(b.focus_id, b.focus), term_of_node(b.value_id, b.value), b.predicate
    FROM (%s) n0 (id, term), LATERAL (%s) b (shape, place, focus_id, focus, value_id, value, predicate)$sql$,
    p_shape, p_focus_nodes, breaches_sql(p_job, p_shape, 0, p_only));

CREATE OR REPLACE FUNCTION all_shape_results(p_kb kb, p_tree jsonb, p_asserted boolean) RETURNS SETOF shape_result
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_job jsonb := shape_job(p_kb, p_tree, p_asserted);
    v_shape integer;
BEGIN
    FOR v_shape IN SELECT targeted_shapes(p_tree) LOOP
        RETURN QUERY EXECUTE results_sql(v_job, v_shape, targets_sql(v_job, v_shape, NULL)) USING v_job;
    END LOOP;
END
$$;
