-- The knowledge base as one RDF graph, for the triple patterns that no single table answers.

-- The facts in which an individual is the subject, or the object. It reads no table of facts, however many exist.
CREATE OR REPLACE FUNCTION graph_neighbourhood(p_kb kb, p_iri text, p_outwards boolean, p_predicate text)
RETURNS SETOF graph_triple LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_id bigint := individual_id(p_kb.id, p_iri);
    v_direction integer := CASE WHEN p_outwards THEN 1 ELSE -1 END;
BEGIN
    IF v_id IS NULL THEN
        RETURN;
    ELSIF p_outwards AND coalesce(p_predicate = rdf('type'), true) THEN
        RETURN QUERY
        SELECT p_iri, rdf('type'), ARRAY[e.iri] FROM unnest(classes_of(p_kb, v_id)) class, entity_by_id(class) e;
    END IF;
    IF p_predicate IS DISTINCT FROM rdf('type') THEN
        RETURN QUERY
        SELECT CASE WHEN p_outwards THEN p_iri ELSE i.iri END, e.iri, CASE WHEN NOT p_outwards THEN ARRAY[p_iri]
               ELSE coalesce(sparql_node(i.iri), sparql_literal(l.lexical, l.datatype, l.lang)) END
        FROM (SELECT DISTINCT v_direction * s.role AS property, link.y
              FROM canonical_of(v_id) x, unnest(roles_of(p_kb.id)) a_role, edges_from(a_role, x.id) link,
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
    ELSE
        RETURN QUERY
        SELECT f.* FROM entity e, graph_facts_of(p_kb, e) f
        WHERE e.kb_id = p_kb.id AND e.kind IN ('class', 'object_property', 'data_property')
          AND (p_object IS NULL OR e.kind = 'data_property')
          AND coalesce(p_predicate = CASE e.kind WHEN 'class' THEN rdf('type') ELSE e.iri END, true);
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
        FROM graph_axioms(v_kb.id, v_subject, v_predicate, p_object[1]) a, stated_links(a.id, a.tree) l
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
