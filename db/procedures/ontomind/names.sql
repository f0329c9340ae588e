-- Names, prefixes and the ids of individuals.

CREATE OR REPLACE FUNCTION ontomind.word(text text) RETURNS text LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    IF required($1, 'the word') = '' THEN
        PERFORM fail('bad_value', 'the word is empty');
    END IF;
    RETURN wrapped('word', $1);
END
$$;
COMMENT ON FUNCTION ontomind.word(text) IS
    'Has the text read as a bare word, never as an IRI or a prefixed name. Use it for text that you do not control.';

CREATE OR REPLACE PROCEDURE ontomind.add_prefix(prefix text, iri text, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
    v_prefix pg_catalog.text := regexp_replace(required(prefix, 'the prefix'), ':$', '');
    v_iri pg_catalog.text := regexp_replace(required(iri, 'the IRI'), '^<(.*)>$', '\1');
    v_before pg_catalog.text :=
        (SELECT p.iri FROM ontomind_private.prefix p WHERE p.kb_id = v_kb.id AND p.prefix = v_prefix);
BEGIN
    IF NOT is_prefix(v_prefix) THEN
        PERFORM fail('bad_value', format('"%s" cannot be a prefix', clip(v_prefix)),
            p_hint => 'A prefix is a letter, then letters, digits, _, - or dots. '
                      'The empty prefix always stands for the base.');
    ELSIF NOT is_iri(v_iri) THEN
        PERFORM fail('bad_value', format('"%s" is not an IRI', clip(v_iri)));
    ELSIF v_before = v_iri THEN
        PERFORM say(format('the prefix %s is declared already; nothing changed', v_prefix));
        RETURN;
    ELSIF v_prefix IN ('owl', 'rdf', 'rdfs', 'xsd') THEN
        PERFORM fail('bad_value', format('the prefix %s is built in, and stands for %s', v_prefix, v_before));
    ELSIF v_before IS NOT NULL THEN
        PERFORM warn(format('the prefix %s stood for %s, and now stands for %s', v_prefix, v_before, v_iri));
    END IF;
    INSERT INTO ontomind_private.prefix VALUES (v_kb.id, v_prefix, v_iri)
    ON CONFLICT ON CONSTRAINT prefix_pkey DO UPDATE SET iri = excluded.iri;
END
$$;
COMMENT ON PROCEDURE ontomind.add_prefix(text, text, text) IS
    'Declares a prefix, so that prefix:name stands for an IRI.';

CREATE OR REPLACE FUNCTION ontomind.id_of(name text, kb text DEFAULT NULL) RETURNS bigint
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN find_individual(open_kb(kb), name);
END
$$;
COMMENT ON FUNCTION ontomind.id_of(text, text) IS 'The id of an individual, or NULL if there is none. Writes nothing.';

CREATE OR REPLACE FUNCTION ontomind.individual(name text, kb text DEFAULT NULL) RETURNS bigint
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_id bigint := find_individual(v_kb, name);
    v_stored pg_catalog.record;
BEGIN
    IF EXISTS (SELECT FROM individual_by_id(v_id) WHERE NOT transient) THEN
        RETURN v_id;
    END IF;
    v_kb := share_kb(kb);
    v_stored := store_individuals(v_kb, ARRAY[individual_iri(v_kb, name)]);
    v_id := v_stored.ids[1];
    IF has_any(v_stored.created) THEN
        -- Unless some axiom speaks of everything, there is nothing to infer about a new individual.
        INSERT INTO node (id, context_id)
        SELECT v_id, c.id FROM context_by_seed(ARRAY[v_kb.id]) c WHERE c.concepts = c.seed AND NOT has_echoes(v_kb);
        IF NOT FOUND THEN
            PERFORM change_facts(v_kb, '{}', '{}', ARRAY[v_id]);
        END IF;
    ELSE
        -- The caller may keep the id, so it must outlive the mapped rows.
        UPDATE individual SET transient = false WHERE id = v_id AND transient;
    END IF;
    RETURN v_id;
END
$$;
COMMENT ON FUNCTION ontomind.individual(text, text) IS
    'The id of an individual, which is created if need be. The id outlives any mapped rows.';
