-- Most business rows are new individuals that link to old ones, and leave those as they are. The plan for such a change
-- depends only on its shape, so it is kept as a recipe until the rules or the contexts change.

-- Puts other ids in the place of a plan's own.
CREATE OR REPLACE FUNCTION renumbered(p_plan small_change, p_old bigint[], p_new bigint[]) RETURNS small_change
LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_nodes node[] := '{}'::node[];
    v_steps row_change[] := '{}'::row_change[];
    v_node node;
    v_step row_change;
BEGIN
    FOREACH v_node IN ARRAY p_plan.nodes LOOP
        v_node.id := p_new[array_position(p_old, v_node.id)];
        v_nodes := v_nodes || v_node;
    END LOOP;
    FOREACH v_step IN ARRAY p_plan.steps LOOP
        v_step.subject := p_new[array_position(p_old, v_step.subject)];
        v_step.object := p_new[array_position(p_old, v_step.object)];
        v_steps := v_steps || v_step;
    END LOOP;
    RETURN ROW(v_nodes, v_steps, '{}', true)::small_change;
END
$$;

CREATE OR REPLACE FUNCTION plan_newcomers(p_kb kb, p_facts fact[], p_newcomers bigint[]) RETURNS small_change
LANGUAGE plpgsql AS $$
DECLARE
    v_terms bigint[] := 0::bigint || p_newcomers;
    v_shape bigint[] := ARRAY[cardinality(p_facts), cardinality(p_newcomers)]::bigint[];
    v_fact fact;
    v_old node[];
    v_node node;
    v_recipe recipe;
    v_plan small_change;
BEGIN
    FOREACH v_fact IN ARRAY p_facts LOOP
        v_terms := v_terms || v_fact.subject || v_fact.object;
        v_shape := v_shape || ARRAY[
            v_fact.predicate, array_position(v_terms, v_fact.subject), array_position(v_terms, v_fact.object)];
    END LOOP;
    v_old := ARRAY(SELECT node FROM node WHERE id = ANY (v_terms) ORDER BY id);
    FOREACH v_node IN ARRAY v_old LOOP
        v_shape := v_shape || ARRAY[-array_position(v_terms, v_node.id), v_node.context_id, v_node.canonical_id]
                           || v_node.given;
    END LOOP;

    SELECT * INTO v_recipe FROM recipe WHERE shape = v_shape;
    IF NOT FOUND THEN
        v_plan := plan_few_facts(p_kb, '{}', p_facts, p_newcomers);
        -- The plan has read the nodes again, and has locked them.
        IF v_plan.is_recipe AND v_old = ARRAY(SELECT node FROM node WHERE id = ANY (v_terms) ORDER BY id) THEN
            INSERT INTO recipe VALUES (p_kb.id, v_shape, v_terms, v_plan::text);
        END IF;
        RETURN v_plan;
    ELSIF v_old <> ARRAY(SELECT node FROM node WHERE id = ANY (v_terms) ORDER BY id FOR SHARE) THEN
        RETURN NULL;
    ELSIF has_fixed_snapshot() THEN
        PERFORM check_snapshot(p_kb);
    END IF;
    RETURN renumbered(v_recipe.plan::small_change, v_recipe.terms, v_terms);
END
$$;
