-- Writes the net difference to the users' tables.
--
-- All tables change in one statement. Users' foreign keys and AFTER triggers therefore see only the finished
-- state, and may call back into the packages.

-- The triggers let a write through if this is the value of ontomind_private.writing, and the role is ours.
-- A user's trigger runs as our role too, but one level deeper.
CREATE OR REPLACE FUNCTION engine_mark(p_levels_up integer DEFAULT 0) RETURNS text LANGUAGE sql STABLE
RETURN pg_current_xact_id()::text || ':' || (pg_trigger_depth() - p_levels_up)::text;

-- Between these two, is_engine_running() is true. The second takes what the first returns.
CREATE OR REPLACE FUNCTION begin_run() RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
    v_outer_run text := coalesce(current_setting('ontomind_private.run', true), '');
    v_run text;
BEGIN
    INSERT INTO engine_run DEFAULT VALUES RETURNING ctid INTO v_run;
    RETURN ARRAY[v_outer_run, set_config('ontomind_private.run', v_run, true)];
END
$$;

CREATE OR REPLACE FUNCTION end_run(p_run text[]) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM engine_run WHERE ctid = p_run[2]::tid;
    RETURN set_config('ontomind_private.run', p_run[1], true);
END
$$;

-- Users' triggers run inside this, so it gives them ordinary settings, and the owner's rights for as long as it lasts.
CREATE OR REPLACE FUNCTION run_as_engine(p_kb kb, p_statement text, p_literals literal[] DEFAULT NULL) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    v_outer_mark text := coalesce(current_setting('ontomind_private.writing', true), '');
    v_outer_explain text;
    v_outer_kb text;
    v_run text[];
    v_done text := set_config('ontomind_private.writing', engine_mark(), true);
BEGIN
    IF p_kb.discreet OR NOT pg_has_role(session_role(), current_user, 'USAGE') THEN
        v_run := begin_run();
        v_outer_explain := coalesce(current_setting('ontomind.explain', true), '');
        -- The writer must not choose where a trigger with the owner's rights writes.
        v_outer_kb := coalesce(current_setting('ontomind.kb', true), '');
        IF v_outer_kb <> '' AND NOT pg_has_role(session_role(), current_user, 'USAGE') THEN
            v_done := set_config('ontomind.kb', p_kb.name, true);
        END IF;
        IF explaining() AND is_discreet(p_kb) THEN
            v_done := set_config('ontomind.explain', 'off', true);
        END IF;
    END IF;
    v_done := run_with_ordinary_settings(p_kb.name, p_statement, p_literals);
    v_done := set_config('ontomind_private.writing', v_outer_mark, true);
    IF v_run IS NOT NULL THEN
        v_done := end_run(v_run)
            || set_config('ontomind.explain', v_outer_explain, true) || set_config('ontomind.kb', v_outer_kb, true);
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION run_with_ordinary_settings(p_kb_name text, p_statement text, p_literals literal[])
RETURNS void LANGUAGE plpgsql SET search_path = ontomind_private, pg_temp SET plan_cache_mode = auto
SET enable_seqscan = on SET enable_hashjoin = on SET enable_mergejoin = on AS $$
DECLARE
    v_done text := set_config('search_path', format('"$user", public, %I, ontomind, pg_temp', p_kb_name), true);
BEGIN
    EXECUTE p_statement USING p_literals;
END
$$;

-- The rows of one class or property go into a statement as constants, all of them ids and flags: a parameter
-- would be copied whole for each table. A single row is spelled out, which is much quicker to plan.
CREATE OR REPLACE FUNCTION row_source(p_subjects bigint[], p_objects bigint[]) RETURNS text
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN CASE cardinality(p_subjects)
        WHEN 1 THEN format('(SELECT %s::bigint, %s::bigint) r (subject, object)', p_subjects[1], p_objects[1])
        ELSE format('ROWS FROM (pg_catalog.unnest(%L::bigint[]), pg_catalog.unnest(%L::bigint[])) r (subject, object)',
                    p_subjects, CASE WHEN p_objects[1] <> 0 THEN p_objects END) END;
END
$$;

CREATE OR REPLACE FUNCTION row_condition(p_entity entity, p_subjects bigint[], p_objects bigint[]) RETURNS text
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN CASE WHEN p_entity.table_name IS NULL THEN format('resource_id = %s AND ', p_entity.id) ELSE '' END || CASE
        WHEN p_entity.kind = 'class' AND cardinality(p_subjects) = 1 THEN format('indiv_id = %s', p_subjects[1])
        WHEN p_entity.kind = 'class' THEN format('indiv_id = ANY (%L::bigint[])', p_subjects)
        WHEN cardinality(p_subjects) = 1
            THEN format('domain = %s AND %s = %s', p_subjects[1], object_column(p_entity.kind), p_objects[1])
        ELSE format('(domain, %s) IN (SELECT * FROM %s)',
                    object_column(p_entity.kind), row_source(p_subjects, p_objects)) END;
