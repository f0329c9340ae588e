-- The nodes of the graph, for paths of no steps and for class expressions.

CREATE OR REPLACE FUNCTION sparql_nodes(p_kb_name text) RETURNS TABLE (node text[])
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    RETURN QUERY
    SELECT ARRAY[iri] FROM individual WHERE kb_id = v_kb.id
    UNION
    SELECT ARRAY[iri] FROM entity WHERE kb_id = v_kb.id AND kind = 'class'
    UNION
    SELECT sparql_literal(lexical, datatype, lang) FROM literal WHERE kb_id = v_kb.id
    UNION
    SELECT either.node
    FROM sparql_triples(v_kb.name, NULL, NULL, NULL, '{expressions,structure}') t,
         LATERAL (VALUES (ARRAY[t.subject]), (t.object)) either (node);
END
$$;

CREATE OR REPLACE FUNCTION sparql_is_node(p_kb_name text, p_term text[]) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_iri pg_catalog.text := sparql_node_name(p_term);
BEGIN
    RETURN EXISTS (SELECT FROM individual_by_iri(v_kb.id, v_iri))
        OR entity_id(v_kb.id, v_iri, 'class') IS NOT NULL
        OR (v_iri IS NULL AND EXISTS (
            SELECT FROM read_literal(p_term[1], p_term[2], p_term[3]) l, literals_by_value(v_kb.id, l.value_digest) s
            WHERE sparql_literal(s.lexical, s.datatype, s.lang) = p_term))
        OR v_iri IS NOT DISTINCT FROM owl('Thing') OR v_iri IS NOT DISTINCT FROM owl('Nothing')
        OR EXISTS (SELECT FROM entity WHERE kb_id = v_kb.id AND kind = ANY (graph_kinds_of(v_iri)))
        OR EXISTS (SELECT FROM sparql_triples(v_kb.name, p_term, NULL, NULL, '{expressions}'))
        OR EXISTS (SELECT FROM sparql_triples(v_kb.name, NULL, NULL, p_term, '{expressions}'));
END
$$;

-- The instances, subclasses or superclasses of a class expression. It may have to suppose something.
CREATE OR REPLACE FUNCTION sparql_related(p_kb_name text, p_class jsonb, p_relation text) RETURNS SETOF text
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_class pg_catalog.jsonb := canonical(p_class);
    v_names pg_catalog.text[];
    v_classes bigint[];
BEGIN
    PERFORM names_in(construct('SubClassOf', v_class, thing_tree()), 'axiom');
    IF p_relation = 'instances' THEN
        v_names := instances_of_expression(v_kb, v_class);
        -- Two IRIs may be shown by one name.
        RETURN QUERY
        SELECT i.iri FROM (SELECT name, count(*) AS found FROM unnest(v_names) name GROUP BY name) n, LATERAL (
            SELECT *, count(*) OVER () AS namesakes FROM (SELECT * FROM individual WHERE name = n.name OFFSET 0) named
            WHERE kb_id = v_kb.id) i
        WHERE i.namesakes = n.found OR is_entailed(v_kb, construct('ClassAssertion', v_class, to_jsonb(i.iri)));
    ELSE
        v_classes := classes_related_to(v_kb, v_class, p_relation = 'superclasses', false);
        RETURN QUERY SELECT DISTINCT e.iri FROM unnest(v_classes) class, entity_by_id(class) e;
        RETURN NEXT owl(CASE p_relation WHEN 'superclasses' THEN 'Thing' ELSE 'Nothing' END);
    END IF;
END
$$;
