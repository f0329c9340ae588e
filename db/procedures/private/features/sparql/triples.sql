-- The knowledge base as one RDF graph, for the triple patterns that no single table answers.

-- The facts in which an individual is the subject, or the object. It reads no table of facts, however many exist.
CREATE OR REPLACE FUNCTION graph_neighbourhood(p_kb kb, p_iri text, p_outwards boolean, p_predicate text)
RETURNS SETOF graph_triple LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_id bigint := individual_id(p_kb.id, p_iri);
    v_direction integer := CASE WHEN p_outwards THEN 1 ELSE -1 END;
    v_roles bigint[];
BEGIN
    IF v_id IS NULL THEN
        RETURN;
    ELSIF p_outwards AND coalesce(p_predicate = rdf('type'), true) THEN
        RETURN QUERY
        SELECT p_iri, rdf('type'), ARRAY[e.iri] FROM unnest(classes_of(p_kb, v_id)) class, entity_by_id(class) e;
    END IF;
    IF p_predicate IS DISTINCT FROM rdf('type') THEN
        v_roles := CASE WHEN p_predicate IS NULL THEN roles_of(p_kb.id) ELSE ARRAY(
            SELECT s.role FROM entities_by_iri(p_kb.id, p_predicate) e, sub_roles(v_direction * e.id) s) END;
        RETURN QUERY
        SELECT CASE WHEN p_outwards THEN p_iri ELSE i.iri END, e.iri, CASE WHEN NOT p_outwards THEN ARRAY[p_iri]
               ELSE coalesce(sparql_node(i.iri), sparql_literal(l.lexical, l.datatype, l.lang)) END
        FROM (SELECT DISTINCT v_direction * s.role AS property, link.y
              FROM canonical_of(v_id) x, unnest(v_roles) a_role, edges_from(a_role, x.id) link,
                   super_roles(a_role) s) f
        CROSS JOIN entity_by_id(f.property) e
        CROSS JOIN names_of(f.y) other
        LEFT JOIN individual_by_id(other.id) i ON true
        LEFT JOIN literal_by_id(other.id) l ON true;
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION graph_facts_of(p_kb kb, p_entity entity) RETURNS SETOF graph_triple
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT s.iri, CASE p_entity.kind WHEN 'class' THEN rdf('type') ELSE p_entity.iri END, CASE p_entity.kind
        WHEN 'class' THEN ARRAY[p_entity.iri]
        WHEN 'object_property' THEN (SELECT ARRAY[iri] FROM individual_by_id(f.object))
        ELSE (SELECT sparql_literal(lexical, datatype, lang) FROM literal_by_id(f.object)) END
    FROM facts_of(p_kb.name, p_entity.id) f, individual_by_id(f.subject) s;
END
$$;

-- At least the classes and properties that have facts in tables of their own.
CREATE OR REPLACE FUNCTION graph_filled_tables(p_kb kb) RETURNS SETOF entity LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT * FROM (SELECT * FROM entity WHERE table_name IS NOT NULL AND kb_id = p_kb.id OFFSET 0) e
    WHERE coalesce(pg_relation_size(to_regclass(fact_table(p_kb, kind, table_name))) > 0, true);
END
$$;

CREATE OR REPLACE FUNCTION graph_predicates_in_use(p_kb kb) RETURNS SETOF entity LANGUAGE sql STABLE AS $$
    SELECT * FROM graph_filled_tables(p_kb)
    UNION ALL
    SELECT e.* FROM overflowing(p_kb) wanted, entity_by_id(wanted) e
$$;

-- A query names only the tables that had facts when it was compiled. These are the facts that others have got since.
CREATE OR REPLACE FUNCTION sparql_later_facts(p_kb_name text, p_named bigint[], p_kinds text[])
RETURNS TABLE (individual bigint, predicate text, object text[])
LANGUAGE plpgsql STABLE SECURITY DEFINER ROWS 1 AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    RETURN QUERY
    SELECT individual_id(v_kb.id, f.subject), f.predicate, f.object
    FROM graph_filled_tables(v_kb) e, graph_facts_of(v_kb, e) f
    WHERE e.id <> ALL (p_named) AND e.kind::text = ANY (p_kinds);
END
$$;

-- At least the IRIs that are the predicate of some triple or the type of something, but for those that
-- sparql_is_standard covers. A query asks once, and so spares itself a look-up for each name of a large vocabulary.
CREATE OR REPLACE FUNCTION sparql_names_in_use(p_kb_name text) RETURNS TABLE (iri text)
LANGUAGE plpgsql STABLE SECURITY DEFINER ROWS 100 AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    RETURN QUERY
    SELECT e.iri FROM graph_predicates_in_use(v_kb) e
    UNION ALL
    SELECT e.iri FROM entity e WHERE e.kb_id = v_kb.id AND e.kind = 'annotation_property'
    UNION ALL
    SELECT unnest(graph_stray_predicates(v_kb));
END
$$;

-- Whether the term is a literal, a blank node or a name of the W3C's, other than owl:Nothing.
CREATE OR REPLACE FUNCTION sparql_is_standard(p_term text[]) RETURNS boolean LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN p_term[2] IS NOT NULL OR starts_with(p_term[1], '_:')
    OR (starts_with(p_term[1], 'http://www.w3.org/') AND p_term[1] <> 'http://www.w3.org/2002/07/owl#Nothing');

