-- What a mapping's row trigger does, as its author: it notes the values that come and go.

-- The settings that follow a statement, for each knowledge base:
--
--     open      the rounds of statement triggers that have begun and not ended
--     queued    how many changed rows have yet to reach their row trigger
--     checked   the mappings whose columns have been found to have their old names
--     noted     whether any row has given a value
CREATE OR REPLACE FUNCTION statement_setting(p_name text, p_kb bigint) RETURNS text LANGUAGE sql IMMUTABLE
RETURN 'ontomind_private.' || p_name || '_' || p_kb::text;

-- The condition of a row trigger counts a row as it changes, and the trigger takes it off again.
CREATE OR REPLACE FUNCTION count_queued_sql(p_kb bigint, p_change integer) RETURNS text LANGUAGE sql STABLE
RETURN format($sql$pg_catalog.set_config(%1$L,
        (coalesce(nullif(pg_catalog.current_setting(%1$L, true), ''), '0')::bigint + %2$s)::pg_catalog.text, true)$sql$,
    statement_setting('queued', p_kb), p_change);

-- The subquery runs once, and only if the row gives a value.
CREATE OR REPLACE FUNCTION note_sql(p_kb bigint, p_mapping bigint, p_change integer, p_values text) RETURNS text
LANGUAGE sql STABLE
RETURN format($sql$
    INSERT INTO ontomind_private.pending_row (kb_id, batch, mapping_id, subject, object, change)
    SELECT %1$s, (SELECT coalesce((SELECT number FROM ontomind_private.current_batch(%1$s, 'rows')),
                                  ontomind_private.begin_batches(%1$s, 'rows'))
                  WHERE pg_catalog.set_config(%6$L, 'on', true) IS NOT NULL), %2$s, *, %3$s
    FROM %4$s(%5$s)$sql$,
    p_kb, p_mapping, p_change, generated_name('values', p_mapping), p_values, statement_setting('noted', p_kb));

CREATE OR REPLACE FUNCTION note_body(p_mapping mapping) RETURNS text LANGUAGE sql STABLE
RETURN format($sql$
    DECLARE
        v_setting pg_catalog.text := %1$s;
    BEGIN
        v_setting := coalesce(current_setting(%2$L, true), '');
        IF strpos(v_setting, '(%4$s)') = 0 THEN
            IF ontomind_private.author_columns(%5$L) <> %6$L THEN
                PERFORM ontomind_private.author_note(%3$s, %4$s, TG_OP,
                    CASE TG_OP WHEN 'INSERT' THEN NEW ELSE OLD END, CASE TG_OP WHEN 'DELETE' THEN OLD ELSE NEW END);
                RETURN NULL;
            END IF;
            v_setting := set_config(%2$L, v_setting || '(%4$s)', true);
        END IF;
        IF TG_OP <> 'INSERT' THEN %7$s; END IF;
        IF TG_OP <> 'DELETE' THEN %8$s; END IF;
        RETURN NULL;
    END$sql$,
    count_queued_sql((p_mapping).kb_id, -1), statement_setting('checked', (p_mapping).kb_id),
    (p_mapping).kb_id, (p_mapping).id, generated_name('rows', (p_mapping).id), mapped_columns(p_mapping),
    note_sql((p_mapping).kb_id, (p_mapping).id, -1, each_formatted('OLD.%s', mapped_columns(p_mapping))),
    note_sql((p_mapping).kb_id, (p_mapping).id, 1, each_formatted('NEW.%s', mapped_columns(p_mapping))));

CREATE OR REPLACE FUNCTION slow_note_sql(p_kb bigint, p_mapping bigint, p_change integer) RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN note_sql(p_kb, p_mapping, p_change, each_formatted('($1).%s', author_columns(mapping_view(p_mapping))));
END
$$;

-- The slow way, for columns that have been renamed, and for a mapping from format 1.
CREATE OR REPLACE FUNCTION author_note(
    p_kb bigint, p_mapping bigint, p_operation text, p_old anyelement, p_new anyelement)
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF p_operation <> 'INSERT' THEN
        EXECUTE ontomind_private.slow_note_sql(p_kb, p_mapping, -1) USING p_old;
    END IF;
    IF p_operation <> 'DELETE' THEN
        EXECUTE ontomind_private.slow_note_sql(p_kb, p_mapping, 1) USING p_new;
    END IF;
END
$$;
