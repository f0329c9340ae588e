-- What a triple of an update is: a fact, an annotation or an axiom.

-- The class or property of a triple, if it is a fact.
CREATE OR REPLACE FUNCTION graph_predicate(p_triple graph_triple) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE (p_triple).predicate WHEN rdf('type') THEN (p_triple).object[1] ELSE (p_triple).predicate END;

-- What the triple uses that name as.
CREATE OR REPLACE FUNCTION graph_use(p_triple graph_triple) RETURNS entity_kind LANGUAGE sql IMMUTABLE
RETURN CASE WHEN (p_triple).predicate = rdf('type') THEN 'class'::entity_kind
            WHEN (p_triple).object[2] IS NULL THEN 'object_property' ELSE 'data_property' END;

-- NULL if the triple is no fact.
CREATE OR REPLACE FUNCTION graph_fact_kind(p_kb kb, p_triple graph_triple) RETURNS entity_kind
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_name text := graph_predicate(p_triple);
    v_kind entity_kind := graph_use(p_triple);
    v_known entity_kind[] := ARRAY(SELECT kind FROM entities_by_iri(p_kb.id, v_name));
BEGIN
    IF v_kind = 'class' AND (p_triple.object[2] IS NOT NULL OR is_blank(v_name)) THEN
        RETURN NULL;
    ELSIF v_kind = ANY (v_known) THEN
        RETURN v_kind;
    -- RDF's containers and statements mean nothing to OWL, so they are data like any other.
    ELSIF is_vocabulary(v_name)
        AND v_name !~ '#(value|subject|predicate|object|Statement|Bag|Seq|Alt|member|_[0-9]+)$' THEN
        RETURN NULL;
    END IF;
    -- As in a file, what an unknown property says about a class or property is an annotation.
    RETURN CASE WHEN v_kind = 'class' OR NOT ('annotation_property' = ANY (v_known)
        OR (v_known = '{}' AND EXISTS (SELECT FROM entities_by_iri(p_kb.id, p_triple.subject)))) THEN v_kind END;
END
$$;

CREATE OR REPLACE FUNCTION graph_triple_text(p_kb kb, p_triple graph_triple) RETURNS text LANGUAGE sql STABLE
RETURN clip(concat_ws(' ', display_name((p_kb).base_iri, (p_triple).subject),
    display_name((p_kb).base_iri, short_datatype((p_triple).predicate)),
    CASE WHEN (p_triple).object[2] IS NULL THEN display_name((p_kb).base_iri, short_datatype((p_triple).object[1]))
         ELSE to_jsonb((p_triple).object[1])::text END), 500);

-- As in a file, a type that OWL 2 would not write is kept as an annotation, for queries and exports to give back.
CREATE OR REPLACE FUNCTION graph_declaration(p_keyword text, p_triple graph_triple) RETURNS jsonb LANGUAGE sql STABLE
RETURN jsonb_build_array('Declaration')
    || CASE (p_triple).object[1] WHEN graph_declared_type(p_keyword) THEN '[]'
            ELSE jsonb_build_array(jsonb_build_array('Annotation', rdf('type'), (p_triple).object[1])) END
    || jsonb_build_array(jsonb_build_array(p_keyword, (p_triple).subject));

-- The axiom that the triple states by itself, or NULL.
CREATE OR REPLACE FUNCTION graph_axiom(p_kb kb, p_triple graph_triple) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_object text := sparql_node_name(p_triple.object);
    v_keyword text;
    v_family text;
BEGIN
    IF may_annotate(p_triple.predicate) THEN
        RETURN jsonb_build_array('AnnotationAssertion', p_triple.predicate, p_triple.subject, CASE
            WHEN v_object IS NOT NULL THEN to_jsonb(v_object)
            ELSE literal_tree(valid_literal(p_triple.object[1], p_triple.object[2], p_triple.object[3])) END);
    ELSIF p_triple.predicate = rdf('type') AND v_object IN (owl('Thing'), owl('Nothing')) THEN
        RETURN jsonb_build_array('ClassAssertion', v_object, p_triple.subject);
    ELSIF v_object IS NULL OR ((is_blank(p_triple.subject) OR is_blank(v_object))
                               AND p_triple.predicate NOT IN (owl('sameAs'), owl('differentFrom'))) THEN
        RETURN NULL;
    END IF;

    SELECT keyword INTO v_keyword
    FROM graph_declared_keywords() keyword
    WHERE p_triple.predicate = rdf('type')
      AND graph_declared_type(keyword) = replace(v_object, rdfs('Class'), owl('Class'));
    IF FOUND THEN
        RETURN graph_declaration(v_keyword, p_triple);
    END IF;

    v_family := coalesce(
        (SELECT initcap(split_part(e.kind::text, '_', 1))
         FROM unnest(ARRAY[p_triple.subject, v_object]) WITH ORDINALITY named (iri, place),
              entities_by_iri(p_kb.id, named.iri) e
         WHERE e.kind NOT IN ('class', 'datatype') ORDER BY named.place, e.kind LIMIT 1),
        CASE WHEN p_triple.predicate = rdfs('range') AND (
            value_space(v_object) IS NOT NULL OR starts_with(v_object, xsd('')) OR v_object = rdfs('Literal')
            OR entity_id(p_kb.id, v_object, 'datatype') IS NOT NULL) THEN 'Data' END,
        'Object');
    RETURN (SELECT to_jsonb(ARRAY[f.keyword, p_triple.subject] || CASE WHEN f.type IS NULL THEN ARRAY[v_object] END)
            FROM graph_forms() f
            WHERE f.predicate = p_triple.predicate AND coalesce(f.type, v_object) = v_object
              AND coalesce(f.family, v_family) = v_family);
END
$$;
