-- subclass, conjunction:   A1(x) … An(x)   A1 ⊓ … ⊓ An ⊑ B
--                          ────────────────────────────────
--                                        B(x)
--
-- These stay within one context, so they serve classes, unnamed individuals and named ones alike.

CREATE OR REPLACE FUNCTION rule_body(p_rule rule) RETURNS bigint[] LANGUAGE sql IMMUTABLE
RETURN coalesce((p_rule).body, ARRAY[(p_rule).premise]);

-- Forwards. p_concepts is closed already, but for p_fresh.
CREATE OR REPLACE FUNCTION close_locally(p_concepts bigint[], p_fresh bigint[], p_without_rules bigint[] DEFAULT '{}')
RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    LOOP
        p_concepts := ARRAY(
            WITH RECURSIVE reached (concept) AS (
                SELECT unnest(p_fresh)
                UNION
                SELECT r.head
                FROM reached,
                     LATERAL (SELECT id, head FROM rule WHERE premise = concept AND kind = 'subclass' OFFSET 0) r
                WHERE r.head <> ALL (p_concepts) AND r.id <> ALL (p_without_rules)
            )
            SELECT concept FROM reached UNION SELECT unnest(p_concepts) ORDER BY 1);
        p_fresh := ARRAY(
            SELECT head FROM rules_from(p_concepts, 'conjunction')
            WHERE body <@ p_concepts AND head <> ALL (p_concepts) AND id <> ALL (p_without_rules));
        EXIT WHEN NOT has_any(p_fresh);
    END LOOP;
    RETURN p_concepts;
END
$$;

-- On deletion: the derivations within a context, given the rules that its concepts set off.
CREATE OR REPLACE FUNCTION subclass_derivations(p_context context, p_fired rule[])
RETURNS TABLE (premises bigint[], head bigint) LANGUAGE sql STABLE AS $$
    SELECT rule_body(r), r.head FROM unnest(p_fired) r
    WHERE r.kind = ANY (kinds_that('is_local')) AND rule_body(r) <@ (p_context).concepts
$$;

-- In a proof. A rule that copies a fact is explained by that fact.
CREATE OR REPLACE FUNCTION subclass_inferences(p_goal goal, p_context context) RETURNS SETOF inference
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_rule rule;
BEGIN
    FOR v_rule IN
        SELECT * FROM all_rules_from(p_context.concepts) r
        WHERE r.head = p_goal.p AND r.kind = ANY (kinds_that('is_local')) AND rule_body(r) <@ p_context.concepts
    LOOP
        IF v_rule.origin = 'context' THEN
            RETURN QUERY SELECT * FROM lifting_inferences(v_rule, p_goal);
        ELSIF v_rule.origin <> 'fact' THEN
            RETURN NEXT ROW(CASE v_rule.kind WHEN 'conjunction' THEN 'intersection' ELSE 'subclass' END, v_rule.id,
                            type_goals(rule_body(v_rule), p_goal.x, p_goal.trail))::inference;
        ELSIF v_rule.target IS NOT NULL THEN
            RETURN NEXT nominal_copy_inference(v_rule, p_goal);
        ELSE
            RETURN QUERY SELECT * FROM global_copy_inferences(v_rule);
        END IF;
    END LOOP;
END
$$;
