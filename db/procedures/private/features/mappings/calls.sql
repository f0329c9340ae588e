-- The steps of map_class, map_property, refresh_mappings and unmap. The author's and ours take turns.

-- Everything that can be checked before any object is made. The id is that of an equal mapping, if there is one.
CREATE OR REPLACE FUNCTION draft_mapping(p_kb_name text, p_name text, p_is_class boolean, p_draft mapping)
RETURNS mapping LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb kb := open_kb(p_kb_name);
    v_is_value boolean := coalesce(p_draft.datatype, p_draft.lang) IS NOT NULL;
    v_predicate entity := require_own(require_predicate(v_kb, p_name, p_is_class, v_is_value));
BEGIN
    PERFORM require_right(v_kb.name, 'ontology'), require_fresh_snapshots(), check_mappable(p_draft.relation),
            required(p_draft.subject, 'the subject'), required(p_draft.iri, 'iri'),
            CASE WHEN NOT p_is_class THEN required(p_draft.object, 'the object') END;
    IF '' IN (btrim(p_draft.subject), btrim(p_draft.object), btrim(p_draft.condition)) THEN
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
    p_draft.id := coalesce((
        SELECT min(m.id) FROM mapping m
        WHERE m.kb_id = v_kb.id AND mapping_view(m.id) IS NOT NULL AND m.columns = mapped_columns(m)
          AND (m.predicate, m.relation, m.subject, m.object, m.condition, m.iri, m.datatype, m.lang)
              IS NOT DISTINCT FROM
              (v_predicate.id, p_draft.relation, p_draft.subject, p_draft.object, p_draft.condition,
               p_draft.iri, p_draft.datatype, p_draft.lang)),
        nextval('resource_id'));
    RETURN p_draft;
END
$$;

-- The statements for the author to run next, which depend on what the earlier ones made.
CREATE OR REPLACE FUNCTION mapping_sql(p_kb_name text, p_mapping mapping, p_step integer, p_path name[]) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    PERFORM require_right(kb_name(p_kb_name), 'ontology');
    IF EXISTS (SELECT FROM mapping_by_id(p_mapping.id)) THEN
        RETURN CASE p_step WHEN 3 THEN statement_triggers_sql(p_mapping) ELSE '' END;
    ELSIF p_step = 2 THEN
        PERFORM check_repeatable(mapping_view(p_mapping.id));
    END IF;
    RETURN CASE p_step WHEN 1 THEN view_sql(p_mapping) WHEN 2 THEN routines_sql(p_mapping, p_path)
                       ELSE statement_triggers_sql(p_mapping) || closing_sql(p_mapping.id) END;
END
$$;

-- The writer lock comes after the table's, as it does for those who write to the table.
CREATE OR REPLACE FUNCTION start_mapping(p_kb_name text, p_mapping mapping, p_object_type regtype) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb kb := lock_kb(p_kb_name);
    v_is_new boolean := NOT EXISTS (SELECT FROM mapping WHERE id = p_mapping.id AND kb_id = v_kb.id);
    v_outcome record;
BEGIN
    IF NOT EXISTS (SELECT FROM entity_by_id(p_mapping.predicate) WHERE kb_id = v_kb.id) THEN
        PERFORM fail('unknown_name', 'the class or property has been deleted meanwhile');
    ELSIF (SELECT typcategory FROM pg_type WHERE oid = p_object_type) = 'A' THEN
        PERFORM fail('bad_value', 'the object of the mapping is an array',
            p_hint => 'unnest(column) gives a fact for each element.');
    ELSIF v_is_new THEN
        p_mapping.kb_id := v_kb.id;
        p_mapping.relation_name := p_mapping.relation::text;
        p_mapping.partitions := '{}'::regclass[];
        p_mapping.natural_datatype := natural_datatype(p_object_type);
        p_mapping.columns := mapped_columns(p_mapping);
        INSERT INTO mapping SELECT p_mapping.*;
    END IF;
    v_outcome := rescan(v_kb, ARRAY[p_mapping.id]);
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
            p_iri, p_datatype, p_lang, NULL, NULL));
    v_object_type regtype := ontomind_private.author_expression_type(p_relation, p_object);
