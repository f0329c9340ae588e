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
    v_open pg_catalog.text;
BEGIN
    v_open := pg_catalog.set_config('ontomind_private.open', pg_catalog.concat(
        pg_catalog.current_setting('ontomind_private.open', true),
        '(', TG_ARGV[0], ' ', TG_RELID, ' ', TG_OP, ' ', pg_catalog.pg_trigger_depth(), ')'), true);
    RETURN NULL;
END
$$;

CREATE OR REPLACE FUNCTION note_truncation(p_mapping bigint, p_table oid) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_mapping mapping;
BEGIN
    SELECT * INTO v_mapping FROM mapping_by_id(p_mapping);
    IF NOT FOUND THEN
        PERFORM refuse_unseen_mapping();
    ELSIF p_table = ANY (statement_targets(v_mapping.relation)::oid[]) THEN
        PERFORM author_store_note(v_mapping.kb_id, p_mapping, NULL, NULL, NULL);
    END IF;
END
$$;

-- The one argument of both triggers is the id of the mapping.
CREATE OR REPLACE FUNCTION after_mapped_statement() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_mapping bigint := TG_ARGV[0];
    v_open text := coalesce(current_setting('ontomind_private.open', true), '');
    v_round text := concat('(', v_mapping, ' ', TG_RELID, ' ', TG_OP, ' ');
    v_kbs bigint[];
    v_kb bigint;
BEGIN
    IF mapping_view(v_mapping) IS NULL THEN
        PERFORM warn_of_stopped(as_writer(find_kb(name_of_kb(m.kb_id))), m) FROM mapping_by_id(v_mapping) m;
    ELSIF TG_OP = 'TRUNCATE' THEN
        PERFORM note_truncation(v_mapping, TG_RELID);
    END IF;
    IF TG_LEVEL = 'STATEMENT' THEN
        -- A cascade opens its round one level deeper than it closes it.
        v_open := set_config('ontomind_private.open', replace(replace(v_open,
            concat(v_round, pg_trigger_depth(), ')'), ''), concat(v_round, pg_trigger_depth() + 1, ')'), ''), true);
    END IF;
    IF v_open = '' AND current_setting('ontomind_private.noted', true) <> ''
       AND coalesce(current_setting('ontomind_private.queued', true), '') IN ('', '0') THEN
        v_kbs := string_to_array(current_setting('ontomind_private.noted'), ' ');
        v_open := set_config('ontomind_private.noted', '', true);
        FOREACH v_kb IN ARRAY v_kbs LOOP
            PERFORM settle_rows(v_kb, close_batch(v_kb, 'rows'));
        END LOOP;
    END IF;
    RETURN NULL;
END
$$;
