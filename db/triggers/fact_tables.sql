-- Makes INSERT, DELETE and COPY on a class or property table reason as the procedures do.
--
-- Each row is noted before it is written, and let through only if it is certain to appear or to go. Otherwise
-- inserting an inferred fact would hit the primary key, and deleting one that still follows would cascade into
-- users' rows. The reasoner then runs once, at the end of the statement.

-- Returns whether this is the statement's first word on the fact.
CREATE OR REPLACE FUNCTION note_pending(p_kb bigint, p_fact fact, p_inserted boolean, p_lost_id bigint DEFAULT NULL)
RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO pending_fact (kb_id, batch, predicate, subject, object, inserted, lost_fact_id)
    VALUES (p_kb, open_batch(p_kb), p_fact.predicate, p_fact.subject, p_fact.object, p_inserted, p_lost_id)
    ON CONFLICT DO NOTHING;
    RETURN FOUND;
END
$$;

CREATE OR REPLACE FUNCTION require_individual(p_kb bigint, p_id bigint, p_column text) RETURNS bigint
LANGUAGE plpgsql AS $$
BEGIN
    PERFORM FROM individual WHERE id = required(p_id, p_column) AND kb_id + 0 = p_kb FOR KEY SHARE;
    IF NOT FOUND THEN
        PERFORM fail('unknown_name',
            format('%s is %s, which is not the id of an individual in this knowledge base', p_column, p_id),
            p_hint => 'ontomind.individual(name) returns the id for a name.');
    END IF;
    RETURN p_id;
END
$$;

CREATE OR REPLACE FUNCTION hold_for_row(p_kb_name text) RETURNS kb LANGUAGE plpgsql AS $$
DECLARE
    c_rows CONSTANT text := 'ontomind_private.direct_rows';
    v_rows bigint := coalesce(nullif(current_setting(c_rows, true), ''), '0')::bigint + 1;
BEGIN
    RETURN held_for(hold_kb(p_kb_name, p_whole => false), set_config(c_rows, v_rows::text, true)::bigint);
END
$$;

-- The one argument is the id of the class or property.
CREATE OR REPLACE FUNCTION before_fact_row() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_entity entity;
    v_row jsonb := to_jsonb(CASE WHEN TG_OP = 'INSERT' THEN NEW ELSE OLD END);
    v_fact fact;
    v_literal literal;
    v_goes boolean;
    v_kb kb;
BEGIN
    IF TG_OP = 'UPDATE' THEN
        PERFORM fail('not_supported',
            format('UPDATE is not supported on %I.%I: the reasoner keeps its rows and flags',
                   TG_TABLE_SCHEMA, TG_TABLE_NAME),
            p_hint => 'DELETE the old fact and INSERT the new one. To assert a fact that is only inferred, INSERT it.');
    END IF;
    SELECT * INTO v_entity FROM entity_by_id(TG_ARGV[0]::bigint);
    v_fact := ROW(v_entity.id, (v_row ->> subject_column(v_entity.kind))::bigint,
                  coalesce((v_row ->> object_column(v_entity.kind))::bigint, 0));
    v_kb := hold_for_row(TG_TABLE_SCHEMA);

    IF TG_OP = 'DELETE' THEN
        PERFORM lock_facts(v_kb, ARRAY[v_fact], '{}', '{}');
        v_goes := NOT OLD.inferred AND NOT EXISTS (SELECT FROM mappings_behind(v_fact));
        PERFORM note_pending(v_entity.kb_id, v_fact, false, CASE WHEN v_goes THEN OLD.fact_id END);
        RETURN CASE WHEN v_goes THEN OLD END;
    ELSIF NEW.asserted IS NOT TRUE OR NEW.inferred IS NOT FALSE THEN
        PERFORM fail('bad_value', 'an inserted fact is asserted, and only the reasoner decides whether it is inferred',
            p_hint => 'Leave out the columns asserted and inferred.');
    END IF;

    PERFORM require_individual(v_entity.kb_id, v_fact.subject, subject_column(v_entity.kind));
    IF v_entity.kind = 'object_property' THEN
        PERFORM require_individual(v_entity.kb_id, (v_row ->> 'range')::bigint, 'range');
    ELSIF v_entity.kind = 'data_property' THEN
        v_literal := valid_literal(v_row ->> 'range',
            chosen_datatype(v_kb, v_entity.id, v_row ->> 'datatype', v_row ->> 'lang', NULL),
            v_row ->> 'lang');
        v_fact.object := (store_literals(v_kb, ARRAY[v_literal]))[1];
        NEW := jsonb_populate_record(NEW, to_jsonb(v_literal)
            || jsonb_build_object('range', v_literal.lexical, 'value_id', v_fact.object,
                                  'value_key', v_literal.value_digest));
    END IF;
    PERFORM lock_facts(v_kb, '{}', ARRAY[v_fact], '{}');
    IF NOT note_pending(v_entity.kb_id, v_fact, true) OR holds(v_fact.predicate, v_fact.subject, v_fact.object) THEN
        RETURN NULL;
    END IF;
    NEW.fact_id := nextval('fact_id');
    RETURN NEW;
