-- A bare word in a mapped row means the individual of that name in a loaded file, whichever came first. Where the row
-- did, and the file's individual is new, storage/individuals.sql renames the row's. This is for the rest: the
-- namespace came later than both.

-- Moves all facts from the row's individual to the file's, unless an axiom names it or a user has taken its id.
CREATE OR REPLACE FUNCTION merge_doubled_words(p_kb kb) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_homes text[] := ARRAY(SELECT iri FROM namespace WHERE kb_id = p_kb.id);
    v_pairs jsonb;
    v_old assertion[];
BEGIN
    IF NOT has_any(v_homes) OR NOT has_mappings(p_kb) THEN
        RETURN;
    END IF;
    SELECT jsonb_object_agg(i.id, other.id) INTO v_pairs
    FROM individual i, LATERAL (
        SELECT min(o.id) AS id
        FROM unnest((key_spellings(i.name, v_homes))[2:]) spelling, individual_by_iri(p_kb.id, spelling) o
        HAVING count(DISTINCT o.id) = 1) other
    WHERE i.kb_id = p_kb.id AND i.transient AND i.name <> i.iri
      AND CASE WHEN other.id > 0 THEN is_mapped_word(p_kb, i.id) END;
    IF v_pairs IS NULL THEN
        RETURN;
    END IF;

    v_old := ARRAY(
        SELECT DISTINCT a FROM jsonb_object_keys(v_pairs) id, unnest(facts_asserted_of(p_kb, id::bigint)) f,
                               assertions_of(f.predicate, f.subject, f.object) a);
    INSERT INTO mapped_fact
    SELECT DISTINCT mapping_id, digest, moved(v_pairs, subject), moved(v_pairs, object), row_count, subject_text,
           object_text, share
    FROM jsonb_object_keys(v_pairs) id, counts_about(p_kb, id::bigint)
    ON CONFLICT (digest, mapping_id, share) DO UPDATE SET subject = excluded.subject, object = excluded.object;
    PERFORM change_facts(p_kb, '{}',
        ARRAY(SELECT ROW(predicate, moved(v_pairs, subject), moved(v_pairs, object), source_id)::assertion
              FROM unnest(v_old)), '{}', v_old);
    PERFORM drop_transient_individuals(reopen(p_kb), ARRAY(SELECT jsonb_object_keys(v_pairs)::bigint));
END
$$;

CREATE OR REPLACE FUNCTION moved(p_pairs jsonb, p_id bigint) RETURNS bigint LANGUAGE sql IMMUTABLE
RETURN coalesce((p_pairs -> p_id::text)::bigint, p_id);
