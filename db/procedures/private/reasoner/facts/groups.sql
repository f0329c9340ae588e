-- Checks groups of equal individuals, and takes apart those whose equalities are in doubt.

-- Refuses a group that is too large, or that holds individuals known to be different.
CREATE OR REPLACE FUNCTION check_groups(p_kb kb, p_canonicals bigint[], p_pending typing[] DEFAULT '{}') RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    v_fault record;
BEGIN
    SELECT * INTO v_fault FROM group_faults(p_kb, p_canonicals) WHERE too_many OR NOT p_kb.loading LIMIT 1;
    IF FOUND THEN
        -- The proof needs the merged nodes to have all their concepts.
        PERFORM grow_nodes(p_kb, p_pending);
        PERFORM refuse_equality(p_kb, v_fault.pair[1], v_fault.pair[2], v_fault.axiom_id, v_fault.too_many);
    END IF;
END
$$;

-- Each fault comes with two names that show it. axiom_id says that they differ; it is NULL if unique names do.
CREATE OR REPLACE FUNCTION group_faults(p_kb kb, p_canonicals bigint[])
RETURNS TABLE (pair bigint[], axiom_id bigint, too_many boolean) LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT fault.*
    FROM unnest(p_canonicals) canonical, LATERAL (
        SELECT (array_agg(m.id ORDER BY m.id))[:2] AS pair, NULL::bigint AS axiom_id, false AS too_many
        FROM group_members(canonical) m, individual_by_id(m.id) i
        WHERE p_kb.unique_names AND NOT is_blank(i.iri)
        HAVING count(*) > 1
        UNION ALL
        SELECT *, false FROM different_members(p_kb, canonical)
        UNION ALL
        SELECT ARRAY[newest, (SELECT y FROM equals_next_to(newest) LIMIT 1)], NULL, true
        FROM (SELECT max(id) AS newest FROM group_members(canonical) HAVING count(*) > max_equals()) large
    ) fault;
END
$$;

CREATE OR REPLACE FUNCTION equals_next_to(p_id bigint) RETURNS TABLE (y bigint) LANGUAGE sql STABLE AS $$
    SELECT y FROM equality WHERE x = p_id UNION ALL SELECT x FROM equality WHERE y = p_id OFFSET 0
$$;

-- Returns the former members.
CREATE OR REPLACE FUNCTION split_groups(p_canonicals bigint[]) RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    v_members bigint[] := ARRAY(SELECT m.id FROM unnest(p_canonicals) canonical, group_members(canonical) m);
BEGIN
    UPDATE node SET canonical_id = NULL WHERE id = ANY (v_members);
    DELETE FROM equality WHERE x = ANY (v_members);
    RETURN v_members;
END
$$;
