-- The triples about classes, properties and equality that follow from the axioms.
--
-- Each function takes the subject and the object, where NULL stands for any, and may return more than matches them.

-- owl:Thing and owl:Nothing are among them.
CREATE OR REPLACE FUNCTION graph_classes(p_kb kb, p_iri text) RETURNS TABLE (id bigint, iri text)
LANGUAGE sql STABLE AS $$
    SELECT id, iri FROM entity WHERE p_iri IS NULL AND kb_id = (p_kb).id AND kind = 'class'
    UNION ALL
    SELECT id, iri FROM entities_by_iri((p_kb).id, p_iri) WHERE kind = 'class'
    UNION ALL
    SELECT * FROM (VALUES ((p_kb).id, owl('Thing')), (nothing(), owl('Nothing'))) built_in (id, iri)
    WHERE iri = coalesce(p_iri, iri)
$$;

CREATE OR REPLACE FUNCTION graph_properties(p_kb kb, p_iri text) RETURNS SETOF entity LANGUAGE sql STABLE AS $$
    SELECT * FROM entity WHERE p_iri IS NULL AND kb_id = (p_kb).id AND kind IN ('object_property', 'data_property')
    UNION ALL
    SELECT * FROM entities_by_iri((p_kb).id, p_iri) WHERE kind IN ('object_property', 'data_property')
$$;

CREATE OR REPLACE FUNCTION graph_classes_above(p_kb kb, p_concept bigint) RETURNS TABLE (id bigint, iri text)
LANGUAGE sql STABLE AS $$
    SELECT e.id, e.iri FROM unnest(classes_above(p_kb, p_concept)) class, entity_by_id(class) e
    UNION ALL
    SELECT (p_kb).id, owl('Thing')
    UNION ALL
    SELECT nothing(), owl('Nothing') WHERE is_unsatisfiable(p_concept)
$$;

CREATE OR REPLACE FUNCTION graph_class_links(p_kb kb, p_subject text, p_predicate text, p_object text)
RETURNS TABLE (subject text, object text) LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_predicate = owl('disjointWith') THEN
        RETURN QUERY
        SELECT CASE WHEN p_subject IS NULL THEN e.iri ELSE c.iri END,
               CASE WHEN p_subject IS NULL THEN c.iri ELSE e.iri END
        FROM graph_classes(p_kb, coalesce(p_subject, p_object)) c, unnest(disjoint_classes(p_kb, c.id)) class,
             entity_by_id(class) e
        WHERE is_named(p_kb.id, c.id) AND can_clash(p_kb.id);
    ELSIF p_subject IS NULL AND p_object IS NOT NULL THEN
        RETURN QUERY
        SELECT below.iri, c.iri
        FROM graph_classes(p_kb, p_object) c, LATERAL (
            SELECT e.id, e.iri FROM unnest(classes_below(p_kb, c.id)) class, entity_by_id(class) e
            UNION ALL
            SELECT * FROM graph_classes(p_kb, owl('Nothing'))
            UNION ALL
            SELECT * FROM graph_classes(p_kb, owl('Thing')) WHERE is_subclass(p_kb.id, c.id)) below
        WHERE p_predicate = rdfs('subClassOf') OR is_subclass(c.id, below.id);
    ELSE
        RETURN QUERY
        SELECT c.iri, above.iri FROM graph_classes(p_kb, p_subject) c, graph_classes_above(p_kb, c.id) above
        WHERE p_predicate = rdfs('subClassOf') OR is_subclass(above.id, c.id);
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION graph_property_links(p_kb kb, p_subject text, p_predicate text)
RETURNS TABLE (subject text, object text) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_direction integer := CASE WHEN p_predicate IN (rdfs('range'), owl('inverseOf')) THEN -1 ELSE 1 END;
BEGIN
    IF p_predicate IN (rdfs('domain'), rdfs('range')) THEN
        RETURN QUERY
        SELECT p.iri, above.iri
        FROM graph_properties(p_kb, p_subject) p, graph_classes_above(p_kb, v_direction * p.id) above
        WHERE v_direction = 1 OR p.kind = 'object_property'
        UNION ALL
        SELECT p.iri, a.tree ->> 2
        FROM graph_properties(p_kb, p_subject) p, rules_above(p.id, 'data_test') r, axiom_by_id(r.axiom_id) a
        WHERE v_direction = -1 AND a.kind = 'DataPropertyRange' AND keyword(a.tree -> 2) IS NULL;
    ELSE
        RETURN QUERY
        SELECT p.iri, e.iri
        FROM graph_properties(p_kb, p_subject) p, super_roles(v_direction * p.id) s, entity_by_id(s.role) e
        WHERE p_predicate = rdfs('subPropertyOf') OR is_sub_role(s.role, v_direction * p.id);
    END IF;
