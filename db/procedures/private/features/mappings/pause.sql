-- Stops mappings, and starts them again on their tables as they then are. The counts stay in between, so that
-- starting changes the facts by the net difference.

-- Dropping a trigger needs the strongest lock on its table, and waiting for that would hold up even readers. So this
-- waits for the knowledge base's writer while it holds nothing, and then only tries for the locks, again and again.
CREATE OR REPLACE FUNCTION stop_mappings(p_kb_name text, p_mappings bigint[], p_functions text[]) RETURNS kb
LANGUAGE plpgsql AS $$
DECLARE
    c_longest_try CONSTANT integer := 200;  -- ms
    v_timeout interval := nullif(current_setting('lock_timeout'), '0')::interval;
    v_start timestamptz := clock_timestamp();
    v_try integer := 10;
    v_kb kb;
BEGIN
    LOOP
        BEGIN
            PERFORM hold_kb(p_kb_name, p_quietly => true);
            RAISE SQLSTATE 'OMRB0';
        EXCEPTION WHEN SQLSTATE 'OMRB0' THEN
            NULL;
        END;
        BEGIN
            v_kb := try_to_stop(p_kb_name, p_mappings, p_functions, v_try);
            EXIT;
        EXCEPTION WHEN lock_not_available THEN
            IF clock_timestamp() > v_start + v_timeout THEN
                RAISE;
            END IF;
        END;
        v_try := least(2 * v_try, c_longest_try);
        PERFORM pg_sleep(v_try / 1000.0);
    END LOOP;
    RETURN v_kb;
END
$$;

CREATE OR REPLACE FUNCTION try_to_stop(p_kb_name text, p_mappings bigint[], p_functions text[], p_timeout integer)
RETURNS kb LANGUAGE plpgsql SET lock_timeout = 0 AS $$
BEGIN
    PERFORM set_config('lock_timeout', p_timeout::text, true);
    PERFORM drop_generated(id, p_functions) FROM unnest(p_mappings) id;
    RETURN hold_kb(p_kb_name, p_quietly => true);
END
$$;

-- The expression with its columns under their new names. Strings, comments, functions and types are passed over.
CREATE OR REPLACE FUNCTION with_renamed(p_expression text, p_old text[], p_new text[]) RETURNS text LANGUAGE sql STABLE
RETURN (
    SELECT string_agg(coalesce(
        (SELECT quote_ident((parse_ident(new))[1]) FROM unnest(p_old, p_new) name (old, new)
         WHERE token[3] IS NULL AND parse_ident(old) = parse_ident(token[2]) AND (old <> new OR token[1] <> token[2])),
        token[1]), '' ORDER BY place)
    FROM regexp_matches(p_expression, format(
        $regex$([Ee]'(?:[^'\\]|\\.|'')*'|'[^']*'|\$\$(?:[^$]|\$[^$])*\$\$|--[^\n]*|(?:::|\)\.)\s*%1$s|$regex$
        || '(?:%1$s\.)?(%1$s)(\s*[(''])?|.)', identifier_pattern()), 'g') WITH ORDINALITY AS tokens (token, place));

CREATE OR REPLACE FUNCTION with_current_names(p_mapping mapping) RETURNS mapping LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_columns text[] := mapped_columns(p_mapping);
    v_row row_reference;
BEGIN
    IF mapping_view(p_mapping.id) IS NULL THEN
        RETURN p_mapping;
    END IF;
    p_mapping.subject := with_renamed(p_mapping.subject, p_mapping.columns, v_columns);
    p_mapping.object := with_renamed(p_mapping.object, p_mapping.columns, v_columns);
    p_mapping.condition := with_renamed(p_mapping.condition, p_mapping.columns, v_columns);
    FOR v_side IN 1 .. 2 LOOP
        v_row := CASE v_side WHEN 1 THEN p_mapping.subject_row ELSE p_mapping.object_row END;
        CONTINUE WHEN v_row.table_id IS NULL;
        v_row.columns := listed_columns(with_renamed(columns_text(v_row.columns), p_mapping.columns, v_columns));
        p_mapping.subject_row := CASE v_side WHEN 1 THEN v_row ELSE p_mapping.subject_row END;
        p_mapping.object_row := CASE v_side WHEN 2 THEN v_row ELSE p_mapping.object_row END;
    END LOOP;
    p_mapping.columns := v_columns;
    p_mapping.relation_name := p_mapping.relation::text;
    RETURN p_mapping;
END
$$;