END
$$;

-- What the tables hold now for these facts.
CREATE OR REPLACE FUNCTION current_rows(p_kb kb, p_rows fact_row[]) RETURNS SETOF fact_row LANGUAGE plpgsql
SET enable_seqscan = on SET enable_hashjoin = on AS $$
DECLARE
    v_group record;
    v_table text;
BEGIN
    FOR v_group IN
        SELECT e AS entity, g.subjects, g.objects
        FROM (SELECT predicate, array_agg(subject) AS subjects, array_agg(object) AS objects
              FROM unnest(p_rows) GROUP BY predicate) g,
             entity_by_id(g.predicate) e
    LOOP
        v_table := writable_table(p_kb, (v_group.entity).kind, (v_group.entity).table_name);
        CONTINUE WHEN cardinality(v_group.subjects) > 1 AND pg_relation_size(v_table) = 0;
        RETURN QUERY EXECUTE format('SELECT %s::bigint, %s, %s::bigint, asserted, inferred FROM %s WHERE %s',
            (v_group.entity).id, subject_column((v_group.entity).kind),
            coalesce(object_column((v_group.entity).kind), '0'), v_table,
            row_condition(v_group.entity, v_group.subjects, v_group.objects));
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION insert_head(p_kb kb, p_entity entity) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN 'INSERT INTO ' || writable_table(p_kb, p_entity.kind, p_entity.table_name)
        || ' (fact_id, asserted, inferred, '
        || CASE WHEN p_entity.table_name IS NULL THEN 'resource_id, ' ELSE '' END || fact_columns(p_entity.kind) || ')';
END
$$;

-- p_source is called r, and has the columns subject and object. p_flags are two expressions.
CREATE OR REPLACE FUNCTION insert_sql(p_kb kb, p_entity entity, p_source text, p_flags text) RETURNS text
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN format(
        $sql$%s SELECT pg_catalog.nextval('ontomind_private.fact_id'::regclass), %s, %s r.subject%s FROM %s%s$sql$,
        insert_head(p_kb, p_entity), p_flags, CASE WHEN p_entity.table_name IS NULL THEN p_entity.id || ',' END,
        CASE p_entity.kind WHEN 'object_property' THEN ', r.object'
                           WHEN 'data_property'
                               THEN ', l.id, l.lexical, l.datatype, l.lang, l.as_number, l.as_time, l.value_digest' END,
        p_source,
        CASE p_entity.kind WHEN 'data_property'
            THEN ', LATERAL (SELECT * FROM ontomind_private.literal WHERE id = r.object LIMIT 1) l' END);
END
$$;

CREATE OR REPLACE FUNCTION write_clause(
    p_kb kb, p_entity entity, p_change row_change_kind, p_asserted boolean, p_inferred boolean,
    p_subjects bigint[], p_objects bigint[])
RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_table text := writable_table(p_kb, p_entity.kind, p_entity.table_name);
BEGIN
    IF p_change = 'deleted' THEN
        RETURN format('DELETE FROM %s WHERE %s RETURNING 1', v_table, row_condition(p_entity, p_subjects, p_objects));
    ELSIF p_change = 'updated' THEN
        RETURN format('UPDATE %s SET asserted = %L, inferred = %L WHERE %s',
            v_table, p_asserted, p_inferred, row_condition(p_entity, p_subjects, p_objects));
    END IF;
    RETURN insert_sql(p_kb, p_entity, row_source(p_subjects, p_objects), format('%L, %L', p_asserted, p_inferred));
END
$$;

-- Makes the tables hold these rows, and returns what that changed. No table has a row about p_newcomers yet.
CREATE OR REPLACE FUNCTION write_rows(p_kb kb, p_rows fact_row[], p_newcomers bigint[] DEFAULT NULL)
RETURNS row_change[] LANGUAGE plpgsql AS $$
DECLARE
    v_tableless bigint[];
    v_changes row_change[];
    v_statement text;
