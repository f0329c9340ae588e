-- RDF writes the axioms of all three kinds of property with the same triples, so a name that nobody declared may need a
-- declaration to come back as what it is. Only those get one: an export should add as little as it can.

CREATE OR REPLACE FUNCTION declaration_tree(p_entity entity) RETURNS jsonb LANGUAGE sql STABLE
RETURN jsonb_build_array(
    'Declaration',
    jsonb_build_array(replace(initcap(replace((p_entity).kind::text, '_', ' ')), ' ', ''), (p_entity).iri));

CREATE OR REPLACE FUNCTION is_declared(p_entity entity) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM axiom_by_tree(p_entity.kb_id, declaration_tree(p_entity)));
END
$$;

-- What an undeclared property says about a class or a property is read as an annotation, and all else as a fact.
CREATE OR REPLACE FUNCTION is_in_schema(p_kb bigint, p_iri text) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (
        SELECT FROM entities_by_iri(p_kb, p_iri) e
        WHERE CASE WHEN is_declared(e) THEN true
                   ELSE EXISTS (SELECT FROM axioms_mentioning(e.id) a
                                WHERE CASE e.kind WHEN 'class' THEN a.kind = 'SubClassOf' AND a.tree ? p_iri
                                                  ELSE is_logical(a.kind) END
                                  AND NOT is_derived(a.id)) END);
END
$$;

-- p_punned are the individuals that are a class or a property too.
CREATE OR REPLACE FUNCTION needs_declaration(p_entity entity, p_punned bigint[]) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_entity.kind = 'datatype' THEN
        RETURN true;
    ELSIF p_entity.kind = 'annotation_property' THEN
        RETURN short_datatype(p_entity.iri) = p_entity.iri AND EXISTS (
            SELECT FROM axioms_mentioning(p_entity.id) a
            WHERE CASE WHEN a.kind <> 'AnnotationAssertion' THEN true
                       ELSE a.tree ->> 1 = p_entity.iri AND NOT is_in_schema(p_entity.kb_id, a.tree ->> 2) END);
    ELSIF NOT is_in_schema(p_entity.kb_id, p_entity.iri) THEN
        RETURN EXISTS (SELECT FROM unnest(p_punned) subject, assertions_about(p_entity.id, subject));
    END IF;
    -- A property in an axiom is taken for an object property, unless a value or a range shows otherwise.
    RETURN (p_entity.kind = 'data_property' OR entity_id(p_entity.kb_id, p_entity.iri, 'data_property') IS NOT NULL)
       AND NOT EXISTS (SELECT FROM assertion WHERE predicate = p_entity.id OFFSET 0)
       AND NOT EXISTS (SELECT FROM axioms_mentioning(p_entity.id) a WHERE a.kind = 'DataPropertyRange');
END
$$;

CREATE OR REPLACE FUNCTION missing_declarations(p_kb bigint) RETURNS SETOF jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_punned bigint[] := ARRAY(SELECT i.id FROM entity e, individual_by_iri(p_kb, e.iri) i WHERE e.kb_id = p_kb);
BEGIN
    RETURN QUERY
    SELECT declaration_tree(e) FROM entity e
    WHERE e.kb_id = p_kb
      AND CASE WHEN e.kind = 'class' OR EXISTS (
                   -- One that was stated as an rdf:Property is written so, which does not tell its kind.
                   SELECT FROM axiom_by_tree(p_kb, declaration_tree(e)) a JOIN axiom_statement s ON s.axiom_id = a.id
                   WHERE s.tree -> -2 ->> 2 IS DISTINCT FROM rdf('Property'))
               THEN false ELSE needs_declaration(e, v_punned) END
    ORDER BY e.id;
END
$$;
