-- Deletes classes, properties and individuals.

CREATE OR REPLACE FUNCTION require_own(p_entity entity) RETURNS entity LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF is_built_in(p_entity.iri) THEN
        PERFORM fail('bad_value',
            format('%s is built in: it has no table, and cannot be deleted', p_entity.local_name));
    END IF;
    RETURN p_entity;
END
$$;

-- Nothing may use them any more. Their tables are the caller's to drop.
CREATE OR REPLACE FUNCTION drop_entities(p_kb kb, p_ids bigint[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_concepts bigint[] := p_ids || ARRAY(SELECT -unnest(p_ids));
    v_contexts bigint[] := with_dependent_contexts(
        ARRAY(SELECT c.id FROM unnest(v_concepts) concept, contexts_with(ARRAY[concept]) c));
BEGIN
    PERFORM store_rules(p_kb, ARRAY(SELECT r FROM all_rules_from(v_concepts) r), '{}');
    DELETE FROM context_link WHERE context_id = ANY (v_contexts);
    DELETE FROM context WHERE id = ANY (v_contexts);
    DELETE FROM role_inclusion WHERE sub = ANY (v_concepts);
    DELETE FROM entity WHERE id = ANY (p_ids);
END
$$;

-- Nothing may be asserted of them any more. What is left holds of everything, and goes as if they had lost their
-- equals and all their reasons.
CREATE OR REPLACE FUNCTION drop_individuals(p_kb kb, p_ids bigint[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_touches touch[];
BEGIN
    IF has_any(p_ids) THEN
        v_touches := CASE WHEN has_echoes(p_kb) OR has_global_rules(p_kb) OR has_clauses(p_kb)
                          THEN settled(p_kb, withdraw(p_kb, '{}', '{}', p_ids)) END;
        PERFORM write_rows(p_kb, ARRAY(
            SELECT ROW(unnest(n.shown_inferred), n.id, 0, false, false)::fact_row
            FROM unnest(p_ids) wanted, node_by_id(wanted) n));
        DELETE FROM node WHERE id = ANY (p_ids);
        PERFORM publish(p_kb, v_touches), drop_unused_values(p_kb, v_touches);
        DELETE FROM rule WHERE target = ANY (p_ids);
        DELETE FROM individual WHERE id = ANY (p_ids);
    END IF;
END
$$;

-- The others in a list of equal, different or disjoint things stay so when one name leaves it.
CREATE OR REPLACE FUNCTION keep_the_others(p_kb kb, p_axioms axiom[], p_iri text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_others jsonb[] := ARRAY(
        SELECT tree - p_iri FROM unnest(p_axioms)
        WHERE kind ~ '^(Equivalent|Disjoint(?!Union)|Same|Different)' AND jsonb_array_length(tree - p_iri) > 2
          AND strpos((tree - p_iri)::text, to_jsonb(p_iri)::text) = 0);
BEGIN
    IF has_any(v_others) THEN
        PERFORM add_axioms(p_kb, v_others, true);
        PERFORM say('kept ' || clip(functional_text(p_kb, tree), 500)) FROM unnest(v_others[:max_notices()]) tree;
    END IF;
END
$$;

-- Its declaration and annotations go with it, and do not count as uses.
CREATE OR REPLACE FUNCTION delete_entity(p_kb kb, p_entity entity, p_cascade boolean) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    v_uses axiom[] := ARRAY(
        SELECT a FROM axioms_mentioning(p_entity.id) a WHERE is_logical(a.kind) AND NOT is_derived(a.id) ORDER BY a.id);
    v_facts fact[] := ARRAY(
        SELECT DISTINCT ROW(predicate, subject, object)::fact FROM assertion WHERE predicate = p_entity.id);
BEGIN
    PERFORM refuse_while_mapped(ARRAY(SELECT m FROM mapping m WHERE kb_id = p_kb.id AND predicate = p_entity.id),
        format('the %s %s', kind_in_words(ARRAY[p_entity.kind]), clip(p_entity.name)));
    IF NOT required(p_cascade, 'cascade') AND (has_any(v_uses) OR has_any(v_facts)) THEN
        PERFORM refuse_discreetly(p_kb, 'in_use', 'delete a name that %s still uses');
        PERFORM fail('in_use',
            format('the %s %s is in use, by %s and %s', kind_in_words(ARRAY[p_entity.kind]), clip(p_entity.name),
                   counted(cardinality(v_uses), 'axiom'), counted(cardinality(v_facts), 'asserted fact')),
            array_to_string(
                ARRAY(SELECT escaped(clip(functional_text(p_kb, tree), 500)) FROM unnest(v_uses[:10]))
                || ARRAY(SELECT escaped(clip(fact_text(p_kb, predicate, subject, object), 500))
                         FROM unnest(v_facts[:10])),
                E'\n'),
            'With cascade => true, these are deleted too.');
    END IF;

    PERFORM keep_the_others(p_kb, v_uses, p_entity.iri);
    PERFORM change_facts(reopen(p_kb), v_facts, '{}', '{}');
    PERFORM say('deleted the axiom ' || clip(functional_text(p_kb, tree), 500)) FROM unnest(v_uses[:max_notices()]);
    PERFORM delete_axioms(
        reopen(p_kb), ARRAY(SELECT id FROM unnest(v_uses)), 'the axioms about ' || clip(p_entity.name));
    p_kb := reopen(p_kb);
    PERFORM forget_mentions(p_entity.id);
    PERFORM drop_entities(p_kb, ARRAY[p_entity.id]);
    IF p_entity.table_name IS NOT NULL THEN
        EXECUTE format('DROP TABLE IF EXISTS %s', fact_table(p_kb, p_entity.kind, p_entity.table_name));
    END IF;
    PERFORM say(format('deleted the %s %s', kind_in_words(ARRAY[p_entity.kind]), clip(p_entity.name)));
END
$$;

-- An annotation stays while something else has the same IRI.
CREATE OR REPLACE FUNCTION forget_mentions(p_id bigint) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM forget_axioms(ARRAY(
        SELECT id FROM axioms_mentioning(p_id) WHERE kind <> 'AnnotationAssertion' OR cardinality(mentions) <= 2));
    UPDATE axiom SET mentions = array_remove(mentions, p_id) WHERE mentions @> ARRAY[p_id];
END
$$;

-- What is asserted about the individual goes with it. An axiom about classes that names it is in the way.
CREATE OR REPLACE FUNCTION delete_individual(p_kb kb, p_id bigint) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_name text := clip(term_text(p_id));
    v_axioms axiom[] := ARRAY(SELECT a FROM axioms_mentioning(p_id) a WHERE is_logical(a.kind));
    v_blocking text[] := ARRAY(
        SELECT escaped(clip(functional_text(p_kb, tree), 500)) FROM unnest(v_axioms)
        WHERE kind !~ 'Assertion$|Individuals?$' LIMIT 10);
BEGIN
    IF has_any(v_blocking) THEN
        PERFORM refuse_discreetly(p_kb, 'in_use', 'delete a name that %s still uses');
        PERFORM fail('in_use', format('the individual %s is named in an axiom', v_name),
            array_to_string(v_blocking, E'\n'), 'Delete those axioms first.');
    ELSIF has_any(v_axioms) THEN
        -- These may be what forbids a fact, and a writer could not have stated them.
        PERFORM require_right(p_kb.name, 'ontology') FROM unnest(v_axioms) WHERE NOT is_built_in_fact(tree) LIMIT 1;
        p_kb := hold_kb(p_kb.name);
    END IF;
    PERFORM lock_nodes(p_kb, '{}', ARRAY[p_id]);
    PERFORM refuse_deleting_mapped(p_kb, facts_asserted_of(p_kb, p_id));
    PERFORM keep_the_others(p_kb, v_axioms, (SELECT iri FROM individual_by_id(p_id)));
    PERFORM change_facts(reopen(p_kb), facts_asserted_of(p_kb, p_id), '{}', '{}');
    IF has_any(v_axioms) THEN
        PERFORM delete_axioms(reopen(p_kb), ARRAY(SELECT id FROM unnest(v_axioms)), 'the axioms about ' || v_name);
    END IF;
    p_kb := reopen(p_kb);
    PERFORM forget_mentions(p_id);
    PERFORM drop_individuals(p_kb, ARRAY[p_id]);
    PERFORM say('deleted the individual ' || v_name);
END
$$;
