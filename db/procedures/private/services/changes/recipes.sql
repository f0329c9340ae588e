-- Most business rows are new individuals that link to old ones, and leave those as they are. What such a change writes
-- depends only on its shape. So that is kept as a recipe, until the rules, the contexts or the tables change.

-- `terms` are 0, the newcomers, and the two ends of each assertion. The shape has places among them in place of ids.
CREATE OR REPLACE FUNCTION read_shape(
    p_added assertion[], p_newcomers bigint[], OUT terms bigint[], OUT shape bigint[], OUT old_nodes node[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_one assertion;
    v_node node;
BEGIN
    terms := 0::bigint || p_newcomers;
    shape := ARRAY[cardinality(p_added), cardinality(p_newcomers)];
    FOREACH v_one IN ARRAY p_added LOOP
        terms := terms || ARRAY[v_one.subject, v_one.object];
        shape := shape
            || ARRAY[v_one.predicate, array_position(terms, v_one.subject), array_position(terms, v_one.object)];
    END LOOP;
    old_nodes := ARRAY(SELECT node FROM node WHERE id = ANY (terms) ORDER BY id);
    FOREACH v_node IN ARRAY old_nodes LOOP
        shape := shape || ARRAY[-array_position(terms, v_node.id), v_node.context_id, v_node.canonical_id]
                       || v_node.given;
    END LOOP;
END
$$;

-- Before the plan is carried out, while it holds its locks.
CREATE OR REPLACE FUNCTION keep_recipe(p_kb kb, p_plan small_change, p_added assertion[], p_newcomers bigint[])
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO recipe
    SELECT p_kb.id, s.shape, s.terms, p_plan.nodes::text, p_plan.steps::text, w.statement, w.literals,
           ARRAY(SELECT fact_table(p_kb, e.kind, e.table_name)::regclass
                 FROM unnest(p_plan.steps) step, entity_by_id(step.predicate) e)
    FROM read_shape(p_added, p_newcomers) s, steps_sql(p_kb, p_plan.steps, s.terms) w
    WHERE NOT EXISTS (SELECT FROM recipe WHERE shape = s.shape);
END
$$;

-- Says whether it had one, and so has made the whole change.
CREATE OR REPLACE FUNCTION follow_recipe(p_kb kb, p_added assertion[], p_newcomers bigint[]) RETURNS boolean
LANGUAGE plpgsql AS $$
DECLARE
    v_read record := read_shape(p_added, p_newcomers);
    v_terms bigint[] := v_read.terms;
    v_ids bigint[] := v_terms;
    v_literals literal[];
    v_recipe recipe;
    v_table regclass;
    v_node node;
    v_done text;
BEGIN
    SELECT * INTO v_recipe FROM recipe WHERE shape = v_read.shape;
    IF NOT FOUND THEN
        RETURN false;
    ELSIF v_read.old_nodes <> ARRAY(SELECT node FROM node WHERE id = ANY (v_terms) ORDER BY id FOR SHARE) THEN
        RETURN false;
    ELSIF has_fixed_snapshot() THEN
        PERFORM check_snapshot(p_kb);
    END IF;
    FOREACH v_table IN ARRAY v_recipe.tables LOOP
        IF row_security_active(v_table) THEN
            RETURN false;
        END IF;
        v_ids := v_ids || nextval('fact_id');
    END LOOP;

    FOREACH v_node IN ARRAY v_recipe.nodes::node[] LOOP
        v_node.id := v_terms[array_position(v_recipe.terms, v_node.id)];
        INSERT INTO node VALUES (v_node.*);
    END LOOP;
    INSERT INTO assertion SELECT * FROM unnest(p_added);
    INSERT INTO edge SELECT e.* FROM unnest(p_added) a, both_ways(a.predicate, a.subject, a.object, true) e
    WHERE a.object <> 0;
    IF v_recipe.literals IS NOT NULL THEN
        v_literals := literals_by_id(ARRAY(
            SELECT v_terms[array_position(v_recipe.terms, id)] FROM unnest(v_recipe.literals) id));
    END IF;
    v_done := run_as_engine(p_kb, format(v_recipe.statement, VARIADIC v_ids), v_literals);
    IF explaining() AND NOT is_discreet(p_kb) THEN
        PERFORM announce(p_kb, ARRAY(
            SELECT ROW(kind, predicate, v_terms[array_position(v_recipe.terms, subject)],
                       v_terms[array_position(v_recipe.terms, object)], asserted, inferred)::row_change
            FROM unnest(v_recipe.steps::row_change[])), '{}', '{}');
    END IF;
    RETURN true;
END
$$;
