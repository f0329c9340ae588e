-- Makes the facts follow a mapped table, reasoning once for each statement.
--
-- Other triggers note the values that come and go (see mappings/triggers.sql). These follow the rounds: see rounds.sql.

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
    v_done text;
BEGIN
    IF TG_OP = 'TRUNCATE' OR to_regclass('ontomind_mapping.rows_' || TG_ARGV[0]) IS NULL THEN
        PERFORM note_unusual_statement(TG_ARGV[0]::bigint, TG_RELID);
    END IF;
    v_done := close_round(concat('(', TG_ARGV[0], ' ', TG_RELID, ' ', TG_OP, TG_LEVEL));
    RETURN NULL;
END
$$;
