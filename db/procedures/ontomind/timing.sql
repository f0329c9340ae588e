-- For mapped rows that are not reasoned over at once. alter_kb sets the timing.

CREATE OR REPLACE PROCEDURE ontomind.catch_up(batch integer DEFAULT NULL, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb;
BEGIN
    PERFORM require_right(kb_name(kb), 'write');
    v_kb := find_kb(kb_name(kb));
    IF batch < 1 THEN
        PERFORM fail('bad_value', 'the batch must have at least one change');
    ELSIF pg_current_xact_id_if_assigned() IS NOT NULL THEN
        PERFORM settle_rows(v_kb.id, 0);
    END IF;
    PERFORM follow_queue(v_kb, batch);
END
$$;
COMMENT ON PROCEDURE ontomind.catch_up(integer, text) IS
    'Reasons over the mapped rows that wait: those of this transaction, and those in the queue of background timing. '
    'With batch, it takes only about so many changes from the queue.';

-- The join keeps anyone from writing through the view.
CREATE OR REPLACE VIEW ontomind.backlog WITH (security_barrier) AS
SELECT k.name AS kb, backlog_changes(k.name) AS changes, backlog_oldest(k.name) AS oldest
FROM knowledge_base k JOIN rule_summary s ON s.kb_id = k.id
WHERE is_readable(k.name);
COMMENT ON VIEW ontomind.backlog IS
    'For each knowledge base, how many facts wait in its queue to be added or withdrawn, and since when.';

CREATE OR REPLACE VIEW ontomind.set_aside AS SELECT * FROM listed_refusals() UNION ALL SELECT * FROM listed_left_out();
COMMENT ON VIEW ontomind.set_aside IS
    'What background reasoning or a lenient load has kept out, and why. A mapped row comes in once it fits.';
