-- What a mapping's triggers do, as its author: they note the values that come and go. They run on the author's
-- search path, where a function with exact argument types would win over a polymorphic one without its schema.
--
-- Four settings follow a statement:
--
--     ontomind_private.open      the rounds of statement triggers that have begun and not ended
--     ontomind_private.queued    how many changed rows of partitions have yet to reach their row trigger
--     ontomind_private.written   the knowledge bases whose fact tables the statement has written
--     ontomind_private.noted     the knowledge bases that have notes to take in at its end
--     ontomind_private.batch     the number that their notes get, which keeps a scan off those that were taken before

-- The condition of a row trigger counts a row as it changes, and the trigger takes it off again.
CREATE OR REPLACE FUNCTION count_queued_sql(p_change integer) RETURNS text LANGUAGE sql STABLE
RETURN format($sql$pg_catalog.set_config(%1$L,
        (coalesce(nullif(pg_catalog.current_setting(%1$L, true), ''), '0')::bigint + %2$s)::pg_catalog.text, true)$sql$,
    'ontomind_private.queued', p_change);

-- Whether rows come and go without the table's own statement triggers: through a parent, or on a subscriber.
CREATE OR REPLACE FUNCTION is_noted_by_row_sql(p_table text) RETURNS text LANGUAGE sql STABLE
RETURN format($sql$(pg_catalog.pg_partition_root(%s) IS NOT NULL
    OR pg_catalog.current_setting('session_replication_role') = 'replica')$sql$, p_table);

-- Whether a note goes into the queue. Whoever ends background timing waits for our lock.
CREATE OR REPLACE FUNCTION prepare_note(p_kb bigint) RETURNS boolean
LANGUAGE plpgsql SECURITY DEFINER SET search_path = ontomind_private, pg_temp AS $$
DECLARE
    v_done pg_catalog.text := pg_advisory_xact_lock_shared(gate_key(p_kb::text, 2));
    v_timing pg_catalog.text;
    v_may_be_old boolean;
BEGIN
    SELECT timing, xmax <> '0' INTO v_timing, v_may_be_old FROM knowledge_base WHERE id = p_kb;
    IF v_timing = 'background' THEN
        IF v_may_be_old AND has_fixed_snapshot() THEN
            PERFORM FROM knowledge_base WHERE id = p_kb FOR SHARE;
        END IF;
        RETURN true;
    ELSIF v_timing = 'statement' THEN
        v_done := set_config('ontomind_private.noted',
                             concat(current_setting('ontomind_private.noted', true), ' ', p_kb, ' '), true);
    ELSIF NOT FOUND THEN
        PERFORM refuse_unseen_mapping();
    END IF;
    SET CONSTRAINTS last_batch DEFERRED;
    RETURN false;
END
$$;

CREATE OR REPLACE FUNCTION refuse_unseen_mapping() RETURNS void LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    PERFORM refuse_if_emptied();
    RAISE 'could not serialize access: a table was mapped after this transaction began' USING ERRCODE = '40001';
END
$$;

CREATE OR REPLACE FUNCTION author_batch() RETURNS integer LANGUAGE sql STABLE
RETURN least(concat('0', current_setting('ontomind_private.batch', true))::integer, unmatched_batch() - 1);

-- The author inserts it, so that the row says who has noted it.
CREATE OR REPLACE FUNCTION author_store_note(
    p_kb bigint, p_mapping bigint, p_subjects text[], p_objects text[], p_changes integer[])
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF (CASE WHEN strpos(current_setting('ontomind_private.noted', true), pg_catalog.concat(' ', p_kb, ' ')) > 0
             THEN false ELSE ontomind_private.prepare_note(p_kb) END) THEN
        INSERT INTO ontomind_private.queued_note (kb_id, mapping_id, subjects, objects, changes)
        VALUES (p_kb, p_mapping, p_subjects, p_objects, p_changes);
    ELSE
        INSERT INTO ontomind_private.pending_note (kb_id, batch, mapping_id, subjects, objects, changes)
        VALUES (p_kb, ontomind_private.author_batch(), p_mapping, p_subjects, p_objects, p_changes);
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION values_call(p_mapping mapping, p_row text) RETURNS text LANGUAGE sql STABLE
RETURN format('%s(%s)', generated_name('values', (p_mapping).id),
              each_formatted(p_row || '.%s', mapped_columns(p_mapping)));

-- These two give what follows SELECT or PERFORM. This is for one row, which p_old and p_new stand for.
CREATE OR REPLACE FUNCTION row_note_sql(p_mapping mapping, p_operation text, p_old text, p_new text) RETURNS text
LANGUAGE sql STABLE
RETURN format($sql$
    ontomind_private.author_store_note(%1$s, %2$s,
        pg_catalog.array_agg(subject), pg_catalog.array_agg(object), pg_catalog.array_agg(change))
    FROM (SELECT subject COLLATE "C", object COLLATE "C", sum(change)::integer AS change
          FROM (SELECT *, -1 AS change FROM %4$s WHERE %3$s <> 'INSERT'
                UNION ALL
                SELECT *, 1 FROM %5$s WHERE %3$s <> 'DELETE') either
          GROUP BY 1, 2 HAVING sum(change) <> 0) net
    HAVING count(*) > 0$sql$,
    (p_mapping).kb_id, (p_mapping).id, p_operation, values_call(p_mapping, p_old), values_call(p_mapping, p_new));

