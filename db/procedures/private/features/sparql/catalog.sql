-- What the compiler asks about a knowledge base. The answers are JSON as text, which any driver passes on alike.

CREATE OR REPLACE FUNCTION sparql_context(p_kb_name text) RETURNS text LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    RETURN jsonb_build_object('name', v_kb.name, 'base', v_kb.base_iri,
        'prefixes', (SELECT coalesce(jsonb_object_agg(prefix, iri), '{}') FROM prefix WHERE kb_id = v_kb.id))::text;
END
$$;

CREATE OR REPLACE FUNCTION sparql_read_name(p_kb_name text, p_name text) RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN (read_name(open_kb(p_kb_name), p_name, 'term')).iri;
END
$$;

CREATE OR REPLACE FUNCTION sparql_display_name(p_kb_name text, p_iri text) RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN display_name((open_kb(p_kb_name)).base_iri, p_iri);
END
$$;

CREATE OR REPLACE FUNCTION sparql_decoded(p_base text, p_iri text) RETURNS text LANGUAGE sql STABLE SECURITY DEFINER
RETURN display_name(p_base, p_iri);

-- A term as results show it. Only a name that must be decoded costs a call.
CREATE OR REPLACE FUNCTION sparql_name(p_kb_name text, p_base text, p_term text[]) RETURNS text LANGUAGE sql STABLE
RETURN CASE WHEN p_term[2] IS NOT NULL OR NOT starts_with(p_term[1], p_base) OR p_term[1] = p_base THEN p_term[1]
            WHEN strpos(p_term[1], '%') > 0 THEN sparql_decoded(p_base, p_term[1])
            ELSE substr(p_term[1], length(p_base) + 1) END;

CREATE OR REPLACE FUNCTION graph_entity(p_entity entity) RETURNS jsonb LANGUAGE sql STABLE
RETURN jsonb_build_object('id', (p_entity).id, 'kind', (p_entity).kind, 'iri', (p_entity).iri,
    'table', coalesce((p_entity).table_name, overflow_table((p_entity).kind)),
    'is_shared', (p_entity).table_name IS NULL);

-- The predicates of the triples that spell no axiom, and so were stored as they are.
CREATE OR REPLACE FUNCTION graph_stray_predicates(p_kb kb) RETURNS text[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(SELECT CASE tree ->> 2 WHEN rdf('type') THEN tree ->> 3 ELSE tree ->> 2 END
                 FROM axiom WHERE kb_id = p_kb.id AND kind = 'Triple'
                 UNION
                 SELECT l.predicate FROM axiom a, graph_links(a.tree) l
                 WHERE a.kb_id = p_kb.id AND a.kind = 'Ontology');
END
$$;

-- What each IRI names, and the key of each literal's value.
CREATE OR REPLACE FUNCTION sparql_lookup(p_kb_name text, p_iris jsonb, p_literals jsonb) RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_iris pg_catalog.text[] := ARRAY(SELECT jsonb_array_elements_text(p_iris));
BEGIN
    RETURN jsonb_build_object(
        'individuals', (SELECT coalesce(jsonb_object_agg(i.iri, i.id), '{}')
                        FROM unnest(v_iris) wanted, individual_by_iri(v_kb.id, wanted) i),
        'entities', ARRAY(SELECT graph_entity(e) FROM unnest(v_iris) wanted, entities_by_iri(v_kb.id, wanted) e),
        'strays', graph_stray_predicates(v_kb),
        'keys', ARRAY(SELECT (literal_in_tree(tree)).value_digest FROM jsonb_array_elements(p_literals) tree))::text;
END
$$;

CREATE OR REPLACE FUNCTION sparql_tables(p_kb_name text) RETURNS text LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    RETURN to_jsonb(ARRAY(SELECT graph_entity(e) FROM graph_filled_tables(v_kb) e ORDER BY id))::text;
END
$$;

-- Says that there is no such class or property, and what may have been meant.
CREATE OR REPLACE FUNCTION sparql_unknown_name(p_kb_name text, p_iri text, p_is_class boolean) RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_kinds ontomind_private.entity_kind[] := CASE WHEN p_is_class THEN '{class}'
                                  ELSE '{object_property,data_property,annotation_property}' END::entity_kind[];
    v_near pg_catalog.text[] := ARRAY(SELECT CASE WHEN is_iri(name) THEN '<' || name || '>'
                                       ELSE ':' || replace(name, ' ', '%20') END
                           FROM unnest(near_names(v_kb, local_name(v_kb.base_iri, p_iri), v_kinds)) name);
BEGIN
    RETURN concat(format('there is no %s <%s>, so it matches nothing',
                         CASE WHEN p_is_class THEN 'class' ELSE 'property' END, clip(p_iri)),
        '. It is ' || (SELECT with_article(kind_in_words(ARRAY[kind])) FROM entities_by_iri(v_kb.id, p_iri) LIMIT 1),
        '. Did you mean ' || listing(v_near, 'or') || '?');
END
$$;

-- pattern_sql, or NULL if no unnamed individual can take part, so that plain joins are enough.
CREATE OR REPLACE FUNCTION sparql_existential_sql(p_kb_name text, p_atoms jsonb, p_kept text[], p_lasting boolean)
RETURNS text LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    RETURN CASE WHEN p_lasting OR EXISTS (
        SELECT FROM pattern_parts(p_atoms, p_kept) part
        WHERE has_any(part.open_variables) AND may_match_unnamed(v_kb, part.atoms, EXISTS (
            SELECT FROM jsonb_array_elements(part.atoms) atom WHERE NOT atom_terms(atom) <@ part.open_variables)))
        THEN pattern_sql(v_kb.name, p_atoms, p_kept, p_lasting) END;
END
$$;

-- A view reads a property's tables alone, so it must fail once that IRI has triples elsewhere too.
CREATE OR REPLACE FUNCTION sparql_still_complete(p_kb_name text, p_iris text[], p_entities bigint[]) RETURNS boolean
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    IF p_iris && graph_stray_predicates(v_kb)
       OR EXISTS (SELECT FROM unnest(p_iris) wanted, entities_by_iri(v_kb.id, wanted) e
                  WHERE e.id <> ALL (p_entities)) THEN
        PERFORM fail('out_of_date', 'a class or property of the view has got a second meaning since the view was made',
            p_hint => 'Make it again with abox_qry.create_view. Its query is in its comment.');
    END IF;
    RETURN true;
END
$$;
