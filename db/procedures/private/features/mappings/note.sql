-- What a mapping's row trigger does, as its author: it notes the values that come and go.

-- The slow way is for a row outside an open statement, and for columns that have been renamed.
CREATE OR REPLACE FUNCTION note_body(p_mapping mapping) RETURNS text LANGUAGE sql STABLE
RETURN format($sql$
    DECLARE
        v_columns pg_catalog.text[] := (
            SELECT columns FROM ontomind_private.open_statement
            WHERE kb_id = %1$s AND command_start = statement_timestamp() AND mapping_id = %2$s LIMIT 1);
    BEGIN
        IF v_columns IS DISTINCT FROM %4$L::pg_catalog.text[] THEN
            PERFORM ontomind_private.author_note(%1$s, %2$s, TG_OP, CASE TG_OP WHEN 'INSERT' THEN NEW ELSE OLD END,
                CASE TG_OP WHEN 'DELETE' THEN OLD ELSE NEW END);
            RETURN NULL;
        END IF;
        IF TG_OP <> 'INSERT' THEN
            INSERT INTO ontomind_private.pending_row (kb_id, mapping_id, subject, object, change)
            SELECT %1$s, %2$s, *, -1 FROM %3$s(%5$s);
        END IF;
        IF TG_OP <> 'DELETE' THEN
            INSERT INTO ontomind_private.pending_row (kb_id, mapping_id, subject, object, change)
            SELECT %1$s, %2$s, *, 1 FROM %3$s(%6$s);
        END IF;
        RETURN NULL;
    END$sql$,
    (p_mapping).kb_id, (p_mapping).id, generated_name('values', (p_mapping).id), mapped_columns(p_mapping),
    each_formatted('OLD.%s', mapped_columns(p_mapping)), each_formatted('NEW.%s', mapped_columns(p_mapping)));

CREATE OR REPLACE FUNCTION author_note(
    p_kb bigint, p_mapping bigint, p_operation text, p_old anyelement, p_new anyelement)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_insert text := format($sql$
        INSERT INTO ontomind_private.pending_row (kb_id, mapping_id, subject, object, change)
        SELECT %s, %s, *, $2 FROM ontomind_mapping.values_%2$s(%s)$sql$, p_kb, p_mapping,
        (SELECT string_agg('($1).' || name, ', ')
         FROM unnest(ontomind_private.author_columns(('ontomind_mapping.rows_' || p_mapping)::regclass)) name));
BEGIN
    IF p_operation <> 'INSERT' THEN
        EXECUTE v_insert USING p_old, -1;
    END IF;
    IF p_operation <> 'DELETE' THEN
        EXECUTE v_insert USING p_new, 1;
    END IF;
    IF NOT EXISTS (SELECT FROM ontomind_private.open_statement
                   WHERE kb_id = p_kb AND command_start = statement_timestamp()) THEN
        PERFORM ontomind_private.settle_lone_row(p_kb, p_operation <> 'INSERT');
    END IF;
END
$$;