-- For the caller to run. A mapping from format 1 may have no run_N or gate_N: only its author's side makes them.
CREATE OR REPLACE FUNCTION missing_runners_sql(p_kb_name text) RETURNS text LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
BEGIN
    RETURN (
        SELECT coalesce(string_agg(dropping_sql(id, '{run}') || runner_sql(id, author_path(id), author), ''), '')
        FROM mapping, mapping_author(id) author
        WHERE kb_id = v_kb.id AND (generated_function('run', id) IS NULL OR lacks_gate(id, author))
          AND pg_has_role(session_role(), author, 'USAGE'));
END
$$;

-- Expressions are parsed again, and run as their author. Whoever could have that done could first give them another
-- meaning, by a column's new type, a function of the same name, or a key that only the author may read.
CREATE OR REPLACE FUNCTION require_runners(p_mappings mapping[]) RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_mapping mapping;
BEGIN
    SELECT * INTO v_mapping FROM unnest(p_mappings)
    WHERE generated_function('run', id) IS NULL OR EXISTS (
        SELECT FROM unnest(acting_roles()) actor
        WHERE (pg_has_role(actor, mapping_author(id), 'USAGE')
               OR pg_has_role(actor, current_user, 'USAGE')) IS NOT TRUE)
    LIMIT 1;
    IF FOUND THEN
        PERFORM fail('not_allowed', format('only its author can make %s anew', mapping_text(v_mapping)),
            p_hint => coalesce(CASE WHEN generated_function('run', v_mapping.id) IS NULL
                                    THEN 'First call ontomind.resume_mappings on its table as '
                                    ELSE 'Call this as ' END || mapping_author(v_mapping.id) || ', or ', '')
                      || 'unmap it, and map it again.');
    END IF;
END
$$;

-- Makes these mappings anew, as given, and catches up with their tables. If the rows of p_renamed_table have got other
-- names, its lookups are made anew too, and the values that were counted are read again.
CREATE OR REPLACE FUNCTION restart_mappings(
    p_kb kb, p_mappings mapping[], p_verb text, p_renamed_table bigint DEFAULT NULL)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_ids bigint[] := ARRAY(SELECT id FROM unnest(p_mappings));
    v_obsolete bigint[] := ARRAY(
        SELECT id FROM mapping m WHERE kb_id = p_kb.id AND is_lookup(m) AND (object_row).table_id = p_renamed_table);
    v_datatypes text[] := ARRAY(SELECT natural_datatype FROM unnest(p_mappings));
    v_mapping mapping;
    v_outcome record;
BEGIN
    PERFORM require_fresh_snapshots(), require_runners(p_mappings);
    PERFORM drop_generated(id) FROM unnest(v_obsolete) id;
    DELETE FROM mapping WHERE id = ANY (v_obsolete);
    DELETE FROM mapped_fact WHERE mapping_id = ANY (v_obsolete) AND has_any(v_obsolete);
    FOREACH v_mapping IN ARRAY p_mappings LOOP
        PERFORM generate_mapping(v_mapping);
        v_ids := v_ids || ARRAY(SELECT add_lookups(v_mapping) WHERE needs_lookup(v_mapping));
    END LOOP;
    p_kb := hold_kb(p_kb.name, p_quietly => true);
    -- The same text is another value once its column has another type.
    v_outcome := rescan(p_kb, v_ids, drop_counts(all_counts_of(ARRAY(
        SELECT m.id
        FROM unnest(v_ids[:cardinality(p_mappings)], v_datatypes) old (id, datatype), mapping_by_id(old.id) m
        WHERE p_renamed_table IS NOT NULL OR m.natural_datatype IS DISTINCT FROM old.datatype))));
    PERFORM say(format('%s %s: asserted %s, and withdrew %s', p_verb, mappings_text(p_mappings),
                       counted(v_outcome.added, 'fact'), v_outcome.deleted));
END
$$;

-- This and resume_table return the statements that bring the caller's key views along.
CREATE OR REPLACE FUNCTION pause_table(p_kb_name text, p_relation regclass) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_table ontomind_private.identified_table := (
        SELECT t FROM identified(v_kb.id, required(p_relation, 'the table')) t WHERE relation = p_relation);
    v_mappings ontomind_private.mapping[] := ARRAY(
        SELECT with_current_names(m) FROM mapping m
        WHERE kb_id = v_kb.id AND relation = p_relation AND mapping_view(id) IS NOT NULL ORDER BY id);
    v_mapping ontomind_private.mapping;
    v_others pg_catalog.text := listing(ARRAY(
        SELECT DISTINCT k.name FROM knowledge_base k JOIN mapping m ON m.kb_id = k.id
        WHERE k.id <> v_kb.id AND m.relation = p_relation AND mapping_view(m.id) IS NOT NULL));
