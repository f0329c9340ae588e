-- at_most_one:   A(z)   R(z, x)   B(x)   R(z, y)   B(y)   A ⊑ ≤1 R.B
--                ───────────────────────────────────────────────────
--                                      x = y
--
-- For named x and y. normalise/single_values.sql compiles what it means for a witness.

-- Forwards, from B(x): each z that the rule may now constrain. From A(z) and R(z, x), it is found as any constraint is.
CREATE OR REPLACE FUNCTION at_most_one_from_fillers(p_kb kb, p_shifts shift[])
RETURNS TABLE (z bigint, rule_id bigint) LANGUAGE sql STABLE AS $$
    SELECT e.y, r.id
    FROM unnest(p_shifts) s, rules_with_filler(array_remove(s.concepts, (p_kb).id), 'at_most_one') r,
         LATERAL (SELECT e.y FROM unnest(s.nodes) node, successors(-r.role, node) e OFFSET 0) e
$$;

CREATE OR REPLACE FUNCTION at_most_one_equalities(p_kb kb, p_rule rule, p_z bigint) RETURNS SETOF equality
LANGUAGE sql STABLE AS $$
    SELECT ids[1], unnest(ids[2:]), (p_rule).id, p_z
    FROM (SELECT array_agg(DISTINCT e.y) AS ids
          FROM successors((p_rule).role, p_z) e
          WHERE (p_rule).filler = (p_kb).id
             OR EXISTS (SELECT FROM context_of(e.y) c WHERE (p_rule).filler = ANY (c.concepts))) fillers
$$;

-- On deletion: the nodes whose equalities may rest on the rule's holding for z.
CREATE OR REPLACE FUNCTION at_most_one_suspects(p_rule rule, p_z bigint) RETURNS TABLE (node bigint)
LANGUAGE sql STABLE AS $$
    SELECT y FROM successors((p_rule).role, p_z)
$$;

-- In a proof.
CREATE OR REPLACE FUNCTION at_most_one_inference(p_rule rule, p_merge equality) RETURNS inference
LANGUAGE sql IMMUTABLE
RETURN ROW('at most one', (p_rule).id, ARRAY[
    type_goal((p_rule).premise, (p_merge).via),
    link_goal((p_rule).role, (p_merge).via, (p_merge).x), type_goal((p_rule).filler, (p_merge).x),
    link_goal((p_rule).role, (p_merge).via, (p_merge).y), type_goal((p_rule).filler, (p_merge).y)])::inference;
