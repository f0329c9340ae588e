-- The server's side of `ontomind export`. The client calls these in one REPEATABLE READ transaction.

-- The empty prefix goes to the namespace that has the most classes and properties and no prefix, or else to the base.
CREATE OR REPLACE FUNCTION export_prefixes(p_kb_name text) RETURNS TABLE (prefix text, iri text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_prefixed pg_catalog.text[] := ARRAY(SELECT p.iri FROM ontomind_private.prefix p WHERE p.kb_id = v_kb.id);
BEGIN
    RETURN QUERY
    SELECT '', coalesce((
        SELECT namespace_of(e.iri) FROM entity e WHERE e.kb_id = v_kb.id
        GROUP BY 1 HAVING namespace_of(e.iri) <> ALL (v_prefixed) ORDER BY count(*) DESC, 1 LIMIT 1), v_kb.base_iri)
    UNION ALL
    SELECT p.prefix, p.iri FROM ontomind_private.prefix p WHERE p.kb_id = v_kb.id
    ORDER BY 1;
END
$$;

CREATE OR REPLACE FUNCTION export_headers(p_kb_name text) RETURNS SETOF jsonb
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    RETURN QUERY SELECT tree FROM axiom WHERE kb_id = v_kb.id AND kind = 'Ontology' ORDER BY id;
END
$$;

CREATE OR REPLACE FUNCTION export_missing_declarations(p_kb_name text) RETURNS SETOF jsonb
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN QUERY SELECT * FROM missing_declarations((open_kb(p_kb_name)).id);
END
$$;

-- The IRIs that are an annotation property and another kind of property too, which RDF cannot tell apart.
CREATE OR REPLACE FUNCTION export_confusable_properties(p_kb_name text) RETURNS SETOF text
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    RETURN QUERY
    SELECT DISTINCT e.iri FROM entity e, entities_by_iri(v_kb.id, e.iri) other
    WHERE e.kb_id = v_kb.id AND e.kind = 'annotation_property' AND other.kind IN ('object_property', 'data_property')
      AND (is_declared(e) OR is_declared(other) OR needs_declaration(e, '{}') OR is_in_schema(v_kb.id, e.iri))
    ORDER BY 1;
END
$$;

CREATE OR REPLACE FUNCTION export_axioms(p_kb_name text, p_inferred boolean) RETURNS SETOF jsonb
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    -- The text of a rule does not say what kind of name each is.
    RETURN QUERY
    SELECT declaration_tree(e)
    FROM (SELECT DISTINCT unnest(mentions) FROM axiom WHERE kb_id = v_kb.id AND kind = 'Rule' ORDER BY 1) named (id),
         entity_by_id(named.id) e
    WHERE NOT is_declared(e) AND e.kind <> 'annotation_property';
    RETURN QUERY SELECT * FROM distinct_statements(v_kb.id);
    IF p_inferred THEN
        RETURN QUERY SELECT * FROM inferred_trees(v_kb.id);
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION export_facts(p_kb_name text, p_inferred boolean)
RETURNS TABLE (subject text, predicate text, object text, datatype text, lang text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN QUERY SELECT * FROM fact_rows(open_kb(p_kb_name), p_inferred);
END
$$;
