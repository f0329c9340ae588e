-- The elements of the canonical model from which a match can start. See matching.sql.

-- The roles of one link that the variable must have; NULL if it has none, or a chain could stand in for it.
CREATE OR REPLACE FUNCTION needed_roles(p_kb kb, p_atoms jsonb[], p_variable text) RETURNS bigint[]
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (
        SELECT array_agg(CASE WHEN atom ->> 1 = p_variable THEN s.role ELSE -s.role END)
        FROM unnest(p_atoms) atom, atom_entities(p_kb, atom) e, sub_roles(e.id) s
        WHERE atom -> 2 IS NOT NULL AND p_variable = ANY (atom_terms(atom))
        GROUP BY atom
        HAVING NOT bool_or(is_composite(e.id))
        LIMIT 1);
END
$$;

CREATE OR REPLACE FUNCTION required_classes(p_kb kb, p_atoms jsonb[], p_variable text) RETURNS bigint[]
LANGUAGE sql STABLE
RETURN (p_kb).id || ARRAY(
    SELECT atom_class(p_kb, atom) FROM unnest(p_atoms) atom WHERE atom -> 2 IS NULL AND atom ->> 1 = p_variable);

-- The individuals that have the variable's classes and one of its links; and the values, if it is the object of a
-- data property. Where just one term may be unnamed, a link to a named one is no use: plain joins find those matches.
CREATE OR REPLACE FUNCTION starting_elements(p_kb kb, p_atoms jsonb[], p_variable text, p_named text[])
RETURNS SETOF bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_classes bigint[] := required_classes(p_kb, p_atoms, p_variable);
    v_roles bigint[] := CASE WHEN NOT has_echoes(p_kb) THEN needed_roles(p_kb, p_atoms, p_variable) END;
    v_needs_unnamed boolean := p_variable = ANY (p_named)
        AND (SELECT count(DISTINCT term) = 1 FROM unnest(p_atoms) atom, unnest(atom_terms(atom)) term
             WHERE term <> ALL (p_named));
BEGIN
    RETURN QUERY
    SELECT ARRAY[n.id]
    FROM (SELECT id, v_roles IS NULL OR EXISTS (SELECT FROM links_from(c.id) WHERE role = ANY (v_roles))
                     OR EXISTS (SELECT FROM rules_from(c.concepts, 'data_witness')
                                WHERE role = ANY (v_roles)) AS all_fit
          FROM contexts_with(v_classes) c OFFSET 0) c,
         LATERAL (SELECT id FROM nodes_in(c.id) WHERE c.all_fit OR NOT v_needs_unnamed OFFSET 0) n
    WHERE c.all_fit OR EXISTS (SELECT FROM edge WHERE role = ANY (v_roles) AND x = n.id)
    UNION ALL
    SELECT concepts FROM unnamed_elements(p_kb) WHERE p_variable <> ALL (p_named)
    UNION ALL
    SELECT DISTINCT ARRAY[link.y]
    FROM unnest(p_atoms) atom, atom_entities(p_kb, atom) e, sub_roles(e.id) s, edges_with(s.role) link
    WHERE atom ->> 2 = p_variable AND e.kind = 'data_property';
END
$$;
