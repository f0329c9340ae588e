-- Finds the stated axioms and annotations that a triple pattern may match.

-- These two kinds may be about a name that is nothing else, which `mentions` cannot find.
DO $$ BEGIN IF to_regclass('axiom_subjects') IS NULL THEN
    CREATE INDEX axiom_subjects ON axiom USING hash ((CASE kind WHEN 'Triple' THEN tree ->> 1 ELSE tree ->> 2 END))
        WHERE kind IN ('AnnotationAssertion', 'Triple');
END IF; END $$;

CREATE OR REPLACE FUNCTION notes_about(p_kb bigint, p_subject text) RETURNS SETOF axiom LANGUAGE sql STABLE AS $$
    SELECT * FROM (SELECT * FROM axiom WHERE kind IN ('AnnotationAssertion', 'Triple')
                     AND CASE kind WHEN 'Triple' THEN tree ->> 1 ELSE tree ->> 2 END = p_subject OFFSET 0) a
    WHERE a.kb_id = p_kb
$$;

-- Whether those are all that the axioms say of the subject with this predicate. A join asks for each of its rows, and
-- this is the usual case, so it is kept quick.
CREATE OR REPLACE FUNCTION has_only_notes(p_kb bigint, p_subject text, p_predicate text) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_subject IS NULL OR axiom_of_node(p_subject) IS NOT NULL OR is_vocabulary(p_subject) THEN
        RETURN false;
    ELSIF EXISTS (SELECT FROM axiom WHERE kb_id = p_kb AND kind = 'Ontology' AND tree ->> 1 = p_subject) THEN
        RETURN false;
    ELSIF may_annotate(p_predicate) THEN
        RETURN true;
    END IF;
    RETURN p_predicate IS DISTINCT FROM owl('sameAs') AND NOT EXISTS (
        SELECT FROM entities_by_iri(p_kb, p_subject)
        UNION ALL
        SELECT FROM individual_by_iri(p_kb, p_subject) i, node_by_id(i.id) n WHERE n.canonical_id IS NOT NULL
        UNION ALL
        SELECT FROM individual_by_iri(p_kb, p_subject) i, axioms_mentioning(i.id) a
        WHERE a.kind NOT IN ('Declaration', 'AnnotationAssertion'));
END
$$;

-- At least the axioms that state a triple with this subject, predicate and object. NULL stands for any.
CREATE OR REPLACE FUNCTION graph_axioms(
    p_kb bigint, p_subject text, p_predicate text, p_object text, p_only_notes boolean DEFAULT false)
RETURNS SETOF axiom LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_kinds text[];
    v_name text := coalesce(p_subject, p_object);
    v_axiom bigint := coalesce(axiom_of_node(p_subject), axiom_of_node(p_object));
