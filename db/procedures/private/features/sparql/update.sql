-- One operation of SPARQL Update: the triples to delete and to insert, as one change for the engine.

-- The update takes the lock before it reads, so that it acts on what it saw.
CREATE OR REPLACE FUNCTION update_lock(p_kb_name text) RETURNS text LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    RETURN (lock_kb(p_kb_name, 'write')).name;
END
$$;

-- The stored facts that the triples mean. A value means itself if the subject has it so written, else its equals.
CREATE OR REPLACE FUNCTION graph_stored_facts(p_kb kb, p_triples graph_triple[]) RETURNS fact[]
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT DISTINCT ROW(e.id, s.id, o.id)::fact
        FROM unnest(p_triples) t, entities_by_iri(p_kb.id, graph_predicate(t)) e,
             individual_by_iri(p_kb.id, t.subject) s, LATERAL (
            SELECT 0 WHERE e.kind = 'class' AND t.predicate = rdf('type')
            UNION ALL
            SELECT id FROM individual_by_iri(p_kb.id, sparql_node_name(t.object))
            WHERE e.kind = 'object_property' AND t.predicate = e.iri
            UNION ALL
            (SELECT l.id
             FROM read_literal(t.object[1], t.object[2], t.object[3]) given,
                  literals_by_value(p_kb.id, given.value_digest) l
             WHERE e.kind = 'data_property' AND t.predicate = e.iri AND t.object[2] IS NOT NULL
               AND holds(e.id, s.id, l.id)
             ORDER BY sparql_literal(l.lexical, l.datatype, l.lang) = t.object DESC FETCH FIRST ROW WITH TIES)) o (id));
END
$$;

-- Those of the triples that are facts, or entailed by the axioms.
CREATE OR REPLACE FUNCTION graph_triples_holding(p_kb kb, p_triples graph_triple[]) RETURNS graph_triple[]
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT t FROM unnest(p_triples) t
        WHERE EXISTS (SELECT FROM unnest(graph_stored_facts(p_kb, ARRAY[t])) f
                      WHERE holds(f.predicate, f.subject, f.object))
           OR (is_vocabulary(t.predicate) AND t.predicate <> rdf('type') AND EXISTS (
               SELECT FROM graph_entailed(p_kb, t.subject, t.predicate, t.object[1]) e
               WHERE e.subject = t.subject AND e.object = t.object)));
END
$$;

-- Creates the individuals and literals of triples that are facts.
CREATE OR REPLACE FUNCTION store_fact_triples(
    p_kb kb, p_triples graph_triple[], OUT assertions assertion[], OUT newcomers bigint[])
LANGUAGE plpgsql AS $$
DECLARE
    v_literals literal[] := ARRAY(
        SELECT CASE WHEN object[2] IS NOT NULL THEN valid_literal(object[1], object[2], object[3]) END
        FROM unnest(p_triples));
BEGIN
    SELECT created INTO newcomers FROM store_individuals(p_kb, ARRAY(
        SELECT iri FROM unnest(p_triples) t,
                        unnest(ARRAY[t.subject,
                                     CASE WHEN t.predicate <> rdf('type') THEN sparql_node_name(t.object) END]) iri
        WHERE iri IS NOT NULL));
    PERFORM add_literals(p_kb.id, ARRAY(SELECT l FROM unnest(v_literals) l WHERE l.lexical IS NOT NULL));
    assertions := ARRAY(
        SELECT ROW(e.id, s.id, CASE e.kind
            WHEN 'class' THEN 0
            WHEN 'object_property' THEN individual_id(p_kb.id, (t).object[1])
            ELSE (SELECT id FROM stored_literal(p_kb.id, l)) END, direct_source())::assertion
        FROM (SELECT unnest(p_triples), unnest(v_literals)) given (t, l),
             entities_by_iri(p_kb.id, graph_predicate(t)) e, individual_by_iri(p_kb.id, (t).subject) s
        WHERE e.kind = graph_use(t));
END
$$;

-- With p_strict, deleting what is only inferred is an error. Returns JSON: how many assertions and axioms were
-- `deleted` and `inserted`, and the triples to delete that are `kept` all the same.
CREATE OR REPLACE FUNCTION update_triples(
    p_kb_name text, p_deleted graph_triple[], p_inserted graph_triple[], p_strict boolean)