END
$$;

-- A forged mark is wiped, so that the other triggers fire.
CREATE OR REPLACE FUNCTION has_true_mark() RETURNS boolean LANGUAGE sql
RETURN CASE WHEN current_setting('ontomind_private.writing', true) IS DISTINCT FROM engine_mark(p_levels_up => 1)
                THEN false
            WHEN is_engine_running() OR pg_has_role(session_role(), current_user, 'USAGE') THEN true
            ELSE set_config('ontomind_private.writing', '', true) <> '' END;

CREATE OR REPLACE FUNCTION check_mark_for_row() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path = ontomind_private, pg_temp AS $$
DECLARE
    v_done boolean := has_true_mark();
BEGIN
    RETURN CASE TG_OP WHEN 'DELETE' THEN OLD ELSE NEW END;
END
$$;

CREATE OR REPLACE FUNCTION before_fact_statement() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
SET search_path = ontomind_private, pg_temp AS $$
BEGIN
    IF has_true_mark() THEN
        RETURN NULL;
    ELSIF TG_OP = 'TRUNCATE' THEN
        PERFORM fail('not_supported',
            format('TRUNCATE is not supported on %I.%I: some of its facts may follow from others',
                   TG_TABLE_SCHEMA, TG_TABLE_NAME),
            p_hint => 'DELETE ... WHERE asserted withdraws all that is asserted there.');
    ELSIF TG_NARGS = 0 THEN
        PERFORM fail('not_supported',
            format('%I.%I is shared, and cannot be written directly', TG_TABLE_SCHEMA, TG_TABLE_NAME),
            p_hint => 'Use abox_add and abox_del, or give the class or property its own table '
                      'with tbox_add.add_table.');
    END IF;
    PERFORM writable_table(find_kb(TG_TABLE_SCHEMA), NULL, TG_TABLE_NAME);
    PERFORM set_config('ontomind_private.open', concat(current_setting('ontomind_private.open', true),
        '(facts ', TG_RELID, ' ', TG_OP, TG_LEVEL, pg_trigger_depth(), ')'), true)
    WHERE TG_OP <> 'UPDATE';
    RETURN NULL;
END
$$;

