-- Puts the results of shapes into words.

CREATE OR REPLACE FUNCTION shape_name(p_kb kb, p_iri text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN is_vocabulary(p_iri) THEN short_datatype(p_iri)
            ELSE regexp_replace(display_name((p_kb).base_iri, p_iri), '^http://www\.w3\.org/ns/shacl#', 'sh:') END;

CREATE OR REPLACE FUNCTION term_in_words(p_kb kb, p_term text[]) RETURNS text LANGUAGE plpgsql STABLE STRICT AS $$
BEGIN
    RETURN CASE
        WHEN p_term[2] IS NULL THEN clip(shape_name(p_kb, p_term[1]))
        WHEN sparql_type(p_term) IN ('integer', 'decimal', 'boolean') AND p_term[1] ~ '^([0-9.+-]+|true|false)$'
            THEN clip(p_term[1])
        ELSE concat('"', clip(p_term[1]), '"', coalesce('@' || p_term[3],
                                                        '^^' || nullif(shape_name(p_kb, p_term[2]), 'xsd:string'))) END;
END
$$;

-- As SPARQL writes it.
CREATE OR REPLACE FUNCTION path_in_words(p_kb kb, p_tree jsonb, p_path jsonb, p_is_inner boolean DEFAULT false)
RETURNS text LANGUAGE plpgsql STABLE STRICT AS $$
BEGIN
    IF jsonb_typeof(p_path) = 'number' THEN
        RETURN shape_name(p_kb, job_iri(p_tree, p_path::integer));
    END IF;
    RETURN format(CASE WHEN p_is_inner THEN '(%s)' ELSE '%s' END, format(
        CASE p_path ->> 0 WHEN 'inverse' THEN '^%s' WHEN 'zeroOrMore' THEN '%s*' WHEN 'oneOrMore' THEN '%s+'
                          WHEN 'zeroOrOne' THEN '%s?' ELSE '%s' END,
        array_to_string(ARRAY(SELECT path_in_words(p_kb, p_tree, unnest(path_parts(p_path, false)), true)),
                        CASE p_path ->> 0 WHEN 'sequence' THEN ' / ' ELSE ' | ' END)));
END
$$;

-- What is wrong. It follows the value, if the result has one.
CREATE OR REPLACE FUNCTION complaint(p_kb kb, p_tree jsonb, p_check jsonb) RETURNS text LANGUAGE sql STABLE
RETURN format(CASE p_check ->> 'component'
    WHEN 'Class' THEN 'is not an instance of %1$s'
    WHEN 'Datatype' THEN 'is not a valid %1$s'
    WHEN 'NodeKind' THEN 'is not of the kind %1$s'
    WHEN 'MinCount' THEN 'needs at least %2$s'
    WHEN 'MaxCount' THEN 'may have at most %2$s'
    WHEN 'MinInclusive' THEN 'must be at least %1$s'
    WHEN 'MinExclusive' THEN 'must be more than %1$s'
    WHEN 'MaxInclusive' THEN 'must be at most %1$s'
    WHEN 'MaxExclusive' THEN 'must be less than %1$s'
    WHEN 'MinLength' THEN 'must have at least %3$s'
    WHEN 'MaxLength' THEN 'must have at most %3$s'
    WHEN 'Pattern' THEN 'does not match %1$s'
    WHEN 'LanguageIn' THEN 'must be in the language %4$s'
    WHEN 'UniqueLang' THEN 'has several values in one language'
    WHEN 'Equals' THEN 'must be a value of both this and %1$s'
    WHEN 'Disjoint' THEN 'must not also be a value of %1$s'
    WHEN 'LessThan' THEN 'must be less than each value of %1$s'
    WHEN 'LessThanOrEquals' THEN 'must be at most each value of %1$s'
    WHEN 'Not' THEN 'must not fit %5$s'
    WHEN 'Node' THEN 'does not fit %5$s'
    WHEN 'And' THEN 'must fit all the shapes in sh:and'
    WHEN 'Or' THEN 'fits none of the shapes in sh:or'
    WHEN 'Xone' THEN 'must fit exactly one of the shapes in sh:xone'
    WHEN 'QualifiedMinCount' THEN 'needs at least %2$s fitting %5$s'
    WHEN 'QualifiedMaxCount' THEN 'may have at most %2$s fitting %5$s'
    WHEN 'Closed' THEN 'is the value of a property that the closed shape does not allow'
    WHEN 'HasValue' THEN 'needs the value %1$s'
    WHEN 'In' THEN 'must be %4$s' END,
    term_in_words(p_kb, shape_term(p_tree, (p_check -> 'terms' -> 0)::integer)),
    counted((p_check -> 'number')::bigint, 'value'), counted((p_check -> 'number')::bigint, 'character'),
    coalesce(listing(ARRAY(SELECT term_in_words(p_kb, shape_term(p_tree, term))
                           FROM unnest(numbers_in(p_check -> 'terms')) term), 'or'), 'in an empty list'),
    (SELECT CASE WHEN is_blank(iri) THEN 'the nested shape' ELSE shape_name(p_kb, iri) END
     FROM job_iri(p_tree, (job_shape(p_tree, (p_check -> 'shapes' -> 0)::integer) -> 'name')::integer) iri));

-- A shape without a name goes by that of the shape with the target.
CREATE OR REPLACE FUNCTION results_in_words(p_kb kb, p_tree jsonb, p_results shape_result[])
RETURNS TABLE (focus text, path text, value text, shape text, component text, severity text, message text,
               result shape_result)
LANGUAGE sql STABLE SET enable_hashjoin = on AS $$
    WITH kind AS MATERIALIZED (
        SELECT k.*, path_in_words(p_kb, p_tree, s -> 'path') AS path,
               shape_name(p_kb, CASE WHEN is_blank(own) THEN
                   job_iri(p_tree, (job_shape(p_tree, k.root) -> 'name')::integer) ELSE own END) AS name,
               format('sh:%sConstraintComponent', s -> 'checks' -> k.place ->> 'component') AS component,
               shape_name(p_kb, job_iri(p_tree, (s -> 'severity')::integer)) AS severity,
               job_iri(p_tree, (s -> 'messages' -> 0)::integer) AS message,
               complaint(p_kb, p_tree, s -> 'checks' -> k.place) AS complaint
        FROM (SELECT DISTINCT root, shape, place FROM unnest(p_results)) k,
             job_shape(p_tree, k.shape) s, job_iri(p_tree, (s -> 'name')::integer) own
    )
    SELECT sparql_name((p_kb).name, (p_kb).base_iri, r.focus), coalesce(shape_name(p_kb, r.predicate), k.path),
           sparql_name((p_kb).name, (p_kb).base_iri, r.value), k.name, k.component, k.severity,
           coalesce(k.message, concat_ws(' ', term_in_words(p_kb, r.value),
               -- Otherwise it would look like an integer.
               CASE WHEN k.component = 'sh:DatatypeConstraintComponent' AND r.value[2] = xsd('decimal')
                         AND r.value[1] ~ '^[+-]?[0-9]+$' THEN 'is an xsd:decimal, so it' END, k.complaint)), r
    FROM unnest(p_results) r JOIN kind k USING (root, shape, place)
    ORDER BY r.focus[1] COLLATE "C", r.shape, r.place, r.predicate, r.value
$$;

-- The business row behind a result: the one that gives the value, or else one that gives the focus a class, or any.
CREATE OR REPLACE FUNCTION row_behind(p_kb kb, p_tree jsonb, p_result shape_result, p_find_row boolean) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_focus bigint := individual_id(p_kb.id, sparql_node_name(p_result.focus));
    v_path jsonb := job_shape(p_tree, p_result.shape) -> 'path';
    v_property text := coalesce(
        p_result.predicate, CASE jsonb_typeof(v_path) WHEN 'number' THEN job_iri(p_tree, v_path::integer) END);
BEGIN
    RETURN origin_in_words(fact, p_find_row) FROM (
        SELECT ROW(m.predicate, f.subject, f.object)::fact
        FROM counts_about(p_kb, v_focus) f CROSS JOIN mapping_by_id(f.mapping_id) m
        CROSS JOIN entity_by_id(m.predicate) e
        LEFT JOIN individual_by_id(f.object) i ON true
        LEFT JOIN literal_by_id(f.object) l ON true
        ORDER BY f.subject = v_focus DESC,
                 (e.iri = v_property AND coalesce(i.iri, l.lexical) = p_result.value[1]) IS TRUE DESC, e.kind, m.id
        LIMIT 1) best (fact);
END
$$;

CREATE OR REPLACE FUNCTION warn_of_unknown_targets(p_kb kb, p_tree jsonb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_unknown text[] := ARRAY(
        SELECT DISTINCT '<' || clip(iri) || '>'
        FROM jsonb_array_elements(p_tree -> 'shapes') s, jsonb_each(s -> 'targets') targets (kind, terms),
             unnest(shape_texts(p_tree, numbers_in(terms))) iri
        WHERE kind <> 'Node' AND NOT is_vocabulary(iri) AND NOT EXISTS (SELECT FROM entities_by_iri(p_kb.id, iri))
        ORDER BY 1);
BEGIN
    IF has_any(v_unknown) THEN
        PERFORM warn(format('these targets are no class or property of %s, so they select nothing: %s',
                            p_kb.name, listing(v_unknown)),
                     format('A bare word such as Wine is <%sWine> in a file.', p_kb.base_iri));
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION refuse_bad_patterns(p_tree jsonb) RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM fail('bad_value', format('sh:pattern "%s" with the flags "%s" is not a regular expression that can be used',
                                     clip(texts[1]), clip(texts[2])))
    FROM jsonb_path_query(p_tree, '$.shapes[*].checks[*] ? (@.component == "Pattern").terms') terms,
         shape_texts(p_tree, numbers_in(terms)) texts
    WHERE sparql_regex(texts[1], texts[2]) IS NULL;
END
$$;

-- For `ontomind validate`. To find a row by a plain value may take a scan, so only the first results get one.
CREATE OR REPLACE FUNCTION shape_report(p_kb_name text, p_tree jsonb, p_asserted boolean)
RETURNS TABLE (focus text, path text, value text, shape text, component text, severity text, message text,
               business_row text, shape_number integer, focus_term text[], value_term text[], predicate text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_has_rows boolean := has_mappings(v_kb);
BEGIN
    PERFORM refuse_bad_patterns(p_tree), warn_of_unknown_targets(v_kb, p_tree);
    RETURN QUERY
    SELECT w.focus, w.path, w.value, w.shape, w.component, w.severity, w.message,
           CASE WHEN v_has_rows THEN row_behind(v_kb, p_tree, w.result, w.ordinality <= max_notices()) END,
           (w.result).shape, (w.result).focus, (w.result).value, (w.result).predicate
    FROM results_in_words(v_kb, p_tree, ARRAY(SELECT r FROM all_shape_results(v_kb, p_tree, p_asserted) r))
         WITH ORDINALITY w;
END
$$;
