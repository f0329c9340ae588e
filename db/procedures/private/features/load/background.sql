-- What a reader of documents must know of a knowledge base: RDF alone often leaves the kind of a property open.

-- p_replaced names sources that are about to be read anew, so that their earlier versions have no say.
CREATE OR REPLACE FUNCTION load_background(p_kb_name text, p_replaced text[] DEFAULT '{}') RETURNS jsonb
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_replaced bigint[] := ARRAY(SELECT id FROM source WHERE kb_id = v_kb.id AND name = ANY (p_replaced));
    v_background pg_catalog.jsonb;
BEGIN
    WITH kept AS MATERIALIZED (
        SELECT a.kind, a.tree
        FROM unnest(ARRAY['Ontology', 'Declaration', 'DataPropertyRange'] || ARRAY(
                SELECT format(template, kind)
                FROM unnest('{%sPropertyDomain,Sub%sPropertyOf,Equivalent%sProperties}'::text[]
                            || '{Disjoint%sProperties,Functional%sProperty}'::text[]) template,
                     unnest('{Object,Data}'::text[]) kind)) wanted (kind),
             LATERAL (SELECT * FROM axiom WHERE kb_id = v_kb.id AND kind = wanted.kind OFFSET 0) a
        WHERE a.tree -> 1 ->> 0 IS DISTINCT FROM 'NamedIndividual' AND is_stated_outside(a.id, v_replaced)
    )
    SELECT jsonb_build_object(
        'properties', ARRAY(
            SELECT jsonb_build_array(e.iri, e.kind) FROM entity e
            WHERE e.kb_id = v_kb.id AND e.kind IN ('object_property', 'data_property')
              AND is_used_outside(e, v_replaced)),
        'schema_properties', ARRAY(
            SELECT e.iri FROM entity e
            WHERE e.kb_id = v_kb.id AND e.kind IN ('object_property', 'data_property')
              AND EXISTS (SELECT FROM axioms_mentioning(e.id) a
                          WHERE is_schema_axiom(a.kind) AND is_stated_outside(a.id, v_replaced))),
        'prefixes', (SELECT coalesce(jsonb_object_agg(prefix, iri), '{}') FROM prefix WHERE kb_id = v_kb.id),
        'axioms', ARRAY(SELECT tree FROM kept))
    INTO v_background;
    RETURN v_background;
END
$$;

-- Whether it makes the properties that it mentions part of the schema, so that their triples are never annotations.
CREATE OR REPLACE FUNCTION is_schema_axiom(p_kind text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN p_kind NOT LIKE '%Annotat%';

CREATE OR REPLACE FUNCTION is_stated_outside(p_axiom bigint, p_sources bigint[]) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN NOT has_any(p_sources)
        OR EXISTS (SELECT FROM axiom_statement WHERE axiom_id = p_axiom AND source_id <> ALL (p_sources));
END
$$;

-- An annotation uses its property. It also mentions its subject, but says nothing of what kind that is.
CREATE OR REPLACE FUNCTION is_used_outside(p_entity entity, p_sources bigint[]) RETURNS boolean
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN NOT has_any(p_sources)
        OR EXISTS (SELECT FROM axioms_mentioning(p_entity.id) a
                   WHERE (a.kind <> 'AnnotationAssertion' OR a.tree ->> 1 = p_entity.iri)
                     AND is_stated_outside(a.id, p_sources))
        OR EXISTS (SELECT FROM assertion WHERE predicate = p_entity.id AND source_id <> ALL (p_sources));
END
$$;
