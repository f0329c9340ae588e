-- What users stated, as trees and rows: for `ontomind export`, and for tbox_qry.get_axioms.

-- Each statement of each source.
CREATE OR REPLACE FUNCTION all_statements(p_kb bigint)
RETURNS TABLE (axiom_id bigint, source_id bigint, plain jsonb, stated jsonb) LANGUAGE sql STABLE AS $$
    SELECT a.id, s.source_id, a.tree, coalesce(s.tree, a.tree)
    FROM axiom a JOIN axiom_statement s ON s.axiom_id = a.id
    WHERE a.kb_id = p_kb
$$;

-- The facts that were stated with annotations, and so are among the statements too.
CREATE OR REPLACE FUNCTION annotated_assertions(p_kb bigint) RETURNS SETOF assertion LANGUAGE sql STABLE AS $$
    SELECT a.mentions[1], a.mentions[2], a.mentions[3], s.source_id
    FROM axiom a, LATERAL (SELECT * FROM axiom_statement WHERE axiom_id = a.id OFFSET 0) s
    WHERE a.kb_id = p_kb AND a.kind = 'AnnotatedFact'
$$;

-- The axioms about one name sort together.
CREATE OR REPLACE FUNCTION main_name(p_plain jsonb) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN p_plain ->> 0 = 'Declaration' THEN p_plain -> 1 ->> 1
            WHEN p_plain ->> 0 LIKE '%Assertion' OR keyword(p_plain -> 1) IS NOT NULL AND keyword(p_plain -> 2) IS NULL
                THEN p_plain ->> 2
            ELSE p_plain ->> 1 END;

-- An axiom comes once for each way in which it was stated: with other annotations, or its operands in another order.
CREATE OR REPLACE FUNCTION distinct_statements(p_kb bigint) RETURNS SETOF jsonb
LANGUAGE plpgsql STABLE SET enable_seqscan = on SET enable_hashjoin = on SET enable_nestloop = off AS $$
BEGIN
    RETURN QUERY
    SELECT DISTINCT ON (s.name, s.is_later, s.axiom_id, s.digest) s.stated
    FROM (SELECT axiom_id, stated,
                 left(main_name(CASE WHEN keyword(stated -> 1) = 'Annotation' THEN plain ELSE stated END), 500)
                     COLLATE "C" AS name,
                 plain ->> 0 <> 'Declaration' AS is_later,
                 CASE WHEN stated <> plain THEN sha256(convert_to(stated::text, 'UTF8')) END AS digest
          FROM all_statements(p_kb) WHERE plain ->> 0 <> 'Ontology') s
    ORDER BY s.name, s.is_later, s.axiom_id, s.digest;
END
$$;

-- In the columns of load_fact, by subject.
CREATE OR REPLACE FUNCTION fact_rows(p_kb kb, p_inferred boolean)
RETURNS TABLE (subject text, predicate text, object text, datatype text, lang text)
LANGUAGE plpgsql STABLE
SET enable_seqscan = on SET enable_hashjoin = on SET enable_nestloop = off SET random_page_cost = 4 AS $$
BEGIN
    RETURN QUERY
    SELECT s.iri, e.iri, coalesce(o.iri, l.lexical), l.datatype, l.lang
    FROM ((SELECT a.predicate, a.subject, a.object FROM assertion a JOIN entity p ON p.id = a.predicate
           WHERE p.kb_id = p_kb.id
           EXCEPT
           SELECT a.mentions[1], a.mentions[2], a.mentions[3] FROM axiom a
           WHERE a.kb_id = p_kb.id AND a.kind = 'AnnotatedFact')
          UNION ALL
          SELECT r.predicate, r.subject, r.object FROM stored_rows(p_kb) r WHERE p_inferred AND NOT r.asserted) f
    JOIN entity e ON e.id = f.predicate AND e.kb_id = p_kb.id
    JOIN individual s ON s.id = f.subject AND s.kb_id = p_kb.id
    LEFT JOIN individual o ON o.id = f.object AND o.kb_id = p_kb.id
    LEFT JOIN (SELECT DISTINCT v.id, v.lexical, v.datatype, v.lang FROM literal v WHERE v.kb_id = p_kb.id) l
        ON l.id = f.object
    ORDER BY f.subject, f.object <> 0, f.predicate, f.object;
END
$$;