END
$$;

-- Each individual is the same as itself only if p_reflexive.
CREATE OR REPLACE FUNCTION graph_equals(p_kb kb, p_subject text, p_object text, p_reflexive boolean)
RETURNS TABLE (subject text, object text) LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT CASE WHEN p_subject IS NULL THEN other.iri ELSE one.iri END,
           CASE WHEN p_subject IS NULL THEN one.iri ELSE other.iri END
    FROM (SELECT * FROM individual_by_iri(p_kb.id, coalesce(p_subject, p_object))
          UNION ALL
          SELECT * FROM individual WHERE coalesce(p_subject, p_object) IS NULL AND p_reflexive AND kb_id = p_kb.id
          UNION ALL
          SELECT i.* FROM node n, individual_by_id(n.id) i
          WHERE coalesce(p_subject, p_object) IS NULL AND NOT p_reflexive AND n.canonical_id IS NOT NULL
            AND i.kb_id = p_kb.id) one,
         canonical_of(one.id) c, names_of(c.id) alias, individual_by_id(alias.id) other;
END
$$;

CREATE OR REPLACE FUNCTION graph_kinds_of(p_type text) RETURNS entity_kind[] LANGUAGE sql STABLE
RETURN CASE p_type
    WHEN owl('Class') THEN '{class}' WHEN rdfs('Class') THEN '{class}' WHEN rdfs('Datatype') THEN '{datatype}'
    WHEN owl('ObjectProperty') THEN '{object_property}' WHEN owl('DatatypeProperty') THEN '{data_property}'
    WHEN owl('AnnotationProperty') THEN '{annotation_property}'
    WHEN rdf('Property') THEN '{object_property,data_property,annotation_property}' END::entity_kind[];

-- The names that have one of OWL's own types, declared or not.
CREATE OR REPLACE FUNCTION graph_members(p_kb kb, p_subject text, p_type text) RETURNS SETOF text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_kinds entity_kind[] := graph_kinds_of(p_type);
BEGIN
    IF p_type IN (owl('NamedIndividual'), owl('Thing')) THEN
        RETURN QUERY
        SELECT iri FROM (SELECT * FROM individual WHERE p_subject IS NULL AND kb_id = p_kb.id
                         UNION ALL SELECT * FROM individual_by_iri(p_kb.id, p_subject)) i
        WHERE p_type = owl('Thing') OR NOT is_blank(iri);
    ELSE
        RETURN QUERY
        SELECT iri FROM entity WHERE p_subject IS NULL AND kb_id = p_kb.id AND kind = ANY (v_kinds)
        UNION ALL
        SELECT iri FROM entities_by_iri(p_kb.id, p_subject) WHERE kind = ANY (v_kinds);
    END IF;
END
$$;

-- Without a predicate: the two hierarchies and the equalities, less what holds of any name.
CREATE OR REPLACE FUNCTION graph_entailed(p_kb kb, p_subject text, p_predicate text, p_object text)
RETURNS SETOF graph_triple LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_predicate IS NULL THEN
        RETURN QUERY
        SELECT link.subject, link.predicate, ARRAY[link.object]
        FROM (SELECT *, rdfs('subClassOf') AS predicate
              FROM graph_class_links(p_kb, p_subject, rdfs('subClassOf'), p_object)
              UNION ALL
              SELECT *, rdfs('subPropertyOf') FROM graph_property_links(p_kb, p_subject, rdfs('subPropertyOf'))
              UNION ALL
              SELECT *, owl('sameAs') FROM graph_equals(p_kb, p_subject, p_object, false)) link
        WHERE link.subject NOT IN (link.object, owl('Nothing')) AND link.object <> owl('Thing');
    ELSIF p_predicate IN (rdfs('subClassOf'), owl('equivalentClass'), owl('disjointWith')) THEN
        RETURN QUERY
        SELECT subject, p_predicate, ARRAY[object] FROM graph_class_links(p_kb, p_subject, p_predicate, p_object);
    ELSIF p_predicate IN (rdfs('subPropertyOf'), owl('equivalentProperty'), owl('inverseOf'), rdfs('domain'),
                          rdfs('range')) THEN
        RETURN QUERY SELECT subject, p_predicate, ARRAY[object] FROM graph_property_links(p_kb, p_subject, p_predicate);
    ELSIF p_predicate = owl('sameAs') THEN
        RETURN QUERY SELECT subject, p_predicate, ARRAY[object] FROM graph_equals(p_kb, p_subject, p_object, true);
    END IF;
END
$$;