-- For the transition table of a statement, in notes of a size that an array can hold.
CREATE OR REPLACE FUNCTION statement_note_sql(p_mapping mapping) RETURNS text LANGUAGE sql STABLE
RETURN format($sql$
    ontomind_private.author_store_note(%s, %s,
        pg_catalog.array_agg(subject), pg_catalog.array_agg(object), pg_catalog.array_agg($1))
    FROM (SELECT given.*, row_number() OVER () / 10000 AS part FROM changed, %s given) numbered
    GROUP BY part$sql$,
    (p_mapping).kb_id, (p_mapping).id, values_call(p_mapping, 'changed'));

-- The table, or NULL if its columns have other names now. It claims to be immutable, so that it runs only when its
-- caller is planned. The plan then has the table as a constant, and so is made anew when the table is altered.
CREATE OR REPLACE FUNCTION author_unrenamed_table(p_view regclass, p_columns text[]) RETURNS regclass
LANGUAGE plpgsql IMMUTABLE SET search_path = pg_catalog, pg_temp AS $$
BEGIN
    IF NOT EXISTS (SELECT FROM pg_rewrite WHERE ev_class = p_view) THEN
        PERFORM ontomind_private.refuse_unseen_mapping();
    END IF;
    RETURN (SELECT min(d.refobjid)::regclass
            FROM pg_rewrite r JOIN pg_depend d ON d.classid = 'pg_rewrite'::regclass AND d.objid = r.oid
            WHERE r.ev_class = p_view AND d.refclassid = 'pg_class'::regclass AND d.refobjsubid <> 0
              AND ontomind_private.author_columns(p_view) = p_columns);
END
$$;

CREATE OR REPLACE FUNCTION note_body(p_mapping mapping) RETURNS text LANGUAGE sql STABLE
RETURN format($sql$
    DECLARE
        v_table regclass := ontomind_private.author_unrenamed_table(%3$L, %4$L);
        v_change integer := CASE TG_OP WHEN 'INSERT' THEN 1 ELSE -1 END;
        v_subjects text[];
        v_objects text[];
        v_done text;
    BEGIN
        IF TG_LEVEL = 'ROW' THEN
            IF TG_NARGS > 0 THEN
                v_done := %5$s;
            END IF;
            IF v_table IS NULL THEN
                PERFORM ontomind_private.author_note(%1$s, %2$s, TG_OP,
                    CASE TG_OP WHEN 'INSERT' THEN NEW ELSE OLD END, CASE TG_OP WHEN 'DELETE' THEN OLD ELSE NEW END);
            ELSE
                PERFORM %7$s;
            END IF;
            RETURN NULL;
        ELSIF %6$s THEN
            RETURN NULL;
        ELSIF v_table IS NOT NULL THEN
            SELECT pg_catalog.array_agg(subject), pg_catalog.array_agg(object) INTO v_subjects, v_objects
            FROM (SELECT given.* FROM changed, %8$s given LIMIT 100) few;
        END IF;
        IF pg_catalog.cardinality(v_subjects) < 100 THEN
            v_done := ontomind_private.author_store_note(%1$s, %2$s, v_subjects, v_objects,
                pg_catalog.array_fill(v_change, ARRAY[pg_catalog.cardinality(v_subjects)]));
        ELSIF v_subjects IS NOT NULL OR v_table IS NULL THEN
            EXECUTE ontomind_private.slow_note_sql(%1$s, %2$s, TG_LEVEL) USING v_change;
        END IF;
        RETURN NULL;
    END$sql$,
    (p_mapping).kb_id, (p_mapping).id, generated_name('rows', (p_mapping).id), mapped_columns(p_mapping),
    count_queued_sql(-1), is_noted_by_row_sql('TG_RELID'),
    row_note_sql(p_mapping, 'TG_OP', 'OLD', 'NEW'), values_call(p_mapping, 'changed'));

-- What is planned each time: for many rows, for columns that have been renamed, and for a mapping from format 1.
CREATE OR REPLACE FUNCTION slow_note_sql(p_kb bigint, p_mapping bigint, p_level text) RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_mapping ontomind_private.mapping;
BEGIN
    SELECT * INTO v_mapping FROM mapping_by_id(p_mapping) WHERE kb_id = p_kb;
    IF NOT FOUND THEN
        PERFORM refuse_unseen_mapping();
    END IF;
    RETURN 'SELECT ' || CASE p_level WHEN 'ROW' THEN row_note_sql(v_mapping, '$1', '($2)', '($3)')
                                     ELSE statement_note_sql(v_mapping) END;
END
$$;

-- The triggers of format 1 call it with these arguments.
CREATE OR REPLACE FUNCTION author_note(
    p_kb bigint, p_mapping bigint, p_operation text, p_old anyelement, p_new anyelement)
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE ontomind_private.slow_note_sql(p_kb, p_mapping, 'ROW') USING p_operation, p_old, p_new;
END
$$;
