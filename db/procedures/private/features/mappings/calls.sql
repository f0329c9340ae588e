-- The steps of map_class, map_property, refresh_mappings and unmap.

CREATE OR REPLACE FUNCTION tables_named_by(p_mapping mapping) RETURNS bigint[] LANGUAGE sql IMMUTABLE
RETURN array_remove(ARRAY[((p_mapping).subject_row).table_id, ((p_mapping).object_row).table_id], NULL);

CREATE OR REPLACE FUNCTION with_row_references(p_mapping mapping) RETURNS mapping LANGUAGE plpgsql STABLE AS $$
BEGIN
    p_mapping.subject_row := row_named_by(p_mapping.kb_id, p_mapping.relation, p_mapping.subject);
    p_mapping.object_row := (SELECT row_named_by(p_mapping.kb_id, p_mapping.relation, p_mapping.object)
                             FROM entity_by_id(p_mapping.predicate) WHERE kind = 'object_property');
    RETURN p_mapping;
END
$$;

-- Everything that can be checked before any object is made. The id is that of an equal mapping, if there is one.
CREATE OR REPLACE FUNCTION draft_mapping(p_kb_name text, p_name text, p_is_class boolean, p_draft mapping)
RETURNS mapping LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_is_value boolean := coalesce(p_draft.datatype, p_draft.lang) IS NOT NULL;
    v_predicate ontomind_private.entity := require_own(require_predicate(v_kb, p_name, p_is_class, v_is_value));
    v_own_key pg_catalog.text;
BEGIN
    PERFORM require_right(v_kb.name, 'ontology'), require_fresh_snapshots(),
            check_mappable(p_draft.relation, session_role()), required(p_draft.iri, 'iri');
    v_own_key := (SELECT columns_text(current_key(t)) FROM identified(v_kb.id, p_draft.relation) t
                  WHERE p_draft.subject IS NULL OR (p_draft.object IS NULL AND NOT p_is_class));
    IF v_predicate.kind = 'object_property' AND p_draft.subject IS NOT NULL THEN
        p_draft.object := coalesce(p_draft.object, v_own_key);
    END IF;
    p_draft.subject := coalesce(p_draft.subject, v_own_key);

    IF p_draft.subject IS NULL THEN
        PERFORM fail('bad_value',
            format('the subject is NULL, and the rows of %s are not individuals', p_draft.relation),
            p_hint => format('Give a subject, or first CALL ontomind.identify(%L).', p_draft.relation));
    ELSIF p_draft.object IS NULL AND NOT p_is_class THEN
        PERFORM fail('bad_value', 'the object is NULL');
    ELSIF '' IN (btrim(p_draft.subject), btrim(p_draft.object), btrim(p_draft.condition)) THEN
        PERFORM fail('bad_value', 'an expression of the mapping is empty');
    ELSIF v_is_value AND v_predicate.kind <> 'data_property' THEN
        PERFORM fail('bad_value',
            format('%s is an object property, so it takes no datatype or language', clip(v_predicate.name)));
    ELSIF p_draft.lang IS NOT NULL THEN
        PERFORM valid_literal('', chosen_datatype(v_kb, v_predicate.id, p_draft.datatype, p_draft.lang, NULL),
            p_draft.lang);
    END IF;
    p_draft.kb_id := v_kb.id;
    p_draft.predicate := v_predicate.id;
    p_draft.datatype := CASE WHEN p_draft.datatype IS NOT NULL THEN datatype_iri(v_kb, p_draft.datatype) END;
    p_draft := with_row_references(p_draft);
    p_draft.id := coalesce((
        SELECT min(m.id) FROM mapping m
        WHERE m.kb_id = v_kb.id AND mapping_view(m.id) IS NOT NULL AND m.columns = mapped_columns(m)
          AND (m.predicate, m.relation, m.subject, m.object, m.condition, m.iri, m.datatype, m.lang, tables_named_by(m))
              IS NOT DISTINCT FROM
              (v_predicate.id, p_draft.relation, p_draft.subject, p_draft.object, p_draft.condition,
               p_draft.iri, p_draft.datatype, p_draft.lang, tables_named_by(p_draft))),
        nextval('resource_id'));
    RETURN p_draft;
END
$$;

-- What the caller must run first: a new mapping needs its run_N, and one that exists may lack triggers.
CREATE OR REPLACE FUNCTION mapping_sql(p_kb_name text, p_mapping bigint, p_path name[]) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    RETURN coalesce(
        (SELECT statement_triggers_sql(m, session_role()) FROM mapping_by_id(p_mapping) m WHERE kb_id = v_kb.id),
        runner_sql(p_mapping, p_path));
