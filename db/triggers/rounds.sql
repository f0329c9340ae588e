-- Runs the reasoner once for a statement, whichever mapped tables and fact tables it writes.
--
-- One statement may set off several rounds of statement triggers: an upsert, MERGE, a WITH that writes, a cascade. The
-- reasoner runs when the last round has closed, and the last changed row has been noted.
--
-- That state is kept in settings, which cost no write: see mappings/note.sql. A writer who forges them only puts the
-- reasoning off until the commit.

CREATE OR REPLACE FUNCTION settle_written(p_kb_id bigint, p_note_batch integer) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER AS $$
BEGIN
    PERFORM settle_facts(p_kb_id, close_batch(p_kb_id), p_note_batch);
END
$$;

-- p_round is its entry among the open ones, up to the depth.
CREATE OR REPLACE FUNCTION close_round(p_round text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    -- A cascade opens its round one level deeper than it closes it.
    v_open text := set_config('ontomind_private.open', replace(replace(current_setting('ontomind_private.open', true),
        concat(p_round, pg_trigger_depth(), ')'), ''), concat(p_round, pg_trigger_depth() + 1, ')'), ''), true);
    v_batch integer;
    v_kb bigint;
    v_kbs bigint[];
    v_written bigint[];
    v_done text;
BEGIN
    IF current_setting('ontomind_private.noted', true) <> ''
       AND concat(v_open, nullif(current_setting('ontomind_private.queued', true), '0')) = '' THEN
        v_batch := author_batch();
        v_kbs := string_to_array(btrim(current_setting('ontomind_private.noted')), '  ')::bigint[];
        v_done := set_config('ontomind_private.noted', '', true)
            || set_config('ontomind_private.batch', (v_batch + 1)::text, true);
    END IF;
    -- Fact tables do not wait for an outer statement, whose trigger may go on to read them.
    IF current_setting('ontomind_private.written', true) <> ''
       AND strpos(v_open, concat('STATEMENT', pg_trigger_depth(), ')'))
           + strpos(v_open, concat('STATEMENT', pg_trigger_depth() + 1, ')')) = 0 THEN
        v_written := string_to_array(btrim(current_setting('ontomind_private.written')), '  ')::bigint[];
        v_done := set_config('ontomind_private.written', '', true);
        FOREACH v_kb IN ARRAY set_of(v_written) LOOP
            v_done := settle_written(v_kb, CASE WHEN v_kb = ANY (v_kbs) THEN v_batch END);
        END LOOP;
    END IF;
    IF v_kbs IS NOT NULL THEN
        FOREACH v_kb IN ARRAY v_kbs LOOP
            v_done := settle_rows(v_kb, v_batch);
        END LOOP;
    END IF;
END
$$;