BEGIN
    IF NOT has_any(p_rows) THEN
        RETURN '{}'::row_change[];
    END IF;
    v_tableless := ARRAY(
        SELECT e.id FROM (SELECT DISTINCT predicate FROM unnest(p_rows) WHERE asserted OR inferred) r,
                         entity_by_id(r.predicate) e
        WHERE e.table_name IS NULL AND NOT p_kb.loading);
    IF has_any(v_tableless) THEN
        PERFORM find_tables_for_first_rows(p_kb, v_tableless);
    END IF;
    WITH due AS MATERIALIZED (
        SELECT *, subject IN (SELECT unnest(p_newcomers)) OR object IN (SELECT unnest(p_newcomers)) AS is_new
        FROM unnest(p_rows)
    ), old AS MATERIALIZED (
        SELECT ARRAY(SELECT ROW(predicate, subject, object, asserted, inferred)::fact_row
                     FROM due WHERE NOT is_new) AS due
    ), compared AS (
        SELECT predicate, subject, object, count(*) > 1 AS is_stored,
               bool_or(asserted AND r.due) AS asserted, bool_or(inferred AND r.due) AS inferred,
               bool_and(asserted) = bool_or(asserted) AND bool_and(inferred) = bool_or(inferred) AS agrees
        FROM old, LATERAL (SELECT *, true AS due FROM unnest(old.due)
                           UNION ALL SELECT *, false FROM current_rows(p_kb, old.due)) r
        GROUP BY predicate, subject, object
        UNION ALL
        SELECT predicate, subject, object, false, asserted, inferred, true FROM due WHERE is_new
    ), alike AS MATERIALIZED (
        SELECT CASE WHEN NOT (asserted OR inferred) THEN 'deleted'
                    WHEN is_stored THEN 'updated'
                    ELSE 'inserted' END::row_change_kind AS change,
               predicate, asserted, inferred, array_agg(subject) AS subjects, array_agg(object) AS objects
        FROM compared
        WHERE CASE WHEN asserted OR inferred THEN NOT (is_stored AND agrees) ELSE is_stored END
        GROUP BY 1, 2, 3, 4
    )
    SELECT ARRAY(SELECT ROW(change, predicate, unnest(subjects), unnest(objects), asserted, inferred)::row_change
                 FROM alike),
           -- Reading the deletions makes them run first, so that a user's unique index sees only the end state.
           (SELECT 'WITH ' || string_agg(
                       format('w%s AS (%s)', a.number,
                              write_clause(p_kb, e, a.change, a.asserted, a.inferred, a.subjects, a.objects)), ', ')
                   || ' ' || coalesce(string_agg('TABLE w' || a.number, ' UNION ALL ')
                                          FILTER (WHERE a.change = 'deleted'), 'SELECT')
            FROM (SELECT *, row_number() OVER () AS number FROM alike) a, entity_by_id(a.predicate) e)
    INTO v_changes, v_statement;
    IF v_statement IS NOT NULL THEN
        PERFORM run_as_engine(p_kb, v_statement);
    END IF;
    RETURN v_changes;
END
$$;

-- Brings the tables into line with the nodes and edges, where they were touched.
CREATE OR REPLACE FUNCTION publish(p_kb kb, p_touches touch[], p_newcomers bigint[] DEFAULT NULL)
RETURNS row_change[] LANGUAGE plpgsql AS $$
DECLARE
    v_nodes bigint[] := ARRAY(SELECT DISTINCT x FROM unnest(p_touches) WHERE kind IN ('node', 'echo'));
    v_rows fact_row[];
BEGIN
    IF has_echoes(p_kb) THEN
        v_nodes := with_value_targets(v_nodes);
        PERFORM lock_nodes(p_kb, v_nodes, ARRAY(
            SELECT node FROM unnest(v_nodes) node WHERE NOT p_kb.is_whole AND may_echo(p_kb, node)));
    END IF;
    IF has_equality(p_kb) THEN
        v_nodes := ARRAY(
            SELECT name.id
            FROM (SELECT DISTINCT c.id FROM unnest(v_nodes) node, canonical_of(node) c) c, names_of(c.id) name);
    END IF;
    IF has_echoes(p_kb) THEN
        p_touches := p_touches || echoed_links(p_kb, v_nodes);
    END IF;
    IF has_any(v_nodes) THEN
        v_rows := class_rows(p_kb, states_without_echoes(p_kb, class_states(p_kb, v_nodes)));
    END IF;
    RETURN write_rows(p_kb, v_rows || rows_without_echoes(p_kb,
        property_rows(p_kb, ARRAY(
            SELECT ROW(p, x, y)::fact FROM unnest(p_touches) WHERE kind = 'fact' AND p <> ALL (p_kb.unfilled)))),
        p_newcomers);
END
$$;
