-- Takes in the usual write, one new row, with as few statements and expressions as can be. A busy server has little of
-- any one session in its processor's cache, so each of them costs several times what it does in a loop.

-- It applies if each note is of another mapping, and has one pair of values that has no count and needs no lookup.
-- Otherwise it changes nothing, and returns false.
CREATE OR REPLACE FUNCTION take_in_new_row(p_kb_id bigint, p_notes note[]) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    v_kb kb;
    v_note note;
    v_seen bigint[];
    v_found record;
    v_iris text[];
    v_draft draft_fact;
    v_drafts draft_fact[];
    v_stored record;
    v_fact assertion;
    v_facts assertion[];
BEGIN
    SELECT (opened).* INTO v_kb FROM all_kbs() WHERE (opened).id = p_kb_id AND timing <> 'background';
    FOREACH v_note IN ARRAY p_notes LOOP
        IF NOT FOUND OR v_note.changes IS DISTINCT FROM '{1}' OR v_note.mapping_id = ANY (v_seen)
           OR cardinality(p_notes) > few()
           OR (v_note.noted_by <> current_user AND NOT may_note(v_note.noted_by, v_kb.name)) THEN
            RETURN false;
        END IF;
        v_seen := v_seen || v_note.mapping_id;
    END LOOP;
    v_kb := hold_found(v_kb, p_quietly => false, p_whole => false);

    FOREACH v_note IN ARRAY p_notes LOOP
        SELECT m AS mapping, digest, ARRAY(SELECT iri FROM namespace WHERE kb_id = p_kb_id) AS homes INTO v_found
        FROM mapping m, (SELECT cells_digest(v_note.subjects[1], v_note.objects[1])) d (digest)
        WHERE id = v_note.mapping_id AND kb_id + 0 = p_kb_id AND NOT is_lookup(m) AND NOT needs_lookup(m)
          AND NOT EXISTS (SELECT FROM counts_by_digest(v_note.mapping_id, d.digest));
        IF NOT FOUND THEN
            RETURN false;
        END IF;
        v_iris := v_iris
            || cell_iris(v_kb, v_found.homes, v_found.mapping, (v_found.mapping).subject_row, v_note.subjects)
            || CASE (v_found.mapping).kind WHEN 'object_property'
               THEN cell_iris(v_kb, v_found.homes, v_found.mapping, (v_found.mapping).object_row, v_note.objects) END;
        v_drafts := v_drafts || ROW(v_note.mapping_id, (v_found.mapping).predicate, (v_found.mapping).kind,
            v_found.digest, v_note.subjects[1], cardinality(v_iris),
            CASE (v_found.mapping).kind WHEN 'data_property' THEN (cell_literals(v_kb, v_found.mapping,
                ARRAY[ROW(v_note.mapping_id, v_found.digest, v_note.subjects[1], v_note.objects[1], 1)::row_tally]))[1]
            END)::draft_fact;
    END LOOP;

    v_stored := store_individuals(v_kb, v_iris, p_transient => true);
    FOREACH v_draft IN ARRAY v_drafts LOOP
        v_fact := ROW(v_draft.predicate, v_stored.ids[v_draft.last_iri - (v_draft.kind = 'object_property')::integer],
            CASE v_draft.kind WHEN 'object_property' THEN v_stored.ids[v_draft.last_iri]
                              WHEN 'data_property' THEN pin_literal(v_kb, v_draft.value) ELSE 0 END,
            mapping_source(v_draft.mapping_id));
        INSERT INTO mapped_fact
        VALUES (v_draft.mapping_id, v_draft.digest, v_fact.subject, v_fact.object, 1, v_draft.subject_text, NULL,
                own_share());
        v_facts := v_facts || v_fact;
    END LOOP;
    RETURN assert_facts(v_kb, v_facts, v_stored.created) IS NOT NULL;
END
$$;
