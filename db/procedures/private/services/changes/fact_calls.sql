-- From the arguments of abox_add and abox_del to changes of facts.

-- The facts that a call names, with individuals as IRIs. A class fact has no objects; a data fact has literals.
CREATE OR REPLACE FUNCTION read_facts(
    p_kb kb, p_predicate entity, p_subjects text[], p_objects text[], p_datatype text, p_lang text, p_natural text,
    OUT subjects text[], OUT objects text[], OUT literals literal[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_name text;
    v_datatype text;
BEGIN
    subjects := '{}';
    FOREACH v_name IN ARRAY required(p_subjects, 'the list of individuals') LOOP
        subjects := subjects || individual_iri(p_kb, v_name);
    END LOOP;
    IF p_predicate.kind = 'class' THEN
        RETURN;
    ELSIF cardinality(required(p_objects, 'the list of objects')) <> cardinality(p_subjects) THEN
        PERFORM fail('bad_value',
            format('there are %s but %s',
                   counted(cardinality(p_subjects), 'subject'), counted(cardinality(p_objects), 'object')));
    END IF;

    IF p_predicate.kind = 'data_property' THEN
        v_datatype := chosen_datatype(p_kb, p_predicate.id, p_datatype, p_lang, p_natural);
        FOREACH v_name IN ARRAY p_objects LOOP
            literals := literals || valid_literal(fitted_number(v_name, p_natural, v_datatype), v_datatype, p_lang);
        END LOOP;
    ELSIF coalesce(p_datatype, p_lang, nullif(p_natural, xsd('integer'))) IS NOT NULL THEN
        PERFORM fail('bad_value',
            format('%s is an object property, so it takes the name of an individual, not a data value',
                   clip(p_predicate.name)),
            p_hint => CASE WHEN p_natural IS NOT NULL THEN 'If that is a name, cast it to text.' END);
    ELSE
        FOREACH v_name IN ARRAY p_objects LOOP
            objects := objects || individual_iri(p_kb, v_name);
        END LOOP;
    END IF;
END
$$;

-- A part that is not stored is NULL.
CREATE OR REPLACE FUNCTION identify_facts(
    p_kb kb, p_predicate entity, p_subjects text[], p_objects text[], p_literals literal[])
RETURNS fact[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF cardinality(p_subjects) = 1 AND p_predicate.kind <> 'data_property' THEN
        RETURN ARRAY[ROW(p_predicate.id, individual_id(p_kb.id, p_subjects[1]),
                         CASE p_predicate.kind WHEN 'class' THEN 0
                                               ELSE individual_id(p_kb.id, p_objects[1]) END)::fact];
    END IF;
    CASE p_predicate.kind
    WHEN 'class' THEN
        RETURN ARRAY(SELECT ROW(p_predicate.id, (SELECT id FROM individual_by_iri(p_kb.id, s)), 0)::fact
                     FROM unnest(p_subjects) s);
    WHEN 'object_property' THEN
        RETURN ARRAY(SELECT ROW(p_predicate.id, (SELECT id FROM individual_by_iri(p_kb.id, s)),
                                (SELECT id FROM individual_by_iri(p_kb.id, o)))::fact
                     FROM unnest(p_subjects, p_objects) pair (s, o));
    ELSE
        RETURN ARRAY(SELECT ROW(p_predicate.id, (SELECT id FROM individual_by_iri(p_kb.id, pair.s)),
                                (SELECT id FROM stored_literal(p_kb.id, pair.l)))::fact
                     FROM (SELECT unnest(p_subjects), unnest(p_literals)) pair (s, l));
    END CASE;
END
$$;

-- Facts about owl:Thing and the like have no table, and are kept as axioms.
CREATE OR REPLACE FUNCTION built_in_trees(p_predicate entity, p_subjects text[], p_objects text[], p_literals literal[])
RETURNS jsonb[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT CASE p_predicate.kind
            WHEN 'class' THEN jsonb_build_array('ClassAssertion', p_predicate.iri, f.s)
            WHEN 'object_property' THEN jsonb_build_array('ObjectPropertyAssertion', p_predicate.iri, f.s, f.o)
            ELSE jsonb_build_array('DataPropertyAssertion', p_predicate.iri, f.s, literal_tree(f.l)) END
        FROM (SELECT unnest(p_subjects), unnest(p_objects), unnest(p_literals)) f (s, o, l));
END
$$;

CREATE OR REPLACE FUNCTION call_text(p_kb kb, p_predicate entity, p_subject text, p_object text, p_literal literal)
RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN format('%s(%s)', short_name(p_kb, p_predicate.iri), concat_ws(', ', display_name(p_kb.base_iri, p_subject),
        display_name(p_kb.base_iri, p_object), value_text(literal_tree(p_literal))));
END
$$;

-- p_objects is NULL, and p_is_class true, for class facts. Returns how many were new.
CREATE OR REPLACE FUNCTION add_facts(
    p_kb_name text, p_is_class boolean, p_predicate text, p_subjects text[], p_objects text[] DEFAULT NULL,
    p_datatype text DEFAULT NULL, p_lang text DEFAULT NULL, p_natural text DEFAULT NULL)
RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
    v_kb kb := held_for(share_kb(p_kb_name), cardinality(p_subjects));
    v_predicate entity := require_predicate(
        v_kb, p_predicate, p_is_class, coalesce(p_datatype, p_lang, p_natural) IS NOT NULL);
    v_named record := read_facts(v_kb, v_predicate, p_subjects, p_objects, p_datatype, p_lang, p_natural);
    v_stored record;
    v_subjects bigint[];
    v_objects bigint[];
    v_assertions assertion[] := '{}'::assertion[];
    v_added integer;
BEGIN
    IF is_built_in(v_predicate.iri) THEN
        RETURN add_axioms(hold_kb(v_kb.name),
            built_in_trees(v_predicate, v_named.subjects, v_named.objects, v_named.literals), false);
    END IF;
    v_stored := store_terms(v_kb, v_named.subjects, v_named.objects, v_named.literals, p_transient => false);
    v_subjects := v_stored.subjects;
    v_objects := v_stored.objects;
    FOR v_place IN 1 .. coalesce(cardinality(v_subjects), 0) LOOP
        v_assertions[v_place] := ROW(v_predicate.id, v_subjects[v_place], v_objects[v_place], direct_source());
    END LOOP;
    v_added := assert_facts(v_kb, v_assertions, v_stored.newcomers);
    IF (v_added < cardinality(p_subjects) OR v_added = 0) AND NOT is_discreet(v_kb) THEN
        PERFORM say_unchanged(cardinality(p_subjects) - v_added, cardinality(p_subjects),
            call_text(v_kb, v_predicate, v_named.subjects[1], v_named.objects[1], v_named.literals[1]),
            'is already asserted');
    END IF;
    RETURN v_added;
END
$$;

-- A value that comes as text, with no datatype or language, also finds the only one that is written so.
CREATE OR REPLACE FUNCTION value_written_as(p_property bigint, p_subject bigint, p_lexical text) RETURNS bigint
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT min(l.id) FROM canonical_of(p_subject) x, successors(p_property, x.id) e, literal_by_id(e.y) l
            WHERE l.lexical = p_lexical HAVING count(DISTINCT l.id) = 1);
END
$$;

-- The stored facts that a call means; a part that is not stored is NULL.
CREATE OR REPLACE FUNCTION find_facts(
    p_kb kb, p_predicate entity, p_subjects text[], p_objects text[], p_datatype text, p_lang text, p_natural text)
RETURNS fact[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_named record := read_facts(p_kb, p_predicate, p_subjects, p_objects, p_datatype, p_lang, p_natural);
    v_facts fact[] := identify_facts(p_kb, p_predicate, v_named.subjects, v_named.objects, v_named.literals);
BEGIN
    IF p_predicate.kind <> 'data_property' OR coalesce(p_datatype, p_lang) IS NOT NULL THEN
        RETURN v_facts;
    END IF;
    RETURN ARRAY(
        SELECT ROW(f.predicate, f.subject, CASE WHEN holds(f.predicate, f.subject, f.object) THEN f.object
                                                ELSE value_written_as(f.predicate, f.subject, f.lexical) END)::fact
        FROM unnest(v_facts, p_objects) f (predicate, subject, object, lexical));
END
$$;

-- The counterpart of add_facts. Returns how many were asserted.
CREATE OR REPLACE FUNCTION delete_facts(
    p_kb_name text, p_is_class boolean, p_predicate text, p_subjects text[], p_objects text[] DEFAULT NULL,
    p_datatype text DEFAULT NULL, p_lang text DEFAULT NULL, p_natural text DEFAULT NULL)
RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
    v_kb kb := held_for(share_kb(p_kb_name), cardinality(p_subjects));
    v_predicate entity := require_predicate(
        v_kb, p_predicate, p_is_class, coalesce(p_datatype, p_lang, p_natural) IS NOT NULL);
    v_named record;
    v_facts fact[];
    v_deleted integer;
BEGIN
    IF is_built_in(v_predicate.iri) THEN
        v_kb := hold_kb(v_kb.name);
        v_named := read_facts(v_kb, v_predicate, p_subjects, p_objects, p_datatype, p_lang, p_natural);
        RETURN (SELECT count(*) FILTER (WHERE delete_axiom_tree(v_kb, tree))
                FROM unnest(built_in_trees(v_predicate, v_named.subjects, v_named.objects, v_named.literals)) tree);
    END IF;
    v_facts := find_facts(v_kb, v_predicate, p_subjects, p_objects, p_datatype, p_lang, p_natural);
    IF cardinality(v_facts) <> 1 OR NOT v_facts[1] IS NOT NULL THEN
        v_facts := ARRAY(SELECT f FROM unnest(v_facts) f WHERE f IS NOT NULL);
    END IF;
    v_deleted := (change_facts(v_kb, v_facts, '{}', '{}')).deleted;
    IF (v_deleted < cardinality(p_subjects) OR v_deleted = 0) AND NOT is_discreet(v_kb) THEN
        v_named := read_facts(v_kb, v_predicate, p_subjects[:1], p_objects[:1], p_datatype, p_lang, p_natural);
        PERFORM say_unchanged(cardinality(p_subjects) - v_deleted, cardinality(p_subjects),
            call_text(v_kb, v_predicate, v_named.subjects[1], v_named.objects[1], v_named.literals[1]), coalesce((
                SELECT 'is stored as ' || string_agg(value_text(literal_tree(l)), ' and ')
                       || ', and is deleted only as written'
                FROM literals_by_value(v_kb.id, (v_named.literals[1]).value_digest) l
                WHERE cardinality(p_subjects) = 1
                  AND holds(v_predicate.id, individual_id(v_kb.id, v_named.subjects[1]), l.id)),
            absence_words(v_kb)));
    END IF;
    RETURN v_deleted;
END
$$;