RETURNS text LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(p_kb_name, 'write');
    v_inserted ontomind_private.graph_triple[] := ARRAY(
        SELECT t FROM (SELECT unnest(p_inserted), generate_subscripts(p_inserted, 1)) given (t, place)
        GROUP BY t ORDER BY min(place));
    v_deleted ontomind_private.graph_triple[] :=
        ARRAY(SELECT t FROM unnest(p_deleted) t EXCEPT SELECT t FROM unnest(v_inserted) t);
    v_facts ontomind_private.fact[] := graph_stored_facts(v_kb, v_deleted);
    v_schema ontomind_private.graph_triple[] :=
        ARRAY(SELECT t FROM unnest(v_deleted) t WHERE graph_fact_kind(v_kb, t) IS NULL);
    v_unstated ontomind_private.graph_triple[] := ARRAY(
        SELECT t FROM unnest(v_schema) t WHERE p_strict AND NOT EXISTS (SELECT FROM graph_statements(v_kb, t)));
    v_kinds ontomind_private.entity_kind[];
    v_stored pg_catalog.record;
    v_changed pg_catalog.record;
    v_gone integer;
    v_come integer;
    v_triple ontomind_private.graph_triple;
BEGIN
    -- All that goes, goes first, so that no step on the way holds more than the end state does.
    v_gone := delete_schema_triples(v_kb, v_schema);

    -- Declarations decide what the other triples are.
    v_come := insert_schema_triples(reopen(v_kb), ARRAY(
        SELECT t FROM unnest(v_inserted) t
        WHERE t.predicate = rdf('type') AND is_vocabulary(t.object[1]) AND graph_axiom(v_kb, t) ->> 0 = 'Declaration'));
    v_kinds := ARRAY(SELECT graph_fact_kind(v_kb, t) FROM unnest(v_inserted) t);
    PERFORM create_predicates(reopen(v_kb), v_kinds, ARRAY(SELECT graph_predicate(t) FROM unnest(v_inserted) t));
    v_stored := store_fact_triples(v_kb, ARRAY(
        SELECT t FROM (SELECT unnest(v_inserted), unnest(v_kinds)) given (t, kind) WHERE kind IS NOT NULL));

    v_facts := ARRAY(SELECT f FROM (SELECT * FROM unnest(v_facts)
                                    EXCEPT SELECT predicate, subject, object FROM unnest(v_stored.assertions)) kept,
                                   LATERAL (SELECT ROW(kept.*)::fact) given (f));
    v_changed := change_facts(reopen(v_kb),
        ARRAY(SELECT f FROM unnest(v_facts) f
              WHERE p_strict OR EXISTS (
                  SELECT FROM assertions_of(f.predicate, f.subject, f.object) WHERE NOT is_mapped(source_id))),
        v_stored.assertions, v_stored.newcomers);
    v_come := v_come + insert_schema_triples(reopen(v_kb), ARRAY(
        SELECT t FROM (SELECT unnest(v_inserted), unnest(v_kinds)) given (t, kind)
        WHERE kind IS NULL AND graph_axiom(v_kb, t) ->> 0 IS DISTINCT FROM 'Declaration'));

    FOR v_triple IN SELECT * FROM unnest(v_unstated) t WHERE graph_axiom(v_kb, t) IS NOT NULL LOOP
        -- It is not stated, so this refuses it if it is entailed.
        PERFORM delete_axiom_tree(reopen(v_kb), graph_axiom(v_kb, v_triple))
        FROM sparql_triples(v_kb.name, ARRAY[v_triple.subject], ARRAY[v_triple.predicate], v_triple.object, '{}');
    END LOOP;
    RETURN jsonb_build_object('deleted', v_gone + v_changed.deleted, 'inserted', v_come + v_changed.added,
        'kept', graph_triples_holding(reopen(v_kb), v_deleted))::text;
END
$$;

-- How many of the triples that the operations of an update have kept hold at its end. One that a later operation has
-- asserted again is meant to hold.
CREATE OR REPLACE FUNCTION update_remaining(p_kb_name text, p_kept jsonb) RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    RETURN count(*)::text
    FROM unnest(graph_triples_holding(v_kb, ARRAY(
        SELECT DISTINCT t FROM jsonb_populate_recordset(NULL::graph_triple, p_kept) t))) t
    WHERE NOT EXISTS (SELECT FROM unnest(graph_stored_facts(v_kb, ARRAY[t])) f,
                                  assertions_of(f.predicate, f.subject, f.object) a WHERE NOT is_mapped(a.source_id))
      AND (graph_fact_kind(v_kb, t) IS NOT NULL OR NOT EXISTS (SELECT FROM graph_statements(v_kb, t)));
END
$$;
