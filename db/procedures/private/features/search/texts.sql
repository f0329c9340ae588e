-- The names, labels and synonyms that have some words. schema/search.sql has the indexes.

-- Asks for all the words; NULL if there are none. They hold no ASCII punctuation, so none can be an operator.
CREATE OR REPLACE FUNCTION words_query(p_words text, p_as_prefixes boolean) RETURNS tsquery LANGUAGE sql STABLE
RETURN ('''' || replace(nullif(p_words, ''), ' ', CASE WHEN p_as_prefixes THEN ''':* & ''' ELSE ''' & ''' END)
        || CASE WHEN p_as_prefixes THEN ''':*' ELSE '''' END)::tsquery;

-- Asks for the words as they are written, or for their parts.
CREATE OR REPLACE FUNCTION text_query(p_text text, p_as_prefixes boolean) RETURNS tsquery LANGUAGE sql STABLE
RETURN words_query(spaced_words(p_text), p_as_prefixes)
    || words_query(spaced_words(humps_apart(p_text)), p_as_prefixes);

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

-- Several, for a punned IRI; none, for one that is only annotated.
CREATE OR REPLACE FUNCTION kinds_of_iri(p_kb bigint, p_iri text) RETURNS TABLE (kind text) LANGUAGE sql STABLE AS $$
    SELECT replace(e.kind::text, '_', ' ') FROM entities_by_iri(p_kb, p_iri) e
    UNION ALL
    SELECT 'individual' FROM individual_by_iri(p_kb, p_iri)
$$;
