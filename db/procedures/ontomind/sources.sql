-- The documents that have been loaded.

CREATE OR REPLACE FUNCTION ontomind.sources(kb text DEFAULT NULL) RETURNS TABLE (name text, axioms bigint, facts bigint)
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_ids bigint[] := ARRAY(SELECT id FROM source WHERE kb_id = v_kb.id);
BEGIN
    RETURN QUERY
    SELECT (SELECT s.name FROM source s WHERE s.id = item.source_id),
           count(DISTINCT item.axiom_id), count(*) FILTER (WHERE item.is_fact)
    FROM (SELECT unnest(v_ids) AS source_id, NULL::bigint AS axiom_id, false AS is_fact
          UNION ALL
          SELECT source_id, axiom_id, false FROM statements_from(v_kb, v_ids)
          UNION ALL
          SELECT source_id, NULL, true FROM assertions_from(v_kb, v_ids)) item
    GROUP BY item.source_id
    ORDER BY 1;
END
$$;
COMMENT ON FUNCTION ontomind.sources(text) IS
    'The documents that have been loaded, and how many axioms and facts each states.';

CREATE OR REPLACE PROCEDURE ontomind.unload(source text, kb text DEFAULT NULL) LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := lock_kb(kb);
    v_source ontomind_private.source := require_source(v_kb, unload.source);
    v_withdrawn pg_catalog.record;
    v_changes ontomind_private.row_change[];
BEGIN
    v_withdrawn := withdraw_from_sources(v_kb, ARRAY(SELECT a FROM assertions_from(v_kb, ARRAY[v_source.id]) a),
        ARRAY(SELECT place FROM statements_from(v_kb, ARRAY[v_source.id])));
    v_kb := reopen(v_kb);
    v_withdrawn.touches := settled(v_kb, v_withdrawn.touches);
    v_changes := publish(v_kb, v_withdrawn.touches);
    PERFORM drop_unused_values(v_kb, v_withdrawn.touches);
    PERFORM drop_unused_names(v_kb, v_withdrawn.mentioned);
    DELETE FROM ontomind_private.source WHERE id = v_source.id;
    PERFORM say(format('unloaded %s: withdrew %s and %s; %s left the tables',
        v_source.name, counted(v_withdrawn.axioms, 'axiom'),
        counted(v_withdrawn.facts, 'asserted fact'),
        counted((SELECT count(*) FROM unnest(v_changes) WHERE kind = 'deleted'), 'row')));
END
$$;
COMMENT ON PROCEDURE ontomind.unload(text, text) IS
    'Withdraws what only this source asserted, and the names that only it used.';
