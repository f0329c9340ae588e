-- The part of an update that changes the ontology.

-- As in a file, a class or property needs no declaration.
CREATE OR REPLACE FUNCTION create_predicates(p_kb kb, p_kinds entity_kind[], p_iris text[]) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    v_new record;
    v_created bigint[] := '{}'::bigint[];
    v_near text[];
BEGIN
    FOR v_new IN
        SELECT * FROM (SELECT DISTINCT * FROM unnest(p_kinds, p_iris) given (kind, iri) OFFSET 0) used
        WHERE kind IN ('class', 'object_property', 'data_property') AND NOT is_built_in(iri)
          AND entity_id(p_kb.id, iri, kind) IS NULL
        ORDER BY kind, iri
    LOOP
        PERFORM require_right(p_kb.name, 'ontology');
        IF reserved_name_hint(v_new.iri) IS NOT NULL THEN
            PERFORM fail('bad_value', format('%s is reserved, so it cannot be %s',
                clip(short_datatype(v_new.iri)), with_article(kind_in_words(ARRAY[v_new.kind]))));
        ELSIF v_new.kind <> 'class' AND EXISTS (
            SELECT FROM entities_by_iri(p_kb.id, v_new.iri) e, axioms_mentioning(e.id) a
            WHERE e.kind IN ('object_property', 'data_property')
              AND a.kind NOT IN ('AnnotationAssertion', 'AnnotatedFact')) THEN
            PERFORM fail('bad_value', format(CASE v_new.kind
                WHEN 'data_property' THEN '%s is an object property, so it takes an individual, not a data value'
                ELSE '%s is a data property, so it takes a data value, not an individual' END,
                    clip(display_name(p_kb.base_iri, v_new.iri))));
        END IF;
        v_near := near_names(p_kb, local_name(p_kb.base_iri, v_new.iri), ARRAY[v_new.kind]);
        IF has_any(v_near) AND explaining() THEN
            PERFORM warn(format('the %s %s is new. Did you mean %s?', kind_in_words(ARRAY[v_new.kind]),
                clip(display_name(p_kb.base_iri, v_new.iri)), listing(v_near, 'or')));
        END IF;
        v_created := v_created || create_entities(p_kb, ARRAY[v_new.kind], ARRAY[v_new.iri]);
    END LOOP;
    IF has_any(v_created) THEN
        PERFORM add_tables_within_budget(p_kb, v_created);
        PERFORM announce_table(p_kb, e, 'created the') FROM unnest(v_created) created, entity_by_id(created) e;
        PERFORM publish(reopen(p_kb), change_axioms(p_kb, '{}', '{}', v_created, '{}'));
    END IF;
END
$$;

-- Returns how many were new. rdf:Property says too little to create a property: its first fact or axiom does that.
CREATE OR REPLACE FUNCTION insert_schema_triples(p_kb kb, p_triples graph_triple[]) RETURNS integer
LANGUAGE plpgsql AS $$
DECLARE
    v_triple graph_triple;
    v_trees jsonb[] := '{}'::jsonb[];
    v_properties graph_triple[] := '{}'::graph_triple[];
