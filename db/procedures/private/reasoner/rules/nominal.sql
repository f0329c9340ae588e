-- nominal:   A(x)   A ⊑ {a}
--            ──────────────
--                x = a
--
-- A named x is merged with a. An unnamed one learns what is known of a from copies, "{a} ⊑ B" for each B in the seed
-- of a; and a learns of it by tell.sql.

-- Forwards, for a named x. On deletion, the groups of these x are in doubt.
CREATE OR REPLACE FUNCTION nominal_from_shifts(p_shifts shift[]) RETURNS SETOF equality LANGUAGE sql STABLE AS $$
    SELECT node, r.target, r.id, NULL::bigint
    FROM unnest(p_shifts) s, rules_from(s.concepts, 'nominal') r, unnest(s.nodes) node
$$;

-- Forwards, for an unnamed x: the copies that these nodes lack.
CREATE OR REPLACE FUNCTION missing_nominal_copies(p_nodes bigint[]) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT new_rule('subclass', nominal.premise, concept, target => name.id)
    FROM (SELECT DISTINCT c.id FROM unnest(p_nodes) node, canonical_of(node) c) node, names_of(node.id) name,
         LATERAL (SELECT premise FROM rules_about(name.id, 'nominal') LIMIT 1) nominal, context_of(node.id) c,
         LATERAL (SELECT unnest(c.seed) EXCEPT SELECT head FROM rules_about(name.id, 'subclass')) missing (concept)
$$;

-- On deletion: the copies that a loss at these nodes puts in doubt.
CREATE OR REPLACE FUNCTION doubted_nominal_copies(p_nodes bigint[]) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT r.* FROM unnest(p_nodes) node, names_of(node) name, rules_about(name.id, 'subclass') r
$$;

-- In a proof.
CREATE OR REPLACE FUNCTION nominal_inference(p_rule rule, p_merge equality) RETURNS inference LANGUAGE sql IMMUTABLE
RETURN ROW('nominal', (p_rule).id, ARRAY[type_goal((p_rule).premise, (p_merge).x)])::inference;

CREATE OR REPLACE FUNCTION nominal_copy_inference(p_copy rule, p_goal goal) RETURNS inference LANGUAGE sql IMMUTABLE
RETURN ROW('individual', (p_copy).id, ARRAY[type_goal((p_copy).premise, (p_goal).x, (p_goal).trail),
                                            type_goal((p_copy).head, (p_copy).target)])::inference;
