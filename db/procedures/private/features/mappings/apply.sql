-- From changed counts of rows to changes of facts.

-- Each pair of values may come once. Returns how many facts were asserted, and how many withdrawn.
-- p_direct is what the same statement has written to the fact tables.
CREATE OR REPLACE FUNCTION apply_tallies(
    p_kb kb, p_tallies row_tally[], p_retracted assertion[] DEFAULT NULL, p_direct direct_change DEFAULT NULL,
    OUT added integer, OUT deleted integer)
LANGUAGE plpgsql AS $$
DECLARE
    v_lookups bigint[];
    v_stale mapped_fact[];
    v_fresh row_tally[];
    v_new record;
    v_outcome record;
    v_added assertion[];
    v_newcomers bigint[];
BEGIN
    v_lookups := ARRAY(SELECT id FROM mapping m WHERE kb_id = p_kb.id AND is_lookup(m));
    IF has_any(v_lookups) AND EXISTS (SELECT FROM unnest(p_tallies) WHERE mapping_id = ANY (v_lookups)) THEN
        IF EXISTS (SELECT FROM unnest(p_tallies) WHERE mapping_id = ANY (v_lookups) AND change < 0)
           OR EXISTS (SELECT FROM counts_of(0, 0) f, mapping_by_id(f.mapping_id) m WHERE m.kb_id = p_kb.id) THEN
            p_kb := hold_kb(p_kb.name);
        END IF;
        v_stale := recount_lookups(p_kb, ARRAY(SELECT t FROM unnest(p_tallies) t WHERE mapping_id = ANY (v_lookups)));
        p_retracted := p_retracted || drop_counts(v_stale);
        p_tallies := ARRAY(
            SELECT ROW(mapping_id, digest, min(subject), min(object), sum(change))::row_tally
            FROM (SELECT * FROM unnest(p_tallies) WHERE mapping_id <> ALL (v_lookups)
                  UNION ALL
                  SELECT mapping_id, digest, subject_text, object_text, row_count FROM unnest(v_stale)) t
            GROUP BY mapping_id, digest);
    END IF;

    v_fresh := count_more(p_tallies);
    IF coalesce(cardinality(v_fresh), 0) < cardinality(p_tallies) THEN
        p_retracted := p_retracted || count_fewer(p_tallies);
    END IF;
    IF has_any(v_fresh) THEN
        v_new := count_new_cells(p_kb, v_fresh);
        v_added := v_new.assertions;
        v_newcomers := v_new.newcomers;
    END IF;
    IF has_any(p_direct.deleted) OR has_any(p_direct.added) THEN
        p_kb.written_directly := true;
    ELSIF NOT has_any(p_retracted) THEN
        added := assert_facts(p_kb, v_added, v_newcomers);
        deleted := 0;
        RETURN;
    END IF;
    v_outcome := change_facts(p_kb, p_direct.deleted || '{}'::fact[], v_added || p_direct.added, v_newcomers,
                              p_retracted);
    added := v_outcome.added;
    deleted := v_outcome.deleted;
    PERFORM drop_transient_individuals(reopen(p_kb),
        ARRAY(SELECT unnest(ARRAY[subject, object]) FROM unnest(p_retracted)));
END
$$;

-- Those that only mapped rows have named, and that nothing is asserted of. p_ids are sorted.
CREATE OR REPLACE FUNCTION unused_individuals(p_kb kb, p_ids bigint[]) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_unused bigint[] := ARRAY(
        SELECT i.id FROM unnest(p_ids) candidate, individual_by_id(candidate) i, node_by_id(i.id) n
        WHERE CASE WHEN i.transient AND n.stated = '{}' AND n.canonical_id IS NULL
                   THEN NOT EXISTS (SELECT FROM axioms_mentioning(i.id)) END);
BEGIN
    IF NOT has_any(v_unused) THEN
        RETURN v_unused;
    END IF;
    RETURN minus(v_unused, ARRAY(
        SELECT id
        FROM (SELECT a_role FROM unnest(roles_of(p_kb.id)) a_role
              WHERE EXISTS (SELECT FROM edge
                            WHERE role = a_role AND x BETWEEN v_unused[1] AND v_unused[cardinality(v_unused)] OFFSET 0)
              OFFSET 0) used, unnest(v_unused) id
        WHERE EXISTS (SELECT FROM edges_from(used.a_role, id) WHERE asserted)));
END
$$;

-- The name in a deleted business row must not linger in the knowledge base.
CREATE OR REPLACE FUNCTION drop_transient_individuals(p_kb kb, p_ids bigint[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_unused bigint[] := unused_individuals(p_kb, set_of(p_ids || take_loose_ends(p_kb, p_is_literal => false)));
    v_free bigint[];
BEGIN
    IF has_any(v_unused) AND NOT p_kb.is_whole THEN
        v_free := ARRAY(SELECT id FROM individual WHERE id = ANY (v_unused) ORDER BY id FOR UPDATE SKIP LOCKED);
        INSERT INTO loose_end SELECT p_kb.id, false, unnest(minus(v_unused, v_free));
        PERFORM lock_nodes(p_kb, '{}', v_free);
        v_unused := unused_individuals(p_kb, v_free);
    END IF;
    PERFORM drop_individuals(p_kb, v_unused);
END
$$;
