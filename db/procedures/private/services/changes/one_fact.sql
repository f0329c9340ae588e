-- The plan for one fact whose consequences stay at its own two ends, as those of most facts do. It asks the same rules
-- as the general plan, but needs no rounds and no sets. It changes no fact until it knows that it can finish.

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
    v_class bigint;
BEGIN
    FOREACH v_class IN ARRAY
        set_of(p_before.shown_stated || p_before.shown_inferred || p_after.shown_stated || p_after.shown_inferred)
    LOOP
        v_steps := v_steps || row_step(
            ROW(v_class, p_after.id, 0, v_class = ANY (p_before.shown_stated), v_class = ANY (p_before.shown_inferred)),
            ROW(v_class, p_after.id, 0, v_class = ANY (p_after.shown_stated), v_class = ANY (p_after.shown_inferred)));
    END LOOP;
    RETURN v_steps;
END
$$;

-- The rows of the link's own property and of those above it, with its asserted edge and without.
CREATE OR REPLACE FUNCTION link_steps(p_kb kb, p_fact fact, p_adding boolean) RETURNS row_change[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_steps row_change[] := '{}'::row_change[];
    v_role bigint;
    v_without fact_row;
    v_with fact_row;
BEGIN
    FOR v_role IN SELECT role FROM super_roles(p_fact.predicate) WHERE is_named(p_kb.id, abs(role)) LOOP
        SELECT abs(v_role), CASE WHEN v_role > 0 THEN p_fact.subject ELSE p_fact.object END,
               CASE WHEN v_role > 0 THEN p_fact.object ELSE p_fact.subject END,
               coalesce(bool_or(e.asserted AND e.role = v_role), false),
               coalesce(bool_or(edge_infers(v_role, e.role, false, e.asserted)), false)
        INTO v_without
        FROM connections(v_role, p_fact.subject, p_fact.object) e
        WHERE NOT (e.asserted AND e.role = p_fact.predicate);
        v_with := ROW(v_without.predicate, v_without.subject, v_without.object,
                      v_without.asserted OR v_role = p_fact.predicate,
                      v_without.inferred OR v_role <> p_fact.predicate);
        v_steps := v_steps || CASE WHEN p_adding THEN row_step(v_without, v_with) ELSE row_step(v_with, v_without) END;
    END LOOP;
    RETURN v_steps;
END
$$;

-- The fact has just got its first assertion, or lost its last. Returns false if it needs the general plan.
CREATE OR REPLACE FUNCTION change_one_fact(p_kb kb, p_fact fact, p_adding boolean) RETURNS boolean
LANGUAGE plpgsql AS $$
DECLARE
    v_ends edge[];
    v_end edge;
    v_typings typing[];
    v_before node;
    v_after node;
    v_nodes node[] := '{}'::node[];
    v_steps row_change[] := '{}'::row_change[];
    v_doubted touch[] := '{}'::touch[];
BEGIN
    IF p_fact.object = 0 THEN
        v_ends := ARRAY[ROW(NULL, p_fact.subject, NULL, NULL)::edge];
    ELSIF p_fact.object = p_fact.subject OR has_link_rules(p_fact.predicate) THEN
        RETURN false;
    ELSE
        v_ends := ARRAY[ROW(p_fact.predicate, p_fact.subject, p_fact.object, true)::edge,
                        ROW(-p_fact.predicate, p_fact.object, p_fact.subject, true)::edge];
        v_typings := types_from_edges(p_kb, v_ends);
    END IF;

    FOREACH v_end IN ARRAY v_ends LOOP
        SELECT * INTO v_before FROM node WHERE id = v_end.x;
        IF NOT FOUND THEN
            CONTINUE WHEN v_end.role < 0 AND NOT EXISTS (SELECT FROM individual WHERE id = v_end.x);
            v_before := ROW(v_end.x, NULL, NULL, '{}', '{}', '{}', '{}');
        END IF;
        v_after := v_before;
        IF p_fact.object <> 0 THEN
            v_after.given := given_after(p_kb, v_before, v_typings, p_adding, v_end);
        ELSE
            v_after.stated := CASE WHEN p_adding THEN set_of(v_before.stated || p_fact.predicate)
                                   ELSE array_remove(v_before.stated, p_fact.predicate) END;
        END IF;
        IF v_before.canonical_id IS NOT NULL OR v_after.given IS NULL THEN
            RETURN false;
        END IF;
        CONTINUE WHEN v_after = v_before AND v_before.context_id IS NOT NULL;

        v_after := settled_node(p_kb, v_after, p_adding, CASE WHEN p_adding THEN v_end.role END);
        IF v_after.id IS NULL THEN
            RETURN false;
        END IF;
        v_nodes := v_nodes || v_after;
        v_steps := v_steps || class_steps(v_before, v_after);
        IF NOT p_adding AND explaining() THEN
            v_doubted := v_doubted || ROW('doubted', NULL, v_end.x, NULL,
                close_locally('{}',
                              minus(v_before.stated, v_after.stated) || minus(v_before.given, v_after.given)))::touch;
        END IF;
    END LOOP;

    FOREACH v_after IN ARRAY v_nodes LOOP
        UPDATE node
        SET context_id = v_after.context_id, stated = v_after.stated, given = v_after.given,
            shown_stated = v_after.shown_stated, shown_inferred = v_after.shown_inferred
        WHERE id = v_after.id;
        IF NOT FOUND THEN
            INSERT INTO node SELECT v_after.*;
        END IF;
    END LOOP;
    IF p_fact.object <> 0 THEN
        v_steps := v_steps || link_steps(p_kb, p_fact, p_adding);
        FOREACH v_end IN ARRAY v_ends LOOP
            IF p_adding THEN
                INSERT INTO edge SELECT v_end.*;
            ELSE
                DELETE FROM edge WHERE role = v_end.role AND x = v_end.x AND y = v_end.y AND asserted;
            END IF;
        END LOOP;
    END IF;

    v_steps := array_remove(v_steps, NULL);
    PERFORM write_steps(p_kb, v_steps);
    IF explaining() AND NOT p_kb.discreet THEN
        PERFORM announce(p_kb, v_steps, v_doubted, CASE WHEN p_adding THEN '{}' ELSE ARRAY[p_fact] END);
    END IF;
    RETURN true;
END
$$;