-- A statement may delete a row and then insert what implies it again. The new row takes the old one's fact_id, but
-- what a user's trigger or foreign key made of the deletion cannot be undone.
CREATE OR REPLACE FUNCTION restore_fact_ids(p_kb kb, p_lost pending_fact[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_back record;
BEGIN
    FOR v_back IN
        SELECT e.id, e.kind, fact_table(p_kb, e.kind, e.table_name) AS relation, g.*
        FROM (SELECT predicate, array_agg(subject) AS subjects, array_agg(object) AS objects,
                     array_agg(lost_fact_id) AS fact_ids
              FROM unnest(p_lost) WHERE holds(predicate, subject, object) GROUP BY predicate) g,
             entity_by_id(g.predicate) e
    LOOP
        IF has_users_triggers(v_back.relation) THEN
            PERFORM fail('not_supported',
                format('one statement cannot both delete %s and insert what implies it',
                       clip(fact_text(p_kb, v_back.id, v_back.subjects[1], v_back.objects[1]), 500)),
                format('A foreign key or trigger on %s would see the row go.', v_back.relation),
                'INSERT first, and DELETE in a second statement.');
        END IF;
        PERFORM run_as_engine(p_kb, format($sql$
            UPDATE %s SET fact_id = lost.id
            FROM ROWS FROM (pg_catalog.unnest(%L::bigint[]), pg_catalog.unnest(%L::bigint[]),
                            pg_catalog.unnest(%L::bigint[])) lost (subject, object, id)
            WHERE %s = lost.subject AND %s = lost.object$sql$,
            v_back.relation, v_back.subjects, v_back.objects, v_back.fact_ids,
            subject_column(v_back.kind), coalesce(object_column(v_back.kind), '0')));
    END LOOP;
END
$$;

-- The notes of mapped tables from p_note_batch on are part of the same change.
CREATE OR REPLACE FUNCTION settle_facts(p_kb_id bigint, p_batch integer, p_note_batch integer DEFAULT NULL)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_notes note[] := CASE WHEN p_note_batch IS NOT NULL THEN taken_notes(p_kb_id, p_note_batch) END;
    v_kb kb;
    v_deleted fact[];
    v_added assertion[];
    v_lost pending_fact[];
    v_outcome record;
BEGIN
    WITH taken AS (
        DELETE FROM pending_fact WHERE transaction = pg_current_xact_id() AND kb_id = p_kb_id AND batch >= p_batch
        RETURNING *
    )
    SELECT array_agg(ROW(predicate, subject, object)::fact) FILTER (WHERE NOT inserted),
           array_agg(ROW(predicate, subject, object, direct_source())::assertion) FILTER (WHERE inserted),
           array_agg(ROW(taken.*)::pending_fact) FILTER (WHERE lost_fact_id IS NOT NULL)
    INTO v_deleted, v_added, v_lost
    FROM taken;
    IF has_any(v_deleted)
       AND EXISTS (SELECT * FROM unnest(v_deleted)
                   INTERSECT SELECT predicate, subject, object FROM unnest(v_added)) THEN
        PERFORM fail('not_supported', 'one statement cannot both insert and delete the same fact');
    END IF;

    IF v_notes IS NOT NULL AND take_in_notes(p_kb_id, v_notes, false, ROW(v_deleted, v_added)) THEN
        PERFORM restore_fact_ids(hold_kb(name_of_kb(p_kb_id), p_whole => false), v_lost) WHERE has_any(v_lost);
    ELSIF has_any(v_deleted) OR has_any(v_added) THEN
        v_kb := hold_kb(name_of_kb(p_kb_id), p_whole => false);
        v_kb.written_directly := true;
        v_outcome := change_facts(v_kb, v_deleted, v_added, '{}');
        IF has_any(v_lost) AND has_any(v_added) THEN
            PERFORM restore_fact_ids(v_kb, v_lost);
        END IF;
        IF v_outcome.added < cardinality(v_added) AND NOT is_discreet(v_kb) THEN
            PERFORM say_unchanged(cardinality(v_added) - v_outcome.added, cardinality(v_added),
                fact_text(v_kb, v_added[1].predicate, v_added[1].subject, v_added[1].object), 'is already asserted');
        END IF;
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION after_fact_statement() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb kb := find_kb(TG_TABLE_SCHEMA);
BEGIN
    PERFORM writable_table(v_kb, NULL, TG_TABLE_NAME), set_config('ontomind_private.direct_rows', '0', true);
    PERFORM set_config('ontomind_private.written',
                       concat(current_setting('ontomind_private.written', true), ' ', v_kb.id, ' '), true);
    PERFORM close_round(concat('(facts ', TG_RELID, ' ', TG_OP, TG_LEVEL));
    RETURN NULL;
END
$$;
