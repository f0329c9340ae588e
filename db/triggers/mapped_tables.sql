-- Makes the facts follow a mapped table, reasoning once for each statement.
--
-- A row trigger notes the values that come and go (see mappings/note.sql). It, and not a transition table, is what
-- partitions inherit, and what can pass over an UPDATE of other columns. One statement may set off several rounds of
-- statement triggers: an upsert, MERGE, a WITH that writes, a cascade. The reasoner runs when the last round has
-- closed, and the last changed row has been noted.
--
-- That state is kept in settings, which cost no write. A writer who forges them only puts the reasoning off until
-- the commit.

-- Only the note of a role that could have made the mapping counts.
CREATE OR REPLACE FUNCTION settle_rows(p_kb_id bigint, p_batch integer) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_tallies row_tally[];
    v_noted_by name[];
    v_kb kb;
BEGIN
    WITH taken AS (
        DELETE FROM pending_row WHERE transaction = pg_current_xact_id() AND kb_id = p_kb_id AND batch >= p_batch
        RETURNING *
    )
    SELECT ARRAY(SELECT ROW(t.mapping_id, cells_digest(t.subject, t.object), t.subject, t.object, t.change)::row_tally
                 FROM (SELECT mapping_id, subject, object, sum(change) AS change FROM taken GROUP BY 1, 2, 3) t,
                      mapping_by_id(t.mapping_id) m
                 WHERE t.change <> 0 AND m.kb_id = p_kb_id),
           ARRAY(SELECT DISTINCT noted_by FROM taken)
    INTO v_tallies, v_noted_by;
    IF NOT has_any(v_tallies) THEN
        RETURN;
    END IF;

    v_kb := held_for(hold_kb(name_of_kb(p_kb_id), p_whole => false), cardinality(v_tallies));
    IF EXISTS (SELECT FROM unnest(v_noted_by) author WHERE NOT has_right(author, v_kb.name, 'ontology')) THEN
        PERFORM fail('not_allowed',
            format('the author of a mapping may no longer change the ontology of the knowledge base %s', v_kb.name),
            p_hint => 'ontomind.mappings shows the authors.');
    END IF;
    PERFORM apply_tallies(v_kb, v_tallies);
END
$$;

CREATE OR REPLACE FUNCTION mapping_for_trigger(p_mapping bigint, p_relation regclass) RETURNS mapping
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_mapping mapping;
BEGIN
    SELECT * INTO v_mapping FROM mapping_by_id(p_mapping);
    IF NOT FOUND THEN
        PERFORM refuse_if_emptied();
        RAISE 'could not serialize access: % was mapped after this transaction began', p_relation
            USING ERRCODE = '40001';
    END IF;
    RETURN v_mapping;
END
$$;

CREATE OR REPLACE FUNCTION round_mark(p_mapping bigint, p_relation oid, p_operation text, p_depth integer) RETURNS text
LANGUAGE sql IMMUTABLE
RETURN '(' || p_mapping::text || ' ' || p_relation::text || ' ' || p_operation || ' ' || p_depth::text || ')';

-- The one argument of these two is the id of the mapping.
CREATE OR REPLACE FUNCTION before_mapped_statement() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_mapping mapping := mapping_for_trigger(TG_ARGV[0]::bigint, TG_RELID);
    v_open text := statement_setting('open', v_mapping.kb_id);
BEGIN
    PERFORM set_config(v_open,
        concat(current_setting(v_open, true), round_mark(v_mapping.id, TG_RELID, TG_OP, pg_trigger_depth())), true);
    RETURN NULL;
END
$$;

-- Also runs after each row of a partition that was made after the mapping, and so has no statement triggers.
CREATE OR REPLACE FUNCTION after_mapped_statement() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_mapping mapping := mapping_for_trigger(TG_ARGV[0]::bigint, TG_RELID);
    v_kb bigint := v_mapping.kb_id;
    v_open text := coalesce(current_setting(statement_setting('open', v_kb), true), '');
BEGIN
    IF mapping_view(v_mapping.id) IS NULL THEN
        PERFORM warn_of_stopped(as_writer(find_kb(name_of_kb(v_kb))), v_mapping);
    ELSIF TG_OP = 'TRUNCATE' AND TG_RELID = ANY (statement_targets(v_mapping.relation)::oid[]) THEN
        PERFORM rescan(hold_kb(name_of_kb(v_kb)), ARRAY[v_mapping.id]);
    END IF;
    IF TG_LEVEL = 'STATEMENT' THEN
        -- A cascade opens its round one level deeper than it closes it.
        v_open := set_config(statement_setting('open', v_kb),
            replace(replace(v_open, round_mark(v_mapping.id, TG_RELID, TG_OP, pg_trigger_depth()), ''),
                    round_mark(v_mapping.id, TG_RELID, TG_OP, pg_trigger_depth() + 1), ''), true);
    END IF;
    IF v_open = '' AND coalesce(current_setting(statement_setting('queued', v_kb), true), '') IN ('', '0') THEN
        PERFORM set_config(statement_setting('checked', v_kb), '', true);
        IF current_setting(statement_setting('noted', v_kb), true) = 'on' THEN
            PERFORM set_config(statement_setting('noted', v_kb), '', true);
            PERFORM settle_rows(v_kb, close_batch(v_kb, 'rows'));
        END IF;
    END IF;
    RETURN NULL;
END
$$;
