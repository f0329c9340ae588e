-- The canonical model, unnamed individuals included, read off the nodes and their contexts.
--
-- An element is an array. A named individual or a literal is [id]. An unnamed one is the element that it belongs
-- to, followed by (role, filler, context); a value has its rule as the filler, and no context. A role of 0 says
-- "somewhere below, by a way that is not kept", so nothing leads back up from there.

CREATE OR REPLACE FUNCTION element_context(p_element bigint[]) RETURNS SETOF context LANGUAGE sql STABLE AS $$
    SELECT * FROM context_by_id(CASE cardinality(p_element)
        WHEN 1 THEN (SELECT context_id FROM node WHERE id = p_element[1])
        ELSE p_element[cardinality(p_element)] END)
$$;

-- The elements one link of the role, or of a sub-role, away. `descends` marks the step to an unnamed individual.
CREATE OR REPLACE FUNCTION neighbours(p_element bigint[], p_roles bigint[])
RETURNS TABLE (element bigint[], descends boolean) LANGUAGE sql STABLE AS $$
    SELECT ARRAY[e.y], false
    FROM equal_terms(p_element[1]) t, unnest(p_roles) a_role, edges_from(a_role, t.id) e
    WHERE cardinality(p_element) = 1
    UNION ALL
    SELECT CASE WHEN l.filler = itself() THEN p_element WHEN named.id IS NOT NULL THEN ARRAY[named.id]
                ELSE p_element || ARRAY[l.role, l.filler, l.witness_id] END, l.filler <> itself() AND named.id IS NULL
    FROM element_context(p_element) c, LATERAL (SELECT * FROM links_from(c.id) WHERE role = ANY (p_roles) OFFSET 0) l
    LEFT JOIN LATERAL (
        SELECT own.id
        FROM context_by_id(l.witness_id) w, rules_from(w.concepts, 'nominal') r, canonical_of(r.target) own
        LIMIT 1) named ON true
    UNION ALL
    SELECT trim_array(p_element, 3), false WHERE -p_element[cardinality(p_element) - 2] = ANY (p_roles)
    UNION ALL
    SELECT CASE r.kind WHEN 'value' THEN ARRAY[r.target] ELSE p_element || ARRAY[r.role, r.id, 0] END, false
    FROM element_context(p_element) c, LATERAL (
        SELECT * FROM rule
        WHERE premise = ANY (c.concepts) AND kind = ANY (kinds_that('needs_successor')) AND role = ANY (p_roles)
          AND filler IS NULL OFFSET 0) r
$$;

-- Where the role leads from each of the elements. p_tag keeps apart what different atoms find far below.
CREATE OR REPLACE FUNCTION role_steps(p_elements concept_set[], p_role bigint, p_tag integer)
RETURNS TABLE (origin bigint[], element bigint[]) LANGUAGE plpgsql STABLE SET work_mem = '4MB' AS $$
DECLARE
    v_roles bigint[] := ARRAY(SELECT role FROM sub_roles(p_role));
BEGIN
    RETURN QUERY SELECT e.concepts, n.element FROM unnest(p_elements) e, neighbours(e.concepts, v_roles) n;
    IF NOT is_composite(p_role) THEN
        RETURN;
    END IF;
    -- A chain may run on without end, so what it finds below is known only by its context.
    RETURN QUERY
    WITH RECURSIVE step AS MATERIALIZED (
        SELECT t.*, ARRAY(SELECT role FROM sub_roles(t.role)) AS roles
        FROM entity_by_id(abs(p_role)) e, path_template(p_role, live_roles(e.kb_id)) t
    ), walk (origin, element, state) AS (
        SELECT e.concepts, e.concepts, 'in' FROM unnest(p_elements) e
        UNION
        SELECT w.origin, onward.element, t.destination
        FROM walk w JOIN step t ON t.source = w.state, LATERAL (
            SELECT w.element WHERE t.role IS NULL
            UNION ALL
            SELECT CASE WHEN n.descends THEN ARRAY[0, 0, p_tag, n.element[cardinality(n.element)]] ELSE n.element END
            FROM neighbours(w.element, t.roles) n WHERE t.role IS NOT NULL) onward
    )
    SELECT w.origin, w.element FROM walk w WHERE w.state = 'out';
END
$$;

-- One element for each kind of unnamed individual that must exist.
CREATE OR REPLACE FUNCTION unnamed_elements(p_kb kb) RETURNS SETOF concept_set
LANGUAGE plpgsql STABLE SET work_mem = '4MB' AS $$
BEGIN
    RETURN QUERY
    WITH RECURSIVE needed (id) AS (
        SELECT id FROM context_by_root(p_kb.id)
        UNION
        SELECT l.witness_id FROM contexts_with(ARRAY[p_kb.id]) c, links_from(c.id) l
        WHERE EXISTS (SELECT FROM nodes_in(c.id))
        UNION
        SELECT l.witness_id FROM needed n, links_from(n.id) l
    )
    SELECT ARRAY[0, 0, 0, id] FROM needed;
END
$$;