BEGIN
    PERFORM require_right(v_kb.name, 'ontology'), require_runners(v_mappings);
    IF NOT has_any(v_mappings) AND (v_table.id IS NULL OR v_table.paused_as IS NOT NULL) THEN
        PERFORM require_mapped(v_kb, p_relation);
        PERFORM say(format('the mappings of %s are stopped already; nothing changed', p_relation));
        RETURN '';
    END IF;
    v_kb := stop_mappings(v_kb.name, ARRAY(SELECT id FROM unnest(v_mappings)), '{values,note}');
    FOREACH v_mapping IN ARRAY v_mappings LOOP
        v_mapping.paused := true;
        DELETE FROM mapping WHERE id = v_mapping.id;
        INSERT INTO mapping SELECT v_mapping.*;
    END LOOP;
    UPDATE identified_table t SET paused_as = p_relation::text, key = current_key(t) WHERE id = v_table.id;
    IF v_others IS NOT NULL THEN
        PERFORM warn(format('%s is still followed by %s', p_relation, v_others),
            'Pause its mappings there too, with the argument kb.');
    END IF;
    PERFORM say(format('paused %s of %s', counted(cardinality(v_mappings), 'mapping'), p_relation));
    RETURN remade_views_sql(v_kb, v_table.id);
END
$$;

-- The same table, or one that has taken over its name.
CREATE OR REPLACE FUNCTION is_successor(p_relation regclass, p_old regclass, p_old_name text) RETURNS boolean
LANGUAGE sql STABLE
RETURN p_relation::text = p_old_name OR p_relation = p_old;

CREATE OR REPLACE FUNCTION require_mapped(p_kb kb, p_relation regclass) RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT EXISTS (SELECT FROM mapping WHERE kb_id = p_kb.id AND is_successor(p_relation, relation, relation_name))
       AND NOT EXISTS (SELECT FROM identified_table
                       WHERE kb_id = p_kb.id AND is_successor(p_relation, relation, paused_as)) THEN
        PERFORM fail('unknown_name', format('%s is not mapped into the knowledge base %s', p_relation, p_kb.name));
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION resume_table(p_kb_name text, p_relation regclass) RETURNS text
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(p_kb_name);
    v_table ontomind_private.identified_table;
    v_mappings ontomind_private.mapping[] := '{}'::mapping[];
    v_mapping ontomind_private.mapping;
    v_missing pg_catalog.text;
BEGIN
    PERFORM require_right(v_kb.name, 'ontology'), require_mapped(v_kb, required(p_relation, 'the table'));
    FOR v_mapping IN
        SELECT * FROM mapping
        WHERE kb_id = v_kb.id AND mapping_view(id) IS NULL AND is_successor(p_relation, relation, relation_name)
        ORDER BY id
    LOOP
        v_missing := (SELECT min(name) FROM unnest(v_mapping.columns) name
                      WHERE column_type(p_relation, (parse_ident(name))[1]) IS NULL);
        IF v_missing IS NOT NULL THEN
            RAISE undefined_column USING
                MESSAGE = escaped(format('%s has no column %s, which %s uses', p_relation, v_missing,
                                         mapping_text(v_mapping))),
                HINT = 'Give the column that name again, and rename it after resuming; or unmap that mapping.';
        END IF;
        -- A table that was dropped while it was mapped has a successor too.
        UPDATE identified_table SET paused_as = coalesce(paused_as, p_relation::text)
        WHERE kb_id = v_kb.id AND relation = v_mapping.relation
          AND NOT EXISTS (SELECT FROM identified(v_kb.id, p_relation) WHERE relation <> v_mapping.relation);
        v_mapping.relation := p_relation;
        v_mappings := v_mappings || v_mapping;
    END LOOP;
    UPDATE identified_table SET relation = p_relation, paused_as = NULL
    WHERE kb_id = v_kb.id AND paused_as IS NOT NULL AND is_successor(p_relation, relation, paused_as)
    RETURNING * INTO v_table;
    IF FOUND THEN
        PERFORM check_key(p_relation, current_key(v_table));
    ELSIF NOT has_any(v_mappings) THEN
        PERFORM say(format('the mappings of %s are not paused; nothing changed', p_relation));
    END IF;
    IF has_any(v_mappings) THEN
        PERFORM restart_mappings(v_kb, v_mappings, 'resumed');
    END IF;
    RETURN remade_views_sql(v_kb, v_table.id);
END
$$;