END
$$;

-- The knowledge base's lock comes after the table's, as it does for those who write to the table.
CREATE OR REPLACE FUNCTION start_mapping(p_kb_name text, p_mapping mapping) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_is_new boolean := NOT EXISTS (SELECT FROM mapping_by_id(p_mapping.id));
    v_mappings bigint[] := ARRAY[p_mapping.id];
    v_outcome pg_catalog.record;
BEGIN
    PERFORM require_right(v_kb.name, 'ontology');
    IF v_is_new THEN
        -- The draft has been in the caller's hands, so it must not borrow the run_N of some earlier mapping,
        -- nor have a message name what is in another knowledge base.
        IF generated_function('scan', p_mapping.id) IS NOT NULL THEN
            PERFORM fail('not_allowed', 'the objects of that mapping exist already');
        ELSIF NOT EXISTS (SELECT FROM entity_by_id(p_mapping.predicate) WHERE kb_id = v_kb.id) THEN
            PERFORM fail('unknown_name', 'the class or property has been deleted meanwhile');
        ELSIF p_mapping.id NOT BETWEEN v_kb.id + 1 AND (SELECT last_value FROM resource_id) THEN
            PERFORM fail('not_allowed', 'that id was never given to a mapping');
        END IF;
        p_mapping.kb_id := v_kb.id;
        p_mapping := with_row_references(p_mapping);
        PERFORM generate_mapping(p_mapping);
        v_mappings := v_mappings || ARRAY(SELECT add_lookups(p_mapping));
    END IF;
    v_kb := hold_kb(v_kb.name);
    SELECT m.* INTO p_mapping FROM mapping_by_id(p_mapping.id) m, entity_by_id(m.predicate) e
    WHERE m.kb_id = v_kb.id AND e.kb_id = v_kb.id;
    IF NOT FOUND THEN
        PERFORM fail('unknown_name', 'the class or property has been deleted meanwhile');
    ELSIF v_is_new AND tables_named_by(p_mapping) <> tables_named_by(with_row_references(p_mapping)) THEN
        RAISE 'could not serialize access: a table was identified meanwhile' USING ERRCODE = '40001';
    END IF;
    v_outcome := rescan(v_kb, v_mappings);
    PERFORM warn_of_meeting_keys(p_mapping) WHERE v_is_new;
    PERFORM say(format('%s %s', mapping_text(p_mapping), CASE
        WHEN v_is_new THEN format('is live, and brought %s', counted(v_outcome.added, 'new fact'))
        WHEN v_outcome.added + v_outcome.deleted = 0 THEN 'exists already; nothing changed'
        ELSE 'exists already, and was refreshed' END));
END
$$;

CREATE OR REPLACE FUNCTION author_map(
    p_kb_name text, p_name text, p_is_class boolean, p_relation regclass, p_subject text, p_object text,
    p_condition text, p_iri boolean, p_datatype text, p_lang text)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_mapping ontomind_private.mapping := ontomind_private.draft_mapping(p_kb_name, p_name, p_is_class,
        ROW(NULL, NULL, NULL, p_relation, NULL, NULL, p_subject, p_object, p_condition,
            p_iri, p_datatype, p_lang, NULL, NULL, NULL, NULL, NULL, NULL, NULL));
BEGIN
    PERFORM ontomind_private.author_check_expression(p_relation, expression)
    FROM (VALUES (p_object, v_mapping.object_row), (p_subject, v_mapping.subject_row), (p_condition, NULL))
         AS given (expression, a_row)
    WHERE expression IS NOT NULL AND a_row IS NULL;
    EXECUTE ontomind_private.mapping_sql(p_kb_name, v_mapping.id, pg_catalog.current_schemas(false));
    PERFORM ontomind_private.start_mapping(p_kb_name, v_mapping);
END
$$;

CREATE OR REPLACE FUNCTION missing_triggers_sql(p_kb_name text, p_relation regclass) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    PERFORM require_fresh_snapshots();
    RETURN (
        SELECT coalesce(string_agg(concat(statement_triggers_sql(m, session_role()), stray_triggers_sql(m),
                                          replica_triggers_sql(m, session_role())), ''), '')
        FROM unnest(followed_mappings(v_kb)) wanted, mapping_by_id(wanted) m
        WHERE coalesce(m.relation = p_relation, true));
