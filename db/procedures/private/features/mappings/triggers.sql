-- The triggers of one mapping.
--
--     begin, end        follow the rounds of a statement: see triggers/rounds.sql
--     added, deleted    note all the rows of an INSERT or a DELETE at once; they fire before `end`, by their names
--     row               notes them one by one, where those two do not fire
--     changed_row       notes a row whose mapped columns an UPDATE has changed
--     rows_end          stands in for `end` in a partition that has no statement triggers yet

-- Always true. They are there so that dropping the object drops the trigger, which we could not drop ourselves.
CREATE OR REPLACE FUNCTION tie_to_view(p_mapping bigint) RETURNS text LANGUAGE sql STABLE
RETURN format('%L::pg_catalog.regclass IS NOT NULL', generated_name('rows', p_mapping));

CREATE OR REPLACE FUNCTION tie_to_scan(p_mapping bigint) RETURNS text LANGUAGE sql STABLE
RETURN format('%L::pg_catalog.regprocedure IS NOT NULL', generated_name('scan', p_mapping) || '(pg_catalog.text)');

CREATE OR REPLACE FUNCTION note_triggers_sql(p_mapping mapping) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_columns text[] := mapped_columns(p_mapping);
    v_is_plain boolean := pg_partition_root(p_mapping.relation) IS NULL;
    v_counting text := CASE WHEN v_is_plain THEN 'true' ELSE count_queued_sql(1) || ' IS NOT NULL' END;
    v_note text := generated_name('note', p_mapping.id) || CASE WHEN v_is_plain THEN '()' ELSE '(counted)' END;
BEGIN
    RETURN (
        SELECT string_agg(format('CREATE TRIGGER %I AFTER %s ON %s %s WHEN (%s) EXECUTE FUNCTION %s;',
                                 trigger_name(p_mapping.id, job), events, p_mapping.relation, level,
                                 concat_ws(' AND ', tie_to_view(p_mapping.id), test), action), '')
        FROM (VALUES
            (v_is_plain, 'added', 'INSERT', 'REFERENCING NEW TABLE changed', NULL, v_note),
            (v_is_plain, 'deleted', 'DELETE', 'REFERENCING OLD TABLE changed', NULL, v_note),
            (true, 'row', 'INSERT OR DELETE', 'FOR EACH ROW',
             CASE WHEN v_is_plain THEN is_noted_by_row_sql(quote_literal(p_mapping.relation)) ELSE v_counting END,
             v_note),
            -- A row that moves to another partition is tested with no table, and then gets no UPDATE trigger.
            (has_any(v_columns), 'changed_row', 'UPDATE', 'FOR EACH ROW',
             format('CASE WHEN OLD.tableoid <> ''0'' AND pg_catalog.record_image_ne(ROW(%s), ROW(%s)) THEN %s END',
                    each_formatted('OLD.%s', v_columns), each_formatted('NEW.%s', v_columns), v_counting),
             v_note),
            (NOT v_is_plain, 'rows_end', 'INSERT OR UPDATE OR DELETE', 'FOR EACH ROW',
             $sql$coalesce(pg_catalog.current_setting('ontomind_private.open', true), '') = ''$sql$,
             format('ontomind_private.after_mapped_statement(%s)', p_mapping.id))
        ) wanted (is_wanted, job, events, level, test, action)
        WHERE is_wanted);
END
$$;

-- Partitions inherit row triggers, but each needs statement triggers of its own. They name no column, since a BEFORE
-- trigger may change any.
CREATE OR REPLACE FUNCTION statement_triggers_sql(p_mapping mapping, p_role name) RETURNS text LANGUAGE sql STABLE
RETURN (
    SELECT coalesce(string_agg(format($sql$
        CREATE TRIGGER %2$I BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON %1$s
            FOR EACH STATEMENT WHEN (%4$s) EXECUTE FUNCTION ontomind_private.before_mapped_statement(%5$s);
        CREATE TRIGGER %3$I AFTER INSERT OR UPDATE OR DELETE OR TRUNCATE ON %1$s
            FOR EACH STATEMENT WHEN (%4$s) EXECUTE FUNCTION ontomind_private.after_mapped_statement(%5$s);$sql$,
        target, trigger_name((p_mapping).id, 'begin'), trigger_name((p_mapping).id, 'end'),
        tie_to_scan((p_mapping).id), (p_mapping).id), ''), '')
    FROM unnest(statement_targets((p_mapping).relation)) target JOIN pg_class c ON c.oid = target
    WHERE c.relkind IN ('r', 'p') AND has_table_privilege(p_role, c.oid, 'TRIGGER')
      AND NOT EXISTS (SELECT FROM pg_trigger WHERE tgrelid = c.oid AND tgname = trigger_name((p_mapping).id, 'end')));

-- Makes them fire on a logical subscriber too, which only a table's owner can. PostgreSQL refuses it while a deferred
-- trigger of the table waits; the next refresh tries again.
CREATE OR REPLACE FUNCTION replica_triggers_sql(p_mapping mapping, p_role name) RETURNS text LANGUAGE sql STABLE
RETURN (
    SELECT coalesce(string_agg(format('DO %L;', format(
               'BEGIN ALTER TABLE ONLY %s ENABLE ALWAYS TRIGGER %I; EXCEPTION WHEN object_in_use THEN NULL; END',
               target, t.tgname)), ''), '')
    FROM unnest(statement_targets((p_mapping).relation)) target JOIN pg_class c ON c.oid = target,
         unnest('{begin,end,row,changed_row}'::text[]) job, pg_trigger t
    WHERE t.tgrelid = c.oid AND t.tgname = trigger_name((p_mapping).id, job) AND t.tgenabled = 'O'
      AND pg_has_role(p_role, c.relowner, 'USAGE') AND has_schema_privilege(p_role, c.relnamespace, 'USAGE'));

-- A partition that was detached keeps its statement triggers, which only its owner can drop.
CREATE OR REPLACE FUNCTION stray_triggers_sql(p_mapping mapping) RETURNS text LANGUAGE sql STABLE
RETURN (
    SELECT string_agg(format('DROP TRIGGER %I ON %s;', t.tgname, t.tgrelid::regclass), '')
    FROM pg_trigger t JOIN pg_class c ON c.oid = t.tgrelid
    WHERE t.tgname IN (trigger_name((p_mapping).id, 'begin'), trigger_name((p_mapping).id, 'end'))
      AND t.tgrelid <> ALL (statement_targets((p_mapping).relation)::oid[])
      AND pg_has_role(session_role(), c.relowner, 'USAGE'));
