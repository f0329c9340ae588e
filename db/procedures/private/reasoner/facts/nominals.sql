-- Where axioms name individuals, or use the top property, contexts depend on facts. Such facts are copied into
-- rules: "the nominal {a} is a B" for each concept in the seed of a, and "everything is a B" for a global rule.

-- The concepts that axioms and news give to these canonical nodes.
CREATE OR REPLACE FUNCTION stated_about(p_kb kb, p_nodes bigint[]) RETURNS typing[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT ROW(node, r.head, false)::typing
        FROM unnest(p_nodes) node, names_of(node) name, LATERAL (SELECT * FROM rule WHERE target = name.id OFFSET 0) r
        WHERE r.kind = 'member'
           OR (r.kind = 'tell' AND 'nominal' = ANY (p_kb.kinds)
               AND EXISTS (SELECT FROM contexts_with(ARRAY[r.premise]) c, nodes_in(c.id))));
END
$$;

-- Adds the rules that are missing after these changes, with their consequences.
CREATE OR REPLACE FUNCTION inform_contexts(p_kb kb, p_touches touch[]) RETURNS touch[] LANGUAGE plpgsql AS $$
BEGIN
    IF NOT p_kb.kinds && '{nominal,global}' THEN
        RETURN '{}'::touch[];
    END IF;
    RETURN extend_rules(p_kb, ARRAY(SELECT r FROM finished_rules(p_kb.id, 'fact', ARRAY(
        SELECT new_rule('subclass', nominal.premise, concept, target => name.id)
        FROM (SELECT DISTINCT c.id FROM unnest(touched(p_touches, 'node')) node, canonical_of(node) c) node,
             names_of(node.id) name,
             LATERAL (SELECT premise FROM rules_about(name.id, 'nominal') LIMIT 1) nominal, context_of(node.id) c,
             LATERAL (SELECT unnest(c.seed) EXCEPT SELECT head FROM rules_about(name.id, 'subclass')) missing (concept)
        UNION ALL
        SELECT new_rule('subclass', p_kb.id, g.head, body => ARRAY[g.premise], other_axioms => ARRAY[g.axiom_id])
        FROM rules_of_kind(p_kb.id, 'global') g
        WHERE EXISTS (SELECT FROM contexts_with(ARRAY[g.premise]) c, nodes_in(c.id))
          AND NOT EXISTS (SELECT FROM rules_into(g.head, 'subclass') r
                          WHERE r.origin = 'fact' AND r.body = ARRAY[g.premise])
    )) r));
END
$$;

-- The copied facts that these losses put in doubt. Any change of rules puts the global ones in doubt.
CREATE OR REPLACE FUNCTION doubted_fact_rules(p_kb kb, p_touches touch[], p_rules_changed boolean) RETURNS rule[]
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT r
        FROM unnest(touched(p_touches, 'node')) node, names_of(node) name, rules_about(name.id, 'subclass') r
        UNION
        SELECT r
        FROM rule r
        WHERE 'global' = ANY (p_kb.kinds) AND r.kb_id = p_kb.id
          AND r.origin = 'fact' AND r.kind = 'subclass' AND r.body IS NOT NULL
          AND (p_rules_changed
               OR EXISTS (SELECT FROM unnest(p_touches) t WHERE t.kind = 'doubted' AND t.concepts && r.body)));
END
$$;
