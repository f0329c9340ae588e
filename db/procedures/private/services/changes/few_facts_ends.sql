-- For the plan in changes/few_facts.sql: what a link does at its ends, and whether that stays there.

-- p_far is the node at y, or NULL for a literal. Returns NULL if the link can be joined with others.
CREATE OR REPLACE FUNCTION link_end(p_kb kb, p_edge edge, p_far node, p_comes boolean) RETURNS link_end
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_end link_end := ROW(p_edge.role, p_edge.x, p_edge.y, p_edge.asserted, p_comes, '{}', '{}', false);
    v_concepts bigint[] := ARRAY[p_kb.id];
    v_rule record;
BEGIN
    IF has_rules_that(p_kb, 'joins_edges') THEN
        FOR v_rule IN
            SELECT r.* FROM super_roles(p_edge.role) s,
            LATERAL (SELECT kind, role FROM rule
                     WHERE role = s.role AND kind = ANY (kinds_that('joins_edges')) OFFSET 0) r
        LOOP
            IF v_rule.kind = ANY (kinds_that('is_maximum')) THEN
                v_end.maximums := v_end.maximums || v_rule.role;
            ELSIF v_rule.kind = ANY (kinds_that('reads_a_clause_atom')) THEN
                v_end.is_read := true;
            ELSE
                RETURN NULL;
            END IF;
        END LOOP;
    END IF;
    IF p_far.context_id IS NOT NULL AND has_any(p_kb.qualified_roles) THEN
        SELECT concepts INTO v_concepts FROM context WHERE id = p_far.context_id;
    END IF;
    v_end.heads := ARRAY(SELECT head FROM fired_existentials(p_kb, p_edge.role, v_concepts));
    IF p_far.id IS NULL AND 'data_test' = ANY (p_kb.kinds) THEN
        v_end.heads := v_end.heads || ARRAY(SELECT head FROM fired_data_tests(p_edge.role, p_edge.y));
    END IF;
    RETURN v_end;
END
$$;

CREATE OR REPLACE FUNCTION lost_links(p_ends link_end[], p_x bigint)
RETURNS TABLE (role bigint, y bigint, asserted boolean) LANGUAGE sql IMMUTABLE AS $$
    SELECT role, y, asserted FROM unnest(p_ends) WHERE x = p_x AND NOT comes
$$;

-- Whether a maximum has any other link to count than this new one.
CREATE OR REPLACE FUNCTION has_rival(p_end link_end, p_ends link_end[]) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (
        SELECT FROM unnest(p_end.maximums) maximum, successors(maximum, p_end.x) e
        WHERE (e.role, e.y, e.asserted) NOT IN (SELECT * FROM lost_links(p_ends, p_end.x))
        UNION ALL
        SELECT FROM unnest(p_ends) e WHERE e.comes AND e.x = p_end.x AND e.maximums && p_end.maximums AND e <> p_end);
END
$$;

-- The concepts of a lost link that its node is sure to keep, with no exclusive lock: see pin_domain. So is what a new
-- value gives it.
CREATE OR REPLACE FUNCTION kept_heads(p_kb kb, p_end link_end, p_ends link_end[], p_nodes bigint[]) RETURNS bigint[]
LANGUAGE plpgsql AS $$
DECLARE
    v_kept bigint[] := '{}'::bigint[];
    v_other link_end;
    v_head bigint;
BEGIN
    FOREACH v_other IN ARRAY p_ends LOOP
        CONTINUE WHEN v_other.x <> p_end.x OR v_other = p_end;
        IF v_other.comes AND v_other.y <> ALL (p_nodes) THEN
            v_kept := v_kept || v_other.heads;
        ELSIF NOT v_other.comes AND v_other.heads && p_end.heads THEN
            RETURN v_kept;
        END IF;
    END LOOP;
    IF NOT p_kb.is_whole AND NOT p_end.heads <@ v_kept THEN
        -- Or two writers could each pin the link that the other is about to delete.
        PERFORM FROM edge WHERE role = p_end.role AND x = p_end.x AND y = p_end.y FOR UPDATE;
        FOREACH v_head IN ARRAY p_end.heads LOOP
            CONTINUE WHEN NOT pin_domain(p_kb, p_end.x, v_head, ROW(p_end.role, p_end.x, p_end.y, p_end.asserted));
            v_kept := v_kept || v_head;
        END LOOP;
    END IF;
    RETURN v_kept;
END
$$;

CREATE OR REPLACE FUNCTION other_supports(p_kb kb, p_x bigint, p_concept bigint, p_ends link_end[])
RETURNS TABLE (firm boolean) LANGUAGE sql STABLE AS $$
    SELECT firm FROM type_supports(p_kb, p_x, p_concept) s
    WHERE ((s.role, s.other, s.asserted) IN (SELECT * FROM lost_links(p_ends, p_x))) IS NOT TRUE
$$;