CREATE OR REPLACE FUNCTION graph_facts(p_kb kb, p_subject text, p_predicate text, p_object text[])
RETURNS SETOF graph_triple LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_subject IS NOT NULL THEN
        RETURN QUERY SELECT * FROM graph_neighbourhood(p_kb, p_subject, true, p_predicate);
    ELSIF cardinality(p_object) = 1 THEN
        RETURN QUERY
        SELECT * FROM graph_neighbourhood(p_kb, p_object[1], false, p_predicate)
        UNION ALL
        SELECT f.* FROM entities_by_iri(p_kb.id, p_object[1]) e, graph_facts_of(p_kb, e) f
        WHERE e.kind = 'class' AND coalesce(p_predicate = rdf('type'), true);
    ELSIF p_predicate <> rdf('type') THEN
        RETURN QUERY
        SELECT f.* FROM entities_by_iri(p_kb.id, p_predicate) e, graph_facts_of(p_kb, e) f
        WHERE e.kind = 'data_property' OR (e.kind = 'object_property' AND p_object IS NULL);
    ELSE
        RETURN QUERY
        SELECT f.* FROM graph_predicates_in_use(p_kb) e, graph_facts_of(p_kb, e) f
        WHERE (p_object IS NULL OR e.kind = 'data_property') AND (p_predicate IS NULL OR e.kind = 'class');
    END IF;
END
$$;

-- The triples that match; NULL stands for any term. p_options may have:
--   facts        the facts too, and not just the axioms and annotations
--   expressions  the links to the blank nodes of class expressions
--   structure    the triples of those nodes, even without asking about one of them
--   types        the type given as the object wherever it is entailed, and not just where it is stated
CREATE OR REPLACE FUNCTION sparql_triples(
    p_kb_name text, p_subject text[], p_predicate text[], p_object text[], p_options text[])
RETURNS SETOF graph_triple LANGUAGE plpgsql STABLE SECURITY DEFINER ROWS 20 AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_subject pg_catalog.text := p_subject[1];
    v_predicate pg_catalog.text := p_predicate[1];
    v_axiom bigint := axiom_of_node(coalesce(v_subject, p_object[1]));
    -- graph_entailed has all that is stated between two named classes.
    v_is_entailed boolean := v_predicate = rdfs('subClassOf') AND 'expressions' <> ALL (p_options);
BEGIN
    IF p_subject[2] IS NOT NULL OR p_predicate[2] IS NOT NULL THEN
        RETURN;
    ELSIF 'facts' = ANY (p_options) THEN
        RETURN QUERY
        SELECT * FROM graph_facts(v_kb, v_subject, v_predicate, p_object) t
        WHERE t.predicate = coalesce(v_predicate, t.predicate) AND t.object = coalesce(p_object, t.object);
    END IF;
    IF 'types' <> ALL (p_options) AND has_only_notes(v_kb.id, v_subject, v_predicate) THEN
        RETURN QUERY
        SELECT v_subject, t.* FROM (
            SELECT tree ->> CASE kind WHEN 'Triple' THEN 2 ELSE 1 END, graph_term(tree -> 3, id)
            FROM notes_about(v_kb.id, v_subject)) t (predicate, object)
        WHERE t.predicate = coalesce(v_predicate, t.predicate) AND t.object = coalesce(p_object, t.object);
        RETURN;
    END IF;
    RETURN QUERY
    SELECT DISTINCT t.* FROM (
        SELECT (graph_term(l.subject, a.id))[1], l.predicate, graph_term(l.object, a.id)
        FROM graph_axioms(v_kb.id, v_subject, v_predicate, p_object[1], v_is_entailed) a,
             stated_links(a.id, a.tree) l
        WHERE ('expressions' = ANY (p_options) OR 'array' NOT IN (jsonb_typeof(l.subject), jsonb_typeof(l.object)))
          AND (a.kind <> 'Declaration' OR a.tree -> 1 ->> 0 <> 'NamedIndividual')
        UNION ALL
        SELECT * FROM graph_expressions(v_kb.id, v_axiom) WHERE v_axiom IS NOT NULL OR 'structure' = ANY (p_options)
        UNION ALL
        SELECT * FROM graph_entailed(v_kb, v_subject, v_predicate, p_object[1])
        WHERE coalesce(is_vocabulary(v_predicate), true)
        UNION ALL
        SELECT member, v_predicate, p_object FROM graph_members(v_kb, v_subject, p_object[1]) member
        WHERE 'types' = ANY (p_options)
    ) t (subject, predicate, object)
    WHERE t.subject = coalesce(v_subject, t.subject) AND t.predicate = coalesce(v_predicate, t.predicate)
      AND t.object = coalesce(p_object, t.object);
END
$$;

-- The same under another name, from which the planner expects more rows.
CREATE OR REPLACE FUNCTION sparql_all_triples(p_kb_name text, p_predicate text[], p_object text[], p_options text[])
RETURNS SETOF graph_triple LANGUAGE plpgsql STABLE SECURITY DEFINER ROWS 5000 AS $$
BEGIN
    RETURN QUERY SELECT * FROM sparql_triples((open_kb(p_kb_name)).name, NULL, p_predicate, p_object, p_options);
END
$$;
