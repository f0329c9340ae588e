-- Finds classes, properties and individuals by name, label or synonym. schema/search.sql has the indexes.

-- Asks for all the words; NULL if there are none. They hold no ASCII punctuation, so none can be an operator.
CREATE OR REPLACE FUNCTION words_query(p_words text, p_as_prefixes boolean) RETURNS tsquery LANGUAGE sql STABLE
RETURN ('''' || replace(nullif(p_words, ''), ' ', CASE WHEN p_as_prefixes THEN ''':* & ''' ELSE ''' & ''' END)
        || CASE WHEN p_as_prefixes THEN ''':*' ELSE '''' END)::tsquery;

-- The properties whose values name their subject. Standing 0 is a label, 1 a synonym, and 2 a looser synonym.
CREATE OR REPLACE FUNCTION naming_properties(p_kb bigint) RETURNS TABLE (iri text, standing integer)
LANGUAGE sql STABLE AS $$
    WITH RECURSIVE standard (iri, standing) AS (
        VALUES (rdfs('label'), 0), (skos('prefLabel'), 0), (skos('altLabel'), 1), (obo_in_owl('hasExactSynonym'), 1),
               (obo_in_owl('hasSynonym'), 1), (skos('hiddenLabel'), 2), (obo_in_owl('hasNarrowSynonym'), 2),
               (obo_in_owl('hasBroadSynonym'), 2), (obo_in_owl('hasRelatedSynonym'), 2)
    ), link AS MATERIALIZED (
        SELECT tree ->> 1 AS sub, tree ->> 2 AS super FROM axiom
        WHERE kb_id = p_kb AND kind IN ('SubAnnotationPropertyOf', 'SubDataPropertyOf')
        UNION ALL
        -- OWL has no axiom that puts a data property below an annotation property, but RDF vocabularies do.
        SELECT tree ->> 1, tree ->> 3 FROM axiom
        WHERE kb_id = p_kb AND kind = 'Triple' AND tree ->> 2 = rdfs('subPropertyOf')
    ), naming (iri, standing) AS (
        TABLE standard
        UNION
        SELECT l.sub, n.standing FROM naming n JOIN link l ON l.super = n.iri
        WHERE l.sub NOT IN (SELECT s.iri FROM standard s)
    )
    SELECT n.iri, min(n.standing) FROM naming n GROUP BY n.iri
$$;

-- RDF gives a label to an individual as a fact, unless its property is declared to be an annotation property.
CREATE OR REPLACE FUNCTION label_facts_matching(p_kb kb, p_property entity, p_query tsquery)
RETURNS SETOF stored_fact LANGUAGE plpgsql STABLE SET enable_seqscan = on AS $$
BEGIN
    RETURN QUERY EXECUTE format($sql$
        SELECT domain, value_id, value_key FROM %s
        WHERE asserted AND %s = $1 AND CASE WHEN lang IS NULL THEN search_words(range) @@ $2
            ELSE value_id IN (SELECT id FROM literal WHERE lang IS NOT NULL AND search_words(lexical) @@ $2) END$sql$,
        fact_table(p_kb, p_property.kind, p_property.table_name),
        CASE WHEN p_property.table_name IS NULL THEN 'resource_id' ELSE '$1' END)
    USING p_property.id, p_query;
END
$$;

-- `property` is NULL where the name itself matches. The fences keep the planner from the indexes on kb_id.
CREATE OR REPLACE FUNCTION texts_matching(p_kb kb, p_query tsquery)
RETURNS TABLE (iri text, matched text, property text, standing integer) LANGUAGE sql STABLE AS $$
    WITH naming AS MATERIALIZED (SELECT * FROM naming_properties((p_kb).id))
    SELECT e.iri, e.local_name, NULL, 0
    FROM (SELECT * FROM entity WHERE search_words(local_name) @@ p_query OFFSET 0) e
    WHERE e.kb_id = (p_kb).id
    UNION ALL
    SELECT i.iri, searched_name(i.name, i.iri), NULL, 0
    FROM (SELECT * FROM individual x
          WHERE search_words(searched_name(x.name, x.iri)) @@ p_query AND NOT is_blank(x.iri) OFFSET 0) i
    WHERE i.kb_id = (p_kb).id
    UNION ALL
    SELECT a.tree ->> 2, a.tree -> 3 ->> 'lexical', a.tree ->> 1,
           (SELECT n.standing FROM naming n WHERE n.iri = a.tree ->> 1)
    FROM (SELECT * FROM axiom
          WHERE search_words(tree -> 3 ->> 'lexical') @@ p_query
            AND kind = 'AnnotationAssertion' AND may_name(tree ->> 1) OFFSET 0) a
    WHERE a.kb_id = (p_kb).id AND a.tree ->> 1 = ANY (ARRAY(SELECT n.iri FROM naming n))
    UNION ALL
    SELECT i.iri, l.lexical, n.iri, n.standing
    FROM naming n,
         LATERAL (SELECT e FROM entities_by_iri((p_kb).id, n.iri) e WHERE e.kind = 'data_property' OFFSET 0) data,
         label_facts_matching(p_kb, data.e, p_query) f, individual_by_id(f.subject) i, literal_by_id(f.object) l
$$;

-- 0: the same words. 1: the query's words, whole and in order. 2: whole, in any order. 3: the text starts so. 4: else.
CREATE OR REPLACE FUNCTION match_distance(p_text text, p_words text, p_whole_words tsquery) RETURNS integer
LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_words text := spaced_words(humps_apart(left(p_text, searched_length())));
BEGIN
    RETURN CASE WHEN replace(v_words, ' ', '') = replace(p_words, ' ', '') THEN 0
                WHEN strpos(' ' || v_words || ' ', ' ' || p_words || ' ') > 0 THEN 1
                WHEN array_to_tsvector(string_to_array(v_words, ' ')) @@ p_whole_words THEN 2
                WHEN starts_with(replace(v_words, ' ', ''), replace(p_words, ' ', '')) THEN 3
                ELSE 4 END;
END
$$;

-- Several, for a punned IRI; none, for one that is only annotated.
CREATE OR REPLACE FUNCTION kinds_of_iri(p_kb bigint, p_iri text) RETURNS TABLE (kind text) LANGUAGE sql STABLE AS $$
    SELECT replace(e.kind::text, '_', ' ') FROM entities_by_iri(p_kb, p_iri) e
    UNION ALL
    SELECT 'individual' FROM individual_by_iri(p_kb, p_iri)
$$;

CREATE OR REPLACE FUNCTION ontomind.search(
    query text, kind text DEFAULT NULL, max_results integer DEFAULT 20, kb text DEFAULT NULL)
RETURNS SETOF ontomind.search_result LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    c_kinds CONSTANT pg_catalog.text[] :=
        '{class,property,object property,data property,annotation property,datatype,individual,other}'::text[];
    v_kb ontomind_private.kb := open_kb(kb);
    v_kind pg_catalog.text := replace(lower(kind), '_', ' ');
    v_start pg_catalog.text := left(required(query, 'the query'), searched_length());
    v_words pg_catalog.text := spaced_words(humps_apart(v_start));
    v_prefixes pg_catalog.tsquery := words_query(spaced_words(v_start), true) || words_query(v_words, true);
    v_whole_words pg_catalog.tsquery := words_query(v_words, false);
    v_iri pg_catalog.text := CASE WHEN query <> '' AND unwrapped('expression', query) IS NULL
                       THEN (read_name(v_kb, query, 'query')).iri END;
BEGIN
    IF v_kind <> ALL (c_kinds) THEN
        PERFORM fail('bad_value', format('"%s" is not a kind of name', clip(kind)),
            p_hint => 'The kinds are ' || listing(c_kinds) || '.');
    ELSIF max_results < 0 THEN
        PERFORM fail('bad_value', 'max_results is negative');
    END IF;

    RETURN QUERY
    WITH best AS (
        SELECT DISTINCT ON (m.iri COLLATE "C") m.*
        FROM (SELECT t.*, match_distance(t.matched, v_words, v_whole_words) AS distance
              FROM texts_matching(v_kb, v_prefixes) t
              UNION ALL
              SELECT v_iri, query, NULL, 0, -1 WHERE EXISTS (SELECT FROM kinds_of_iri(v_kb.id, v_iri))) m
        ORDER BY m.iri COLLATE "C", m.distance, m.standing, length(m.matched), m.property NULLS FIRST,
                 m.matched COLLATE "C"
    ), ranked AS (
        SELECT b.*, coalesce(k.kind, 'other') AS kind, row_number() OVER (ORDER BY
            b.distance, b.standing, length(b.matched), b.matched <> query,
            coalesce(k.kind, 'other') IN ('individual', 'other'), b.matched COLLATE "C", b.iri COLLATE "C", k.kind
        ) AS place
        FROM best b LEFT JOIN LATERAL kinds_of_iri(v_kb.id, b.iri) k ON true
        WHERE v_kind IS NULL OR v_kind IN (coalesce(k.kind, 'other'), split_part(k.kind, ' ', 2))
        ORDER BY place
        LIMIT max_results
    )
    SELECT display_name(v_kb.base_iri, r.iri), r.kind,
           coalesce(label_of(v_kb.id, r.iri), CASE WHEN r.property IS NOT NULL AND r.standing = 0 THEN r.matched END),
           r.matched, coalesce(local_name(v_kb.base_iri, r.property), 'name'), r.iri
    FROM ranked r
    ORDER BY r.place;
END
$$;
COMMENT ON FUNCTION ontomind.search(text, text, integer, text) IS
    'Finds classes, properties and individuals by name, label or synonym, the best match first.';