-- The node's given concepts without those that only its lost links gave it. NULL if some other support of one may be
-- part of a cycle.
CREATE OR REPLACE FUNCTION given_without(p_kb kb, p_node node, p_heads bigint[], p_ends link_end[]) RETURNS bigint[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_head bigint;
    v_is_firm boolean;
BEGIN
    FOREACH v_head IN ARRAY p_heads LOOP
        IF has_clauses(p_kb) THEN
            IF EXISTS (SELECT FROM conclusions_of(p_kb, v_head)) THEN
                RETURN NULL;
            END IF;
        END IF;
        -- A hub may have thousands of supports, and nearly always the first will do.
        SELECT firm INTO v_is_firm FROM existential_supports(p_kb, p_node.id, v_head) s
        WHERE (s.role, s.other, s.asserted) NOT IN (SELECT * FROM lost_links(p_ends, p_node.id)) LIMIT 1;
        IF NOT FOUND AND has_rules_that(p_kb, 'is_rare_support') THEN
            SELECT firm INTO v_is_firm FROM other_supports(p_kb, p_node.id, v_head, p_ends) LIMIT 1;
        END IF;
        IF NOT FOUND THEN
            p_node.given := array_remove(p_node.given, v_head);
        ELSIF NOT v_is_firm THEN
            IF NOT EXISTS (SELECT FROM other_supports(p_kb, p_node.id, v_head, p_ends) WHERE firm) THEN
                RETURN NULL;
            END IF;
        END IF;
    END LOOP;
    RETURN p_node.given;
END
$$;

-- What these concepts of a node give to others along the new links. NULL if anything else may rest on them.
CREATE OR REPLACE FUNCTION passed_on(p_kb kb, p_node node, p_concepts bigint[], p_ends link_end[]) RETURNS typing[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_typings typing[] := '{}'::typing[];
    v_rule record;
    v_end link_end;
BEGIN
    p_concepts := array_remove(p_concepts, p_kb.id);
    FOR v_rule IN
        SELECT kind, role, head FROM all_rules_from(p_concepts)
        WHERE kind = ANY ('existential'::rule_kind || kinds_that('constrains'))
    LOOP
        IF v_rule.kind <> 'existential' THEN
            RETURN NULL;
        ELSIF p_node.context_id IS NOT NULL THEN
            IF EXISTS (SELECT FROM successors(-v_rule.role, p_node.id)) THEN
                RETURN NULL;
            END IF;
        END IF;
        FOREACH v_end IN ARRAY p_ends LOOP
            CONTINUE WHEN v_end.x <> p_node.id OR NOT v_end.comes OR NOT is_sub_role(v_end.role, -v_rule.role);
            v_typings := v_typings || ROW(v_end.y, v_rule.head, false)::typing;
        END LOOP;
    END LOOP;
    IF 'at_most_one' = ANY (p_kb.kinds) THEN
        IF EXISTS (SELECT FROM rules_with_filler(p_concepts, 'at_most_one')) THEN
            RETURN NULL;
        END IF;
    END IF;
    RETURN v_typings;
END
$$;

-- NULL if the row stays as it is.
CREATE OR REPLACE FUNCTION row_step(p_before fact_row, p_after fact_row) RETURNS row_change
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN CASE WHEN p_before <> p_after THEN ROW(
        CASE WHEN NOT (p_before.asserted OR p_before.inferred) THEN 'inserted'::row_change_kind
             WHEN p_after.asserted OR p_after.inferred THEN 'updated' ELSE 'deleted' END,
        p_after.predicate, p_after.subject, p_after.object, p_after.asserted, p_after.inferred)::row_change END;
END
$$;

CREATE OR REPLACE FUNCTION class_steps(p_before node, p_after node) RETURNS row_change[]
LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_steps row_change[] := '{}'::row_change[];
    v_seen bigint[] := '{}'::bigint[];
    v_class bigint;
BEGIN
    FOREACH v_class IN ARRAY
        p_before.shown_stated || p_before.shown_inferred || p_after.shown_stated || p_after.shown_inferred
    LOOP
        CONTINUE WHEN v_class = ANY (v_seen);
        v_seen := v_seen || v_class;
        v_steps := v_steps || row_step(
            ROW(v_class, p_after.id, 0, v_class = ANY (p_before.shown_stated), v_class = ANY (p_before.shown_inferred)),
            ROW(v_class, p_after.id, 0, v_class = ANY (p_after.shown_stated), v_class = ANY (p_after.shown_inferred)));
    END LOOP;
    RETURN v_steps;
END
$$;

-- The rows of the link's own property and of those above it, with its edge and without. p_is_first if its
-- ends can have no other link yet.
CREATE OR REPLACE FUNCTION link_steps(p_kb kb, p_end link_end, p_is_first boolean) RETURNS row_change[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_steps row_change[] := '{}'::row_change[];
    v_role bigint;
    v_without fact_row;
    v_with fact_row;
BEGIN
    FOR v_role IN SELECT super FROM role_inclusion WHERE sub = p_end.role LOOP
        CONTINUE WHEN NOT is_named(p_kb.id, abs(v_role));
        v_without := CASE WHEN v_role > 0 THEN ROW(v_role, p_end.x, p_end.y, false, false)::fact_row
                          ELSE ROW(-v_role, p_end.y, p_end.x, false, false)::fact_row END;
        IF NOT p_is_first THEN
            SELECT coalesce(bool_or(e.asserted AND e.role = v_role), false),
                   coalesce(bool_or(edge_infers(v_role, e.role, false, e.asserted)), false)
            INTO v_without.asserted, v_without.inferred
            FROM connections(v_role, p_end.x, p_end.y) e
            WHERE NOT (e.asserted = p_end.asserted AND e.role = p_end.role);
        END IF;
        v_with := ROW(v_without.predicate, v_without.subject, v_without.object,
                      v_without.asserted OR (v_role = p_end.role AND p_end.asserted),
                      v_without.inferred OR v_role <> p_end.role OR NOT p_end.asserted);
        v_steps := v_steps
            || CASE WHEN p_end.comes THEN row_step(v_without, v_with) ELSE row_step(v_with, v_without) END;
    END LOOP;
    RETURN v_steps;
END
$$;
