-- The server's side of `ontomind classify`. The client reads the premises, runs a reasoner without holding any lock,
-- and then locks, checks that no premise has gone, and stores.

CREATE OR REPLACE FUNCTION classify_premises(p_kb_name text) RETURNS TABLE (tree text, digest bigint)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    PERFORM require_right(kb_name(p_kb_name), 'ontology');
    RETURN QUERY SELECT * FROM hierarchy_premises(open_kb(p_kb_name));
END
$$;

-- Returns the digest of the premises as they now are.
CREATE OR REPLACE FUNCTION classify_lock(p_kb_name text) RETURNS bigint LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(p_kb_name);
BEGIN
    RETURN premises_digest(v_kb);
END
$$;

CREATE OR REPLACE FUNCTION class_concept_id(p_kb bigint, p_iri text) RETURNS bigint LANGUAGE sql STABLE
RETURN CASE p_iri WHEN owl('Thing') THEN p_kb WHEN owl('Nothing') THEN nothing()
                  ELSE entity_id(p_kb, p_iri, 'class') END;

-- Stores those of the inclusions that the engine has not found. Returns how many, and the classes that only now turn
-- out to be unsatisfiable.
CREATE OR REPLACE FUNCTION classify_store(
    p_kb_name text, p_reasoner text, p_has_gaps boolean, p_digest bigint, p_subs text[], p_supers text[],
    OUT derived integer, OUT unsatisfiable text[])
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(p_kb_name);
    v_empty bigint[] := classes_below(v_kb, nothing());
    v_trees pg_catalog.jsonb[] := ARRAY(
        SELECT jsonb_build_array('SubClassOf', found.sub, found.super)
        FROM unnest(p_subs, p_supers) found (sub, super), class_concept_id(v_kb.id, found.sub) sub_id,
             context_by_root(sub_id) c
        WHERE NOT c.concepts && ARRAY[class_concept_id(v_kb.id, found.super), nothing()]);
    v_axioms bigint[];
    v_touches ontomind_private.touch[];
    v_proof pg_catalog.text;
BEGIN
    UPDATE knowledge_base
    SET classified_by = p_reasoner || CASE WHEN p_has_gaps THEN ', which may have missed some' ELSE '' END,
        classified_digest = p_digest
    WHERE id = v_kb.id;
    IF has_any(v_trees) THEN
        v_axioms := (store_trees(v_kb, v_trees, array_fill(direct_source(), ARRAY[cardinality(v_trees)]))).axioms;
        DELETE FROM axiom_statement WHERE axiom_id = ANY (v_axioms);
        UPDATE knowledge_base
        SET derived_ids = derived_ids || v_axioms,
            derived_from = CASE WHEN facts_bear_on_hierarchy(id) THEN 'facts' ELSE 'axioms' END
        WHERE id = v_kb.id;
        v_touches := change_axioms(v_kb, '{}', v_axioms, '{}', '{}');
        PERFORM publish_axioms(reopen(v_kb), v_touches, v_trees, '{}', NULL);
    END IF;
    derived := coalesce(cardinality(v_axioms), 0);
    unsatisfiable := entity_names(minus(classes_below(reopen(v_kb), nothing()), v_empty));
EXCEPTION WHEN SQLSTATE '23K01' THEN
    GET STACKED DIAGNOSTICS v_proof = PG_EXCEPTION_DETAIL;
    PERFORM fail('inconsistent',
        format('the knowledge base %s is inconsistent, as the class hierarchy from %s shows', v_kb.name, p_reasoner),
        v_proof, 'Nothing changed. Delete one of these facts or axioms, or an axiom behind a derived one.');
END
$$;