BEGIN
    IF v_axiom IS NOT NULL THEN
        RETURN QUERY SELECT * FROM axiom_by_id(v_axiom) WHERE kb_id = p_kb;
        RETURN;
    ELSIF p_subject IS NOT NULL THEN
        RETURN QUERY SELECT * FROM notes_about(p_kb, p_subject);
    ELSE
        v_kinds := CASE WHEN p_predicate IS NULL OR (is_vocabulary(p_predicate) AND may_annotate(p_predicate))
                          OR entity_id(p_kb, p_predicate, 'annotation_property') IS NOT NULL
                        THEN '{AnnotationAssertion,Triple}' ELSE '{Triple}' END::text[];
        RETURN QUERY
        SELECT * FROM axiom WHERE kb_id = p_kb AND kind = ANY (v_kinds)
          AND (p_predicate IS NULL OR (tree ->> CASE kind WHEN 'Triple' THEN 2 ELSE 1 END) = p_predicate)
          AND (p_object IS NULL OR coalesce(tree -> 3 ->> 'lexical', tree ->> 3) = p_object);
    END IF;
    RETURN QUERY SELECT * FROM axiom WHERE kb_id = p_kb AND kind = 'Ontology';
    -- To have a class of the user's is a fact, and no axiom.
    IF p_only_notes OR NOT is_vocabulary(p_predicate)
       OR (p_predicate = rdf('type') AND NOT is_vocabulary(p_object)) THEN
        RETURN;
    ELSIF NOT is_vocabulary(v_name) THEN
        RETURN QUERY
        SELECT DISTINCT ON (a.id) a.*
        FROM (SELECT id FROM entities_by_iri(p_kb, v_name)
              UNION ALL
              SELECT id FROM individual_by_iri(p_kb, v_name)) named,
             axioms_mentioning(named.id) a
        WHERE a.kind NOT IN ('AnnotationAssertion', 'Triple', 'Ontology', 'AnnotatedFact')
          AND (a.kind <> 'SubClassOf' OR a.tree ->> CASE WHEN p_subject IS NULL THEN 2 ELSE 1 END = v_name);
        -- Their object may be an IRI that is nothing else.
        RETURN QUERY
        SELECT * FROM axiom
        WHERE p_subject IS NULL AND kb_id = p_kb AND kind IN ('AnnotationPropertyDomain', 'AnnotationPropertyRange');
    ELSIF p_predicate IS NULL THEN
        RETURN QUERY
        SELECT * FROM axiom
        WHERE kb_id = p_kb AND kind NOT IN ('AnnotationAssertion', 'Triple', 'Ontology', 'AnnotatedFact');
    ELSE
        v_kinds := ARRAY(SELECT keyword FROM graph_forms() WHERE predicate = p_predicate) || CASE p_predicate
            WHEN rdf('type') THEN ARRAY['Declaration', 'ClassAssertion']
            WHEN owl('equivalentClass') THEN '{DatatypeDefinition}'
            WHEN owl('hasKey') THEN '{HasKey}' WHEN owl('disjointUnionOf') THEN '{DisjointUnion}'
            WHEN owl('propertyChainAxiom') THEN '{SubObjectPropertyOf}' END;
        IF p_object <> ALL (ARRAY(SELECT graph_declared_type(keyword) FROM graph_declared_keywords() keyword)) THEN
            v_kinds := array_remove(v_kinds, 'Declaration');
        END IF;
        RETURN QUERY SELECT * FROM axiom WHERE kb_id = p_kb AND kind = ANY (v_kinds);
    END IF;
END
$$;

-- With the type that a declaration was stated with, such as rdfs:Class, which its annotation keeps.
CREATE OR REPLACE FUNCTION stated_links(p_axiom bigint, p_tree jsonb)
RETURNS TABLE (subject jsonb, predicate text, object jsonb) LANGUAGE sql STABLE AS $$
    SELECT * FROM graph_links(p_tree)
    UNION ALL
    (SELECT p_tree -> 1 -> 1, rdf('type'), tree -> -2 -> 2 FROM axiom_statement
     WHERE p_tree ->> 0 = 'Declaration' AND axiom_id = p_axiom AND tree -> -2 ->> 1 = rdf('type') OFFSET 0)
    OFFSET 0
$$;

-- The triples of the blank nodes of the expressions in one axiom, or in all.
CREATE OR REPLACE FUNCTION graph_expressions(p_kb bigint, p_axiom bigint) RETURNS SETOF graph_triple
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    WITH RECURSIVE expression (id, tree) AS (
        SELECT a.id, operand
        FROM (SELECT * FROM axiom_by_id(p_axiom) WHERE kb_id = p_kb
              UNION ALL
              SELECT * FROM axiom WHERE p_axiom IS NULL AND kb_id = p_kb AND is_logical(kind)) a,
             graph_links(a.tree) l, unnest(ARRAY[l.subject, l.object]) operand
        WHERE jsonb_typeof(operand) = 'array'
        UNION
        SELECT e.id, part.object FROM expression e, graph_parts(e.tree) part WHERE jsonb_typeof(part.object) = 'array'
    )
    SELECT (graph_term(e.tree, e.id))[1], part.predicate, graph_term(part.object, e.id)
    FROM expression e, graph_parts(e.tree) part;
END
$$;
