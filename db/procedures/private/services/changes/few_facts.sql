-- The plan for a few facts whose consequences stay among their own ends, as those of most calls and rows do. It asks
-- the same rules as the general plan, but needs no sets. It takes its locks, and works out all that it will write,
-- before any fact changes. Each stage returns NULL if the change needs the general plan.

-- The nodes at the ends of the facts, by id. A newcomer's has no context.
CREATE OR REPLACE FUNCTION end_nodes(p_facts fact[], p_newcomers bigint[], OUT ids bigint[], OUT nodes node[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_terms bigint[] := p_newcomers;
    v_fact fact;
    v_id bigint;
    v_node node;
BEGIN
    FOREACH v_fact IN ARRAY p_facts LOOP
        v_terms := v_terms || v_fact.subject || nullif(v_fact.object, 0);
    END LOOP;
    FOREACH v_id IN ARRAY set_of(v_terms) LOOP
        IF v_id = ANY (p_newcomers) THEN
            v_node := ROW(v_id, NULL, NULL, '{}', '{}', '{}', '{}');
        ELSE
            SELECT * INTO v_node FROM node WHERE id = v_id;
            CONTINUE WHEN NOT FOUND;
        END IF;
        IF v_node.canonical_id IS NOT NULL THEN
            ids := NULL;
            RETURN;
        END IF;
        ids := ids || v_id;
        nodes := nodes || v_node;
    END LOOP;
END
$$;

-- Locks as lock_facts would, and says whether the nodes are still as they were read.
CREATE OR REPLACE FUNCTION lock_ends(p_kb kb, p_nodes node[], p_exclusive bigint[], p_ends link_end[]) RETURNS boolean
LANGUAGE plpgsql AS $$
DECLARE
    v_node node;
    v_now node;
    v_end link_end;
    v_pairs text[];
BEGIN
    FOREACH v_node IN ARRAY p_nodes LOOP
        CONTINUE WHEN v_node.context_id IS NULL;
        IF v_node.id = ANY (p_exclusive) THEN
            SELECT * INTO v_now FROM node WHERE id = v_node.id FOR UPDATE;
        ELSE
            SELECT * INTO v_now FROM node WHERE id = v_node.id FOR SHARE;
        END IF;
        IF v_now IS DISTINCT FROM v_node THEN
            RETURN false;
        END IF;
    END LOOP;
    FOREACH v_end IN ARRAY p_ends LOOP
        CONTINUE WHEN v_end.role < 0 OR ARRAY[v_end.x, v_end.y] && p_exclusive;
        v_pairs := v_pairs || pair_key(v_end.x, v_end.y);
    END LOOP;
    IF v_pairs IS NOT NULL THEN
        PERFORM claim(p_kb, v_pairs);
    ELSIF has_fixed_snapshot() THEN
        PERFORM check_snapshot(p_kb);
    END IF;
    RETURN true;
END
$$;

-- Gives the nodes that differ from p_before their new contexts and flags, and passes on what they gain.
CREATE OR REPLACE FUNCTION settled_nodes(
    p_kb kb, p_ids bigint[], p_before node[], p_nodes node[], p_ends link_end[], p_exclusive bigint[])
RETURNS node[] LANGUAGE plpgsql AS $$
DECLARE
    v_settled node[] := p_before;
    v_place integer := 0;
    v_other integer;
    v_node node;
    v_context context;
    v_had bigint[];
    v_typings typing[];
    v_typing typing;
BEGIN
    WHILE v_place < cardinality(p_ids) LOOP
        v_place := v_place + 1;
        v_node := p_nodes[v_place];
        CONTINUE WHEN v_node = v_settled[v_place] AND v_node.context_id IS NOT NULL;
        IF v_node.id <> ALL (p_exclusive) THEN
            PERFORM lock_nodes(p_kb, '{}', ARRAY[v_node.id]);
        END IF;
        v_context := context_for(p_kb, set_of(p_kb.id || v_node.stated || v_node.given));
        IF nothing() = ANY (v_context.concepts) THEN
            RETURN NULL;
        ELSIF v_node.context_id IS NULL THEN
            v_typings := passed_on(p_kb, v_node, v_context.concepts, p_ends);
        ELSE
            SELECT concepts INTO v_had FROM context WHERE id = v_node.context_id;
            -- After a loss, a concept that stays may be held up only by a neighbour that rests on it.
            IF NOT (v_settled[v_place].stated <@ v_node.stated AND v_settled[v_place].given <@ v_node.given)
               AND passed_on(p_kb, v_node, v_had, p_ends) IS DISTINCT FROM '{}' THEN
                RETURN NULL;
            END IF;
            v_typings := CASE WHEN v_context.concepts <@ v_had THEN '{}'
                              ELSE passed_on(p_kb, v_node, minus(v_context.concepts, v_had), p_ends) END;
        END IF;
        IF v_typings IS NULL THEN
            RETURN NULL;
        END IF;
        v_node.context_id := v_context.id;
        v_node.shown_stated := v_node.stated;
        v_node.shown_inferred := inferred_classes(p_kb, v_context, v_node.stated, v_node.given);
        p_nodes[v_place] := v_node;
        v_settled[v_place] := v_node;

        FOREACH v_typing IN ARRAY v_typings LOOP
            v_other := array_position(p_ids, v_typing.node);
            CONTINUE WHEN v_typing.concept = ANY (p_nodes[v_other].given);
            p_nodes[v_other].given := set_of(p_nodes[v_other].given || v_typing.concept);
            v_place := least(v_place, v_other - 1);
        END LOOP;
    END LOOP;
    RETURN p_nodes;
END
$$;

-- On the assumption that each of p_going loses its last assertion, and each of p_coming gets its first. Unless
-- p_asserted, the same goes for their matches of clauses.
CREATE OR REPLACE FUNCTION plan_few_facts(
    p_kb kb, p_going fact[], p_coming fact[], p_newcomers bigint[], p_asserted boolean DEFAULT true)
RETURNS small_change LANGUAGE plpgsql AS $$
DECLARE
    v_facts fact[] := p_going || p_coming;
    v_read record := end_nodes(v_facts, p_newcomers);
    v_ids bigint[] := v_read.ids;
    v_before node[] := v_read.nodes;
    v_nodes node[] := v_before;
    v_exclusive bigint[] := p_newcomers || '{}'::bigint[];
    v_ends link_end[] := '{}'::link_end[];
    v_pairs text[] := '{}'::text[];
    v_plan small_change := ROW('{}', '{}', '{}', NOT has_any(p_going), false, NULL, NULL);
    v_fact fact;
    v_comes boolean;
    v_end link_end;
    v_x integer;
    v_y integer;
BEGIN
    FOR v_place IN 1 .. cardinality(v_facts) LOOP
        v_fact := v_facts[v_place];
        v_comes := v_place > cardinality(p_going);
        v_x := array_position(v_ids, v_fact.subject);
        v_y := array_position(v_ids, v_fact.object);
        IF v_x IS NULL OR v_x = v_y OR pair_key(v_fact.subject, v_fact.object) = ANY (v_pairs) THEN
            RETURN NULL;
        ELSIF v_fact.object = 0 AND NOT p_asserted THEN
            v_nodes[v_x].given := CASE WHEN v_comes THEN set_of(v_nodes[v_x].given || v_fact.predicate)
                                       ELSE array_remove(v_nodes[v_x].given, v_fact.predicate) END;
            v_exclusive := v_exclusive || v_fact.subject;
            CONTINUE;
        ELSIF v_fact.object = 0 THEN
            IF v_comes IN (v_fact.predicate = ANY (v_before[v_x].stated),
                           v_fact.predicate = ANY (v_nodes[v_x].stated)) THEN
                RETURN NULL;
            END IF;
            v_nodes[v_x].stated := CASE WHEN v_comes THEN set_of(v_nodes[v_x].stated || v_fact.predicate)
                                        ELSE array_remove(v_nodes[v_x].stated, v_fact.predicate) END;
            v_exclusive := v_exclusive || v_fact.subject;
            CONTINUE;
        END IF;
        v_pairs := v_pairs || pair_key(v_fact.subject, v_fact.object);
        v_plan.is_recipe := v_plan.is_recipe AND ARRAY[v_fact.subject, v_fact.object] && p_newcomers
                            AND (v_y IS NOT NULL OR 'data_test' <> ALL (p_kb.kinds));
        v_ends := v_ends || link_end(
            p_kb, ROW(v_fact.predicate, v_fact.subject, v_fact.object, p_asserted), v_before[v_y], v_comes);
        IF v_y IS NOT NULL THEN
            v_ends := v_ends || link_end(
                p_kb, ROW(-v_fact.predicate, v_fact.object, v_fact.subject, p_asserted), v_before[v_x], v_comes);
        END IF;
    END LOOP;
    IF array_position(v_ends, NULL) IS NOT NULL THEN
        RETURN NULL;
    END IF;

    FOR v_place IN 1 .. cardinality(v_ends) LOOP
        v_end := v_ends[v_place];
        IF NOT v_end.comes AND has_any(v_end.heads) THEN
            v_end.heads := minus(v_end.heads, kept_heads(p_kb, v_end, v_ends, v_ids));
            v_ends[v_place] := v_end;
        END IF;
        IF has_any(v_end.maximums) OR NOT v_end.heads <@ (
            CASE WHEN v_end.comes THEN v_before[array_position(v_ids, v_end.x)].given ELSE '{}' END)
        THEN
            v_exclusive := v_exclusive || v_end.x;
        END IF;
    END LOOP;
    IF NOT p_kb.is_whole AND NOT lock_ends(p_kb, v_before, v_exclusive, v_ends) THEN
        RETURN NULL;
    END IF;

    -- Those that go are first.
    FOREACH v_end IN ARRAY v_ends LOOP
        v_x := array_position(v_ids, v_end.x);
        IF NOT v_end.comes THEN
            v_nodes[v_x].given := given_without(p_kb, v_nodes[v_x], v_end.heads, v_ends);
        ELSIF NOT v_end.heads <@ v_nodes[v_x].given THEN
            v_nodes[v_x].given := set_of(v_nodes[v_x].given || v_end.heads);
        END IF;
        IF v_nodes[v_x].given IS NULL OR (v_end.comes AND has_any(v_end.maximums) AND has_rival(v_end, v_ends)) THEN
            RETURN NULL;
        END IF;
        CONTINUE WHEN v_end.role < 0;
        v_plan.steps := v_plan.steps || link_steps(p_kb, v_end, ARRAY[v_end.x, v_end.y] && p_newcomers);
    END LOOP;
    v_nodes := settled_nodes(p_kb, v_ids, v_before, v_nodes, v_ends, v_exclusive);
    IF v_nodes IS NULL THEN
        RETURN NULL;
    END IF;

    FOR v_place IN 1 .. cardinality(v_ids) LOOP
        CONTINUE WHEN v_nodes[v_place] = v_before[v_place];
        v_exclusive := v_exclusive || v_ids[v_place];
        v_plan.nodes := v_plan.nodes || v_nodes[v_place];
        v_plan.steps := v_plan.steps || class_steps(v_before[v_place], v_nodes[v_place]);
        IF has_any(p_going) AND explaining() THEN
            v_plan.doubted := v_plan.doubted || ROW('doubted', NULL, v_ids[v_place], NULL, close_locally('{}',
                minus(v_before[v_place].stated, v_nodes[v_place].stated)
                || minus(v_before[v_place].given, v_nodes[v_place].given)))::touch;
        END IF;
    END LOOP;
    v_plan.steps := array_remove(v_plan.steps, NULL);
    v_plan.is_recipe := v_plan.is_recipe AND v_exclusive <@ p_newcomers;
    RETURN CASE WHEN has_clauses(p_kb) THEN as_clauses_see_it(p_kb, v_plan, v_ends, v_ids, v_before) ELSE v_plan END;
END
$$;

-- Changes the nodes and edges, and then writes the plan's steps to the tables.
CREATE OR REPLACE FUNCTION carry_out(
    p_kb kb, p_plan small_change, p_going fact[], p_coming fact[], p_new bigint[], p_asserted boolean DEFAULT true)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_node node;
    v_fact fact;
    v_writing record;
    v_done text;
BEGIN
    FOREACH v_node IN ARRAY p_plan.nodes LOOP
        IF v_node.id = ANY (p_new) THEN
            INSERT INTO node VALUES (v_node.*);
        ELSE
            UPDATE node
            SET context_id = v_node.context_id, stated = v_node.stated, given = v_node.given,
                shown_stated = v_node.shown_stated, shown_inferred = v_node.shown_inferred
            WHERE id = v_node.id;
        END IF;
    END LOOP;
    FOREACH v_fact IN ARRAY p_going LOOP
        CONTINUE WHEN v_fact.object = 0;
        DELETE FROM edge WHERE role = v_fact.predicate AND x = v_fact.subject AND y = v_fact.object
                           AND asserted = p_asserted;
        DELETE FROM edge WHERE role = -v_fact.predicate AND x = v_fact.object AND y = v_fact.subject
                           AND asserted = p_asserted;
    END LOOP;
    FOREACH v_fact IN ARRAY p_coming LOOP
        CONTINUE WHEN v_fact.object = 0;
        INSERT INTO edge SELECT * FROM both_ways(v_fact.predicate, v_fact.subject, v_fact.object, p_asserted);
    END LOOP;
    IF has_any(p_plan.steps) THEN
        v_writing := steps_sql(p_kb, p_plan.steps, NULL);
        v_done := run_as_engine(p_kb, v_writing.statement, literals_by_id(v_writing.literals));
    END IF;
END
$$;