BEGIN
    PERFORM ontomind_private.author_expression_type(p_relation, p_subject),
            ontomind_private.author_expression_type(p_relation, p_condition);
    FOR v_step IN 1 .. 3 LOOP
        EXECUTE ontomind_private.mapping_sql(p_kb_name, v_mapping, v_step, pg_catalog.current_schemas(false));
    END LOOP;
    PERFORM ontomind_private.start_mapping(p_kb_name, v_mapping, v_object_type);
END
$$;

CREATE OR REPLACE FUNCTION missing_triggers_sql(p_kb_name text, p_relation regclass) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb kb := open_kb(p_kb_name);
BEGIN
    PERFORM require_fresh_snapshots();
    RETURN (SELECT coalesce(string_agg(concat(statement_triggers_sql(m), stray_triggers_sql(m)), ''), '')
            FROM unnest(followed_mappings(v_kb)) wanted, mapping_by_id(wanted) m
            WHERE coalesce(m.relation = p_relation, true));
END
$$;

CREATE OR REPLACE FUNCTION rescan_table(p_kb_name text, p_relation regclass) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb kb := lock_kb(p_kb_name);
    v_mappings bigint[] := ARRAY(
        SELECT m.id FROM unnest(followed_mappings(v_kb)) wanted, mapping_by_id(wanted) m
        WHERE coalesce(m.relation = p_relation, true));
    v_outcome record;
BEGIN
    IF p_relation IS NOT NULL AND NOT has_any(v_mappings) THEN
        PERFORM fail('unknown_name', format('%s is not mapped into the knowledge base %s', p_relation, v_kb.name));
    END IF;
    v_outcome := rescan(v_kb, v_mappings);
    PERFORM say(format('refreshed %s: asserted %s, and withdrew %s',
        counted(cardinality(v_mappings), 'mapping'), counted(v_outcome.added, 'fact'), v_outcome.deleted));
END
$$;

-- p_relation is what p_table means to the caller. A dropped table is known only by the name that it had.
CREATE OR REPLACE FUNCTION remove_mappings(p_kb_name text, p_name text, p_table text, p_relation regclass, p_id bigint)
RETURNS void LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb kb := open_kb(p_kb_name);
    v_predicate bigint :=
        CASE WHEN p_name IS NOT NULL THEN (require_own(require_class_or_property(v_kb, p_name))).id END;
    v_mappings mapping[] := ARRAY(
        SELECT m FROM mapping m
        WHERE m.kb_id = v_kb.id AND coalesce(m.predicate = v_predicate, true) AND coalesce(m.id = p_id, true)
          AND (p_table IS NULL OR CASE WHEN mapping_view(m.id) IS NOT NULL THEN m.relation = p_relation
                                       ELSE p_table IN (m.relation_name,
                                                        substring(m.relation_name FROM '\.(.*)')) END));
    v_ids bigint[] := ARRAY(SELECT id FROM unnest(v_mappings));
    v_removed text := listing(ARRAY(SELECT mapping_text(m) FROM unnest(v_mappings) m));
    v_withdrawn integer;
BEGIN
    PERFORM require_right(v_kb.name, 'ontology');
    IF num_nonnulls(p_name, p_table, p_id) = 0 THEN
        PERFORM fail('bad_value', 'unmap needs a class or property, a table, or an id from ontomind.mappings');
    ELSIF NOT has_any(v_mappings) THEN
        PERFORM say('there is no such mapping; nothing changed');
        RETURN;
    END IF;
    PERFORM drop_generated(id) FROM unnest(v_ids) id;
    v_kb := hold_kb(v_kb.name);
    v_withdrawn := (apply_tallies(v_kb, ARRAY(
        SELECT ROW(mapping_id, digest, NULL, NULL, -row_count)::row_tally
        FROM mapped_fact WHERE mapping_id = ANY (v_ids)))).deleted;
    DELETE FROM mapping WHERE id = ANY (v_ids);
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
