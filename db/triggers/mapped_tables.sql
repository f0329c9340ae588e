-- Makes the facts follow a mapped table, reasoning once for each statement.
--
-- Other triggers note the values that come and go (see mappings/triggers.sql). One statement may set off several rounds
-- of statement triggers: an upsert, MERGE, a WITH that writes, a cascade. The reasoner runs when the last round has
-- closed, and the last changed row has been noted.
--
-- That state is kept in settings, which cost no write. A writer who forges them only puts the reasoning off until
-- the commit.

-- It has the writer's rights and search path, so it uses no operator and no name without its schema.
CREATE OR REPLACE FUNCTION before_mapped_statement() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    v_done pg_catalog.text;
BEGIN
    v_done := pg_catalog.set_config('ontomind_private.open', pg_catalog.concat(
        pg_catalog.current_setting('ontomind_private.open', true),
        '(', TG_ARGV[0], ' ', TG_RELID, ' ', TG_OP, TG_LEVEL, pg_catalog.pg_trigger_depth(), ')'), true);
    RETURN NULL;
END
$$;

-- For a TRUNCATE, or any write while the mapping is stopped.
CREATE OR REPLACE FUNCTION note_unusual_statement(p_mapping bigint, p_table oid) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_mapping mapping;
BEGIN
    SELECT * INTO v_mapping FROM mapping_by_id(p_mapping);
    IF NOT FOUND THEN
        -- Whoever empties all tables as a replica, ours too, is not stopped.
        PERFORM refuse_unseen_mapping() WHERE current_setting('session_replication_role') <> 'replica';
    ELSIF mapping_view(p_mapping) IS NULL THEN
        PERFORM warn_of_stopped(find_kb(name_of_kb(v_mapping.kb_id)), v_mapping);
    ELSIF p_table = ANY (statement_targets(v_mapping.relation)::oid[]) THEN
        PERFORM author_store_note(v_mapping.kb_id, p_mapping, NULL, NULL, NULL);
    END IF;
END
$$;

-- The one argument of both triggers is the id of the mapping.
CREATE OR REPLACE FUNCTION after_mapped_statement() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = ontomind_private, pg_temp AS $$
DECLARE
    -- A cascade opens its round one level deeper than it closes it.
    v_open text := set_config('ontomind_private.open', replace(replace(current_setting('ontomind_private.open', true),
        concat('(', TG_ARGV[0], ' ', TG_RELID, ' ', TG_OP, TG_LEVEL, pg_trigger_depth(), ')'), ''),
        concat('(', TG_ARGV[0], ' ', TG_RELID, ' ', TG_OP, TG_LEVEL, pg_trigger_depth() + 1, ')'), ''), true);
    v_batch integer;
    v_kb bigint;
    v_kbs bigint[];
    v_done text;
BEGIN
    IF TG_OP = 'TRUNCATE' OR to_regclass('ontomind_mapping.rows_' || TG_ARGV[0]) IS NULL THEN
        PERFORM note_unusual_statement(TG_ARGV[0]::bigint, TG_RELID);
    END IF;
    IF current_setting('ontomind_private.noted', true) <> ''
       AND concat(v_open, nullif(current_setting('ontomind_private.queued', true), '0')) = '' THEN
        v_batch := author_batch();
        v_kbs := string_to_array(btrim(current_setting('ontomind_private.noted')), '  ')::bigint[];
        v_done := set_config('ontomind_private.noted', '', true)
            || set_config('ontomind_private.batch', (v_batch + 1)::text, true);
        FOREACH v_kb IN ARRAY v_kbs LOOP
            v_done := settle_rows(v_kb, v_batch);
        END LOOP;
    END IF;
    RETURN NULL;
END
$$;
