-- Finds equal individuals.

-- The canonical nodes that share a value of the role with x, x included.
CREATE OR REPLACE FUNCTION sharers(p_role bigint, p_x bigint) RETURNS TABLE (id bigint) LANGUAGE sql STABLE AS $$
    SELECT back.y FROM successors(p_role, p_x) e, equal_terms(e.y) t, successors(-p_role, t.id) back
$$;

CREATE OR REPLACE FUNCTION has_name(p_canonical bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM names_of(p_canonical) name, individual_by_id(name.id) i WHERE NOT is_blank(i.iri));
END
$$;

-- key:   A(x)   A(y)   x and y share a value of each of P1 … Pn   HasKey(A, P1 … Pn)
--        ───────────────────────────────────────────────────────────────────────────
--                                         x = y
-- One partner is enough: the merged node is looked at again.
CREATE OR REPLACE FUNCTION key_partner(p_rule rule, p_x bigint) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_rarest bigint := p_rule.body[1];
BEGIN
    IF cardinality(p_rule.body) > 1 THEN
        SELECT a_role INTO v_rarest
        FROM unnest(p_rule.body) a_role
        ORDER BY (SELECT count(*) FROM (SELECT FROM sharers(a_role, p_x) LIMIT 200) some_sharers)
        LIMIT 1;
    END IF;
    RETURN (
        SELECT other.id
        FROM sharers(v_rarest, p_x) other, context_of(other.id) c
        WHERE other.id <> p_x AND p_rule.premise = ANY (c.concepts) AND has_name(other.id) AND has_name(p_x)
          AND NOT EXISTS (
              SELECT FROM unnest(p_rule.body) a_role
              WHERE NOT EXISTS (
                  SELECT FROM successors(a_role, p_x) e, equal_terms(e.y) t, connections(a_role, other.id, t.id)))
        LIMIT 1);
END
$$;

-- at_most_one:   A(z)   R(z, x)   B(x)   R(z, y)   B(y)   A ⊑ ≤1 R.B         nominal:   A(x)   A ⊑ {y}
--                ───────────────────────────────────────────────────                    ──────────────
--                                      x = y                                                x = y
CREATE OR REPLACE FUNCTION equalities_from(p_kb kb, p_edges edge[], p_shifts shift[]) RETURNS equality[]
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        WITH constrained AS MATERIALIZED (
            SELECT t.x, t.constraint_rule, (t.constraint_rule).* FROM constraints_touched(p_kb, p_edges, p_shifts) t
            WHERE p_kb.kinds && '{at_most_one,key}'
        ), pair (x, y, rule_id, via) AS MATERIALIZED (
            SELECT value.ids[1], unnest(value.ids[2:]), c.id, c.x
            FROM constrained c, LATERAL (
                SELECT array_agg(DISTINCT e.y) AS ids
                FROM successors(c.role, c.x) e
                WHERE c.head = p_kb.id
                   OR EXISTS (SELECT FROM context_of(e.y) filler WHERE c.head = ANY (filler.concepts))) value
            WHERE c.kind = 'at_most_one'
            UNION ALL
            SELECT c.x, key_partner(c.constraint_rule, c.x), c.id, NULL
            FROM (SELECT DISTINCT ON (x, axiom_id) * FROM constrained WHERE kind = 'key') c
            UNION ALL
            SELECT node, r.target, r.id, NULL
            FROM unnest(p_shifts) s, rules_from(s.concepts, 'nominal') r, unnest(s.nodes) node
        )
        SELECT ROW(p.*)::equality FROM pair p WHERE p.x <> p.y);
END
$$;

CREATE OR REPLACE FUNCTION stated_equalities(p_nodes bigint[]) RETURNS equality[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT ROW(r.target, r.body[1], r.id, NULL)::equality
        FROM unnest(p_nodes) node, names_of(node) name, rules_about(name.id, 'same') r);
END
$$;