END
$$;

CREATE OR REPLACE FUNCTION rescan_table(p_kb_name text, p_relation regclass) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(p_kb_name);
    v_mappings bigint[] := ARRAY(
        SELECT m.id FROM unnest(followed_mappings(v_kb)) wanted, mapping_by_id(wanted) m
        WHERE coalesce(m.relation = p_relation, true));
    v_outcome pg_catalog.record;
BEGIN
    IF p_relation IS NOT NULL AND NOT has_any(v_mappings) THEN
        PERFORM fail('unknown_name', format('%s is not mapped into the knowledge base %s', p_relation, v_kb.name),
            p_hint => (SELECT 'Its mappings are paused or broken: ontomind.resume_mappings starts them again.'
                       FROM mapping WHERE kb_id = v_kb.id AND relation_name = p_relation::text LIMIT 1));
    END IF;
    v_outcome := rescan(v_kb, v_mappings);
    PERFORM merge_doubled_words(reopen(v_kb));
    PERFORM say(format('refreshed %s: asserted %s, and withdrew %s',
        counted(cardinality(v_mappings), 'mapping'), counted(v_outcome.added, 'fact'), v_outcome.deleted));
END
$$;

CREATE OR REPLACE FUNCTION all_counts_of(p_mappings bigint[]) RETURNS mapped_fact[] LANGUAGE sql STABLE
RETURN ARRAY(SELECT f FROM mapped_fact f WHERE mapping_id = ANY (p_mappings));

-- p_relation is what p_table means to the caller. A dropped table is known only by the name that it had.
CREATE OR REPLACE FUNCTION remove_mappings(p_kb_name text, p_name text, p_table text, p_relation regclass, p_id bigint)
RETURNS void LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_predicate bigint :=
        CASE WHEN p_name IS NOT NULL THEN (require_own(require_class_or_property(v_kb, p_name))).id END;
    v_mappings ontomind_private.mapping[] := ARRAY(
        SELECT m FROM mapping m
        WHERE m.kb_id = v_kb.id AND coalesce(m.predicate = v_predicate, true) AND coalesce(m.id = p_id, true)
          AND NOT is_lookup(m)
          AND (p_table IS NULL OR CASE WHEN mapping_view(m.id) IS NOT NULL THEN m.relation = p_relation
                                       ELSE m.relation_name IN (p_table, p_relation::text)
                                            OR p_table = substring(m.relation_name FROM '\.(.*)') END));
    v_ids bigint[] := ARRAY(SELECT id FROM unnest(v_mappings));
    v_removed pg_catalog.text := mappings_text(v_mappings);
    v_withdrawn integer;
BEGIN
    PERFORM require_right(v_kb.name, 'ontology');
    IF num_nonnulls(p_name, p_table, p_id) = 0 THEN
        PERFORM fail('bad_value', 'unmap needs a class or property, a table, or an id from ontomind.mappings');
    ELSIF NOT has_any(v_mappings) THEN
        PERFORM say('there is no such mapping; nothing changed');
        RETURN;
    END IF;
    v_ids := v_ids || unused_lookups(v_kb.id, v_ids);
    v_kb := stop_mappings(v_kb.name, v_ids, '{values,note,scan,run,gate}');
    v_withdrawn := (apply_tallies(v_kb, '{}', drop_counts(all_counts_of(v_ids)))).deleted;
    DELETE FROM mapping WHERE id = ANY (v_ids);
    DELETE FROM queued_note WHERE kb_id = v_kb.id AND mapping_id = ANY (v_ids);
    DELETE FROM refused_tally WHERE kb_id = v_kb.id AND mapping_id = ANY (v_ids);
    PERFORM say(format('removed %s, and withdrew %s', v_removed, counted(v_withdrawn, 'fact')));
END
$$;

CREATE OR REPLACE FUNCTION listed_mappings() RETURNS TABLE (
    id bigint, kb text, name text, relation text, subject text, object text, condition text, iri boolean, datatype text,
    lang text, author name, state text)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN QUERY
    SELECT m.id, k.name, e.name, mapped_table(m), m.subject, m.object, m.condition, m.iri, m.datatype, m.lang,
           mapping_author(m.id), mapping_state(m)
    FROM mapping m JOIN knowledge_base k ON k.id = m.kb_id, entity_by_id(m.predicate) e
    WHERE session_may(k.name, 'read')
    ORDER BY m.id;
END
$$;