BEGIN
    FOREACH v_triple IN ARRAY p_triples LOOP
        IF v_triple.predicate = rdf('type') AND v_triple.object = ARRAY[rdf('Property')] THEN
            -- It changes no reasoning, so it does not fail the update of a role that may only write facts.
            IF NOT session_may(p_kb.name, 'ontology') THEN
                PERFORM warn(format('"%s" is not stored: that needs the right ontology',
                                    graph_triple_text(p_kb, v_triple)));
            ELSIF NOT EXISTS (SELECT FROM graph_statements(p_kb, v_triple)) THEN
                v_properties := v_properties || v_triple;
            END IF;
            CONTINUE;
        END IF;
        v_trees := v_trees || graph_axiom(p_kb, v_triple);
        IF v_trees[cardinality(v_trees)] IS NULL THEN
            PERFORM fail('not_supported',
                         format('inserting "%s" is not supported: by itself it is no fact, annotation or axiom',
                    graph_triple_text(p_kb, v_triple)),
                p_hint => 'Check the spelling of its rdf:, rdfs: and owl: names. '
                          'Add an axiom with a class expression or a list by `ontomind add`, or from a file.');
        END IF;
    END LOOP;
    IF cardinality(v_trees) + cardinality(v_properties) = 0 THEN
        RETURN 0;
    END IF;
    PERFORM require_right(p_kb.name, 'ontology');
    -- The names first, because only a class that exists already can be refused for becoming unsatisfiable.
    PERFORM create_predicates(p_kb, array_agg(name.kind), array_agg(name.iri))
    FROM unnest(v_trees) tree, names_in(tree, 'axiom') n, unnest(n.kinds, n.iris) name (kind, iri)
    WHERE tree ->> 0 <> 'Declaration';
    v_trees := v_trees || ARRAY(
        SELECT coalesce((SELECT graph_declaration(replace(initcap(e.kind::text), '_', ''), t)
                         FROM entities_by_iri(p_kb.id, t.subject) e
                         WHERE e.kind NOT IN ('class', 'datatype') ORDER BY e.kind LIMIT 1),
                        jsonb_build_array('Triple', t.subject, t.predicate, t.object[1]))
        FROM unnest(v_properties) t);
    RETURN add_axioms(reopen(p_kb), v_trees, false);
END
$$;

-- The axioms that state the triple, each with a key for it that is the same in both directions.
CREATE OR REPLACE FUNCTION graph_statements(p_kb kb, p_triple graph_triple)
RETURNS TABLE (id bigint, tree jsonb, link jsonb) LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT a.id, a.tree, graph_link_key(l.subject, l.predicate, l.object)
    FROM graph_axioms(p_kb.id, p_triple.subject, p_triple.predicate, NULL) a, stated_links(a.id, a.tree) l
    WHERE ROW((graph_term(l.subject, a.id))[1], l.predicate, graph_term(l.object, a.id))::graph_triple = p_triple
      AND NOT is_derived(a.id);
END
$$;

CREATE OR REPLACE FUNCTION graph_link_key(p_subject jsonb, p_predicate text, p_object jsonb) RETURNS jsonb
LANGUAGE sql STABLE
RETURN jsonb_build_array(p_predicate, least(p_subject, p_object), greatest(p_subject, p_object));

-- Deletes the axioms that state the triples, and returns how many. The triples of an expression go with its axiom.
CREATE OR REPLACE FUNCTION delete_schema_triples(p_kb kb, p_triples graph_triple[]) RETURNS integer
LANGUAGE plpgsql AS $$
DECLARE
    v_axioms bigint[];
    v_partly jsonb;
BEGIN
    WITH hit AS (
        SELECT s.id, s.tree, count(DISTINCT s.link) AS links
        FROM unnest(p_triples) t, graph_statements(p_kb, t) s
        GROUP BY s.id, s.tree
    )
    SELECT array_agg(hit.id), (array_agg(hit.tree) FILTER (WHERE hit.links < (
        SELECT count(DISTINCT graph_link_key(l.subject, l.predicate, l.object)) FROM graph_links(hit.tree) l)))[1]
    INTO v_axioms, v_partly
    FROM hit;
    IF v_partly IS NOT NULL THEN
        PERFORM fail('not_supported', format('deleting a part of %s is not supported', CASE v_partly ->> 0
                WHEN 'Ontology' THEN 'the header of an ontology' ELSE clip(functional_text(p_kb, v_partly), 500) END),
            p_hint => 'Delete all of its triples, or use `ontomind delete`.');
    ELSIF has_any(v_axioms) THEN
        PERFORM require_right(p_kb.name, 'ontology');
        PERFORM delete_axioms(p_kb, v_axioms, counted(cardinality(v_axioms), 'axiom'));
    END IF;
    RETURN coalesce(cardinality(v_axioms), 0);
END
$$;
