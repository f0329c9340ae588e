-- Deletes an individual, with all that is asserted about it.

CREATE OR REPLACE PROCEDURE abox_del.delete_individual(i text, kb text DEFAULT NULL)
LANGUAGE plpgsql SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := share_kb(kb);
    v_iri pg_catalog.text := individual_iri(v_kb, i);
    v_id bigint := individual_id(v_kb.id, v_iri);
BEGIN
    SELECT id INTO v_id FROM individual WHERE id = v_id FOR UPDATE;
    IF v_id IS NULL THEN
        PERFORM say(format('there is no individual %s; nothing changed', clip(display_name(v_kb.base_iri, v_iri))));
    ELSE
        PERFORM ontomind_private.delete_individual(v_kb, v_id);
    END IF;
END
$$;
COMMENT ON PROCEDURE abox_del.delete_individual(text, text) IS
    'Deletes an individual, with all that is asserted about it. Refuses if an axiom about classes names it.';
