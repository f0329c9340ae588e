-- For the plan in changes/one_fact.sql: what a fact does to the nodes at its ends, and whether it stays there.

-- Whether a link of this role can set off more than the classes of its ends.
CREATE OR REPLACE FUNCTION has_link_rules(p_role bigint) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (
        SELECT FROM role_inclusion i, LATERAL (
            SELECT FROM rule WHERE role = i.super AND kind = ANY (kinds_that('joins_edges')) OFFSET 0) r
        WHERE i.sub = ANY (ARRAY[p_role, -p_role]));
END
$$;

-- Whether anything beyond the node can rest on its having these concepts.
-- p_new_role leads from it along a link to come.
CREATE OR REPLACE FUNCTION reaches_others(p_kb kb, p_node bigint, p_concepts bigint[], p_new_role bigint)
RETURNS boolean LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_rule record;
BEGIN
    FOR v_rule IN
        SELECT kind, role FROM all_rules_from(array_remove(p_concepts, p_kb.id))
        WHERE kind = ANY ('existential'::rule_kind || kinds_that('constrains'))
    LOOP
        IF v_rule.kind <> 'existential' OR EXISTS (SELECT FROM successors(-v_rule.role, p_node))
           OR is_sub_role(p_new_role, -v_rule.role)
        THEN
            RETURN true;
        END IF;
    END LOOP;
    IF 'at_most_one' = ANY (p_kb.kinds) THEN
        RETURN EXISTS (SELECT FROM rules_with_filler(array_remove(p_concepts, p_kb.id), 'at_most_one'));
    END IF;
    RETURN false;
END
$$;

CREATE OR REPLACE FUNCTION other_supports(p_kb kb, p_concept bigint, p_lost edge) RETURNS TABLE (firm boolean)
LANGUAGE sql STABLE AS $$
    SELECT firm FROM type_supports(p_kb, (p_lost).x, p_concept)
    WHERE NOT (asserted AND role = (p_lost).role AND other = (p_lost).y)
$$;

-- The node's given concepts with those that a link offers it, or without those that only that link gave it.
-- NULL if some other support of one may be part of a cycle.
CREATE OR REPLACE FUNCTION given_after(p_kb kb, p_node node, p_typings typing[], p_adding boolean, p_lost_edge edge)
RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_given bigint[] := p_node.given;
    v_typing typing;
    v_is_firm boolean;
BEGIN
    FOREACH v_typing IN ARRAY p_typings LOOP
        CONTINUE WHEN v_typing.node <> p_node.id OR (v_typing.concept = ANY (v_given)) = p_adding;
        IF p_adding THEN
            v_given := set_of(v_given || v_typing.concept);
            CONTINUE;
        END IF;
        -- A hub may have thousands of supports, and nearly always the first will do.
        SELECT firm INTO v_is_firm FROM other_supports(p_kb, v_typing.concept, p_lost_edge) LIMIT 1;
        IF NOT FOUND THEN
            v_given := array_remove(v_given, v_typing.concept);
        ELSIF NOT v_is_firm THEN
            IF NOT EXISTS (SELECT FROM other_supports(p_kb, v_typing.concept, p_lost_edge) WHERE firm) THEN
                RETURN NULL;
            END IF;
        END IF;
    END LOOP;
    RETURN v_given;
END
$$;

-- The node with its new context and flags; NULL if that is a clash, or concerns others.
CREATE OR REPLACE FUNCTION settled_node(p_kb kb, p_node node, p_adding boolean, p_new_role bigint) RETURNS node
LANGUAGE plpgsql AS $$
DECLARE
    v_after context := context_for(p_kb, set_of(p_kb.id || p_node.stated || p_node.given));
    v_before bigint[];
BEGIN
    SELECT concepts INTO v_before FROM context WHERE id = p_node.context_id;
    -- After a loss, a concept that stays may be held up only by a neighbour that rests on it.
    IF nothing() = ANY (v_after.concepts)
       OR reaches_others(p_kb, p_node.id, CASE WHEN p_adding THEN minus(v_after.concepts, v_before) ELSE v_before END,
                         p_new_role)
    THEN
        RETURN NULL;
    END IF;
    p_node.context_id := v_after.id;
    p_node.shown_stated := p_node.stated;
    p_node.shown_inferred := inferred_classes(p_kb, v_after, p_node.stated, p_node.given);
    RETURN p_node;
END
$$;
