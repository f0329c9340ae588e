-- global:   A(y), for some y   ∃topObjectProperty.A ⊑ B
--           ───────────────────────────────────────────
--                        B(x), for every x
--
-- A is passed up from witness to parent. Once a named individual has it, the copy "⊤ ⊑ B" is added.
-- Its filler is A.

-- Forwards.
CREATE OR REPLACE FUNCTION missing_global_copies(p_kb kb) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT new_rule('subclass', (p_kb).id, g.head, filler => g.premise, other_axioms => g.axiom_id || g.other_axioms)
    FROM stated_or_compiled((p_kb).id, 'global') g
    WHERE EXISTS (SELECT FROM contexts_with(ARRAY[g.premise]) c, nodes_in(c.id))
      AND NOT EXISTS (SELECT FROM rules_into(g.head, 'subclass') r WHERE r.origin = 'fact' AND r.filler = g.premise)
$$;

-- On deletion: the copies that these losses put in doubt. Any change of rules puts them all in doubt.
CREATE OR REPLACE FUNCTION doubted_global_copies(p_kb kb, p_touches touch[], p_rules_changed boolean)
RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT r.* FROM rule r
    WHERE 'global' = ANY ((p_kb).kinds) AND r.kb_id = (p_kb).id
      AND r.origin = 'fact' AND r.kind = 'subclass' AND r.target IS NULL
      AND (p_rules_changed
           OR EXISTS (SELECT FROM unnest(p_touches) t WHERE t.kind = 'doubted' AND r.filler = ANY (t.concepts)))
$$;

-- In a proof.
CREATE OR REPLACE FUNCTION global_copy_inferences(p_copy rule) RETURNS SETOF inference LANGUAGE sql STABLE AS $$
    SELECT 'existential', (p_copy).id, ARRAY[type_goal((p_copy).filler, n.id)]
    FROM contexts_with(ARRAY[(p_copy).filler]) c, nodes_in(c.id) n
$$;
