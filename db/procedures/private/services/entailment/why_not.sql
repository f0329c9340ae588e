-- Says what is missing for a fact. Each axiom or rule that could give it is a *way*, read as a rule, and its conditions
-- are tried one after another.

-- The conditions for being of a class, as far as it can be taken apart. A part that holds already stays whole, since it
-- may do so through an unnamed individual.
CREATE OR REPLACE FUNCTION class_conditions(p_kb kb, p_class jsonb, p_term jsonb, p_name text) RETURNS jsonb[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_whole jsonb := construct('ClassAtom', p_class, p_term);
    v_link text := CASE WHEN keyword(p_class) LIKE 'Object%' THEN 'Object' ELSE 'Data' END || 'PropertyAtom';
BEGIN
    RETURN CASE
        WHEN p_class = thing_tree() THEN '{}'
        WHEN keyword(p_class) = 'ObjectIntersectionOf' THEN ARRAY(
            SELECT unnest(class_conditions(p_kb, operand, p_term, p_name || place)) FROM operands(p_class))
        WHEN jsonb_typeof(p_term) = 'string' AND holds((atom_condition(p_kb.id, v_whole, 'when') ->> 'id')::bigint,
                                                       individual_id(p_kb.id, p_term #>> '{}'), 0) THEN ARRAY[v_whole]
        WHEN is_top_property(p_class -> 1) THEN ARRAY[v_whole]
        WHEN keyword(p_class) LIKE '%HasValue' THEN ARRAY[construct(v_link, p_class -> 1, p_term, p_class -> 2)]
        WHEN keyword(p_class) = 'ObjectHasSelf' THEN ARRAY[construct(v_link, p_class -> 1, p_term, p_term)]
        WHEN keyword(p_class) LIKE '%SomeValuesFrom'
            THEN construct(v_link, p_class -> 1, p_term, variable(p_name)) || CASE
            WHEN keyword(p_class) LIKE 'Object%'
                THEN class_conditions(p_kb, p_class -> 2, variable(p_name), p_name || '1')
            WHEN p_class -> 2 <> any_literal_tree()
                THEN ARRAY[construct('DataRangeAtom', p_class -> 2, variable(p_name))] END
        ELSE ARRAY[v_whole] END;
END
$$;

-- The bodies of the rules that an axiom amounts to, for the fact. That is an atom without variables.
CREATE OR REPLACE FUNCTION axiom_ways(p_kb kb, p_axiom jsonb, p_fact jsonb) RETURNS TABLE (body jsonb[])
LANGUAGE sql STABLE AS $$
    SELECT link.atoms || class_conditions(p_kb, one_case, link.term, 'y')
    FROM class_inclusions(p_axiom) i, simplified(i.sub) given, unnest(conjuncts(simplified(i.super))) part,
         unnest(CASE WHEN keyword(given) = 'ObjectUnionOf' THEN operand_list(given) ELSE ARRAY[given] END) one_case,
         LATERAL (
        SELECT '{}'::jsonb[], p_fact -> 2
        WHERE (keyword(p_fact) = 'ClassAtom' AND part = p_fact -> 1)
           OR (keyword(part) LIKE '%HasValue' AND part -> 1 = p_fact -> 1 AND part -> 2 = p_fact -> 3)
        UNION ALL
        SELECT ARRAY[construct('ObjectPropertyAtom', part -> 1, variable('x'), p_fact -> 2)], variable('x')
        WHERE keyword(part) = 'ObjectAllValuesFrom' AND p_fact -> 1 = ANY (conjuncts(part -> 2))) link (atoms, term)
    UNION ALL
    SELECT ARRAY(
        SELECT construct(keyword(p_fact), step, CASE place WHEN 1 THEN ends[1] ELSE variable('x' || place - 1) END,
                         CASE place WHEN cardinality(steps) THEN ends[2] ELSE variable('x' || place) END)
        FROM unnest(steps) WITH ORDINALITY AS chain (step, place))
    FROM property_inclusions(p_axiom) i, LATERAL (
        SELECT CASE WHEN keyword(i.sub) = 'ObjectPropertyChain' THEN operand_list(i.sub) ELSE ARRAY[i.sub] END,
               CASE WHEN i.super = p_fact -> 1 THEN ARRAY[p_fact -> 2, p_fact -> 3]
                    WHEN i.super = inverse_tree(p_fact -> 1)
                        THEN ARRAY[p_fact -> 3, p_fact -> 2] END) found (steps, ends)
    WHERE ends IS NOT NULL AND keyword(p_fact) <> 'ClassAtom' AND NOT is_top_property(i.sub)
$$;

CREATE OR REPLACE FUNCTION substituted(p_tree jsonb, p_terms jsonb) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN CASE WHEN keyword(p_tree) IS NULL THEN p_tree
                WHEN keyword(p_tree) = 'Variable' THEN coalesce(p_terms -> variable_name(p_tree), p_tree)
                ELSE construct(keyword(p_tree),
                    VARIADIC ARRAY(SELECT substituted(operand, p_terms) FROM operands(p_tree))) END;
END
$$;

-- The same for a rule: its body with the fact's individuals in it, and the test of a value at the end.
CREATE OR REPLACE FUNCTION rule_ways(p_rule jsonb, p_fact jsonb) RETURNS TABLE (body jsonb[]) LANGUAGE sql STABLE AS $$
    SELECT operand_list(substituted(CASE keyword(p_rule) WHEN 'Rule' THEN p_rule -> 1
        ELSE with_every_individual(p_rule -> 1) END,
                                    given.terms))
           || CASE WHEN keyword(head) = 'DataPropertyAtom' AND keyword(head -> 3) = 'Variable'
                   THEN ARRAY[call_tree('=', head -> 3, p_fact -> 3)] END
    FROM unnest(operand_list(p_rule -> 2)) head, LATERAL (
        SELECT coalesce(jsonb_object_agg(variable_name(operand), p_fact -> place), '{}') FROM operands(head)
        WHERE keyword(operand) = 'Variable' AND jsonb_typeof(p_fact -> place) = 'string') given (terms)
    WHERE substituted(CASE WHEN keyword(head -> 3) = 'Variable' AND keyword(head) = 'DataPropertyAtom'
                           THEN jsonb_set(head, '{3}', p_fact -> 3) ELSE head END, given.terms) = p_fact
$$;

-- NULL if the conditions have none.
CREATE OR REPLACE FUNCTION first_match(p_kb kb, p_conditions jsonb[]) RETURNS jsonb LANGUAGE sql STABLE
RETURN (SELECT binding_texts(match)
        FROM conditions_step((p_kb).id, p_conditions, '{}') step,
             json_matches(format('SELECT %s %s LIMIT 1', bindings_sql(step.scope), from_sql(step))) match);

-- Why the condition fails after those that hold, which have this match.
CREATE OR REPLACE FUNCTION failure_words(p_kb kb, p_holding jsonb[], p_condition jsonb, p_match jsonb) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_needs text[] := ARRAY(SELECT DISTINCT unnest(needs_of(p_condition)) ORDER BY 1);
BEGIN
    IF is_atom(p_condition) THEN
        RETURN 'nothing states or implies ' || rule_text(p_kb, p_condition -> 'tree', p_match);
    ELSIF p_condition ->> 'is' = 'not' THEN
        RETURN rule_text(p_kb, '["Body"]' || ((p_condition -> 'tree') - 0),
                         first_match(p_kb, p_holding || listed(p_condition -> 'body'))) || ' holds';
    END IF;
    RETURN concat_ws(': ', CASE WHEN p_condition ? 'binds' THEN 'it has no value' END, listing(ARRAY(
        SELECT CASE WHEN cardinality(v_needs) = 1 AND NOT p_condition ? 'binds' THEN 'it'
                    ELSE coalesce((SELECT rule_text(p_kb, c -> 'tree') FROM unnest(p_holding) c
                                   WHERE c ? 'of' AND c ->> 'binds' = name), variable_text(name)) END
               || ' is ' || (p_match ->> name)
        FROM unnest(v_needs) name)),
        CASE WHEN NOT has_any(v_needs) AND NOT p_condition ? 'binds' THEN 'that is not so' END);
END
$$;

-- `holds` is NULL for a condition that is about something which a missing one would have found.
CREATE OR REPLACE FUNCTION tried_conditions(p_kb kb, p_body jsonb[])
RETURNS TABLE (condition text, holds boolean, reason text) LANGUAGE plpgsql STABLE AS $$
#variable_conflict use_column
DECLARE
    v_conditions jsonb[] := (bound_conditions(flat_conditions(p_kb.id, p_body), '{}', '{}')).conditions;
    v_left integer[] := ARRAY(SELECT generate_subscripts(v_conditions, 1));
    v_holding jsonb[] := '{}'::jsonb[];
    v_failures text[];
    v_match jsonb := '{}'::jsonb;
    v_scope jsonb := '{}'::jsonb;
    v_found jsonb;
    v_place integer;
BEGIN
    LOOP
        v_place := cheapest_place(v_conditions, v_left, v_scope);
        EXIT WHEN v_place IS NULL OR (v_failures IS NOT NULL AND condition_cost(v_conditions[v_place], v_scope) > 5);
        v_left := array_remove(v_left, v_place);
        v_found := first_match(p_kb, v_holding || v_conditions[v_place]);
        IF v_found IS NULL THEN
            v_failures[v_place] := failure_words(p_kb, v_holding, v_conditions[v_place], v_match);
        ELSE
            v_holding := v_holding || v_conditions[v_place];
            v_match := v_found;
            v_scope := (conditions_step(p_kb.id, v_holding, '{}')).scope;
        END IF;
    END LOOP;
    RETURN QUERY
    SELECT rule_text(p_kb, stated), CASE WHEN failure IS NOT NULL THEN false WHEN NOT is_untried THEN true END,
           CASE WHEN failure IS NOT NULL THEN failure
                WHEN is_untried THEN 'it cannot be tried without what is missing'
                WHEN keyword(stated) = 'Not' THEN logic_words('absent')
                WHEN total IS NOT NULL THEN 'it is ' || (v_match ->> total)
                ELSE rule_text(p_kb, stated, v_match) END
    FROM (SELECT c -> 'stated' AS stated, min(v_failures[place]) AS failure,
        bool_or(place = ANY (v_left)) AS is_untried,
                 min(c ->> 'binds') FILTER (WHERE c ? 'of') AS total
          FROM unnest(v_conditions) WITH ORDINALITY AS tried (c, place) GROUP BY 1) by_stated
    ORDER BY array_position(p_body, stated);
END
$$;

-- The ways that lack the least come first.
CREATE OR REPLACE FUNCTION missing_conditions(p_kb kb, p_predicate entity, p_fact jsonb)
RETURNS TABLE (way text, condition text, holds boolean, reason text) LANGUAGE plpgsql STABLE AS $$
#variable_conflict use_column
DECLARE
    c_most_tried CONSTANT integer := 200;
    c_most_told CONSTANT integer := 10;
BEGIN
    RETURN QUERY
    WITH way AS MATERIALIZED (
        SELECT row_number() OVER (ORDER BY a.id) AS number, a.tree, w.body
        FROM axioms_mentioning(p_predicate.id) a, LATERAL (
            SELECT * FROM rule_ways(a.tree, p_fact)
            WHERE is_rule(a.kind) AND EXISTS (SELECT FROM rules_of_axiom(a.id) WHERE kind = 'conclusion')
            UNION ALL
            SELECT * FROM axiom_ways(p_kb, a.tree, p_fact) WHERE is_logical(a.kind) AND NOT is_rule(a.kind)) w
        ORDER BY NOT is_rule(a.kind), cardinality(w.body) = 1, a.id LIMIT c_most_tried
    ), tried AS (
        SELECT w.number, w.tree, t.*, count(*) FILTER (WHERE t.holds) OVER same_way AS met,
               count(*) FILTER (WHERE t.holds IS NOT TRUE) OVER same_way AS unmet
        FROM way w, tried_conditions(p_kb, w.body) WITH ORDINALITY t WINDOW same_way AS (PARTITION BY w.number)
    )
    SELECT axiom_words(p_kb, tree), condition, holds, reason
    FROM (SELECT *, dense_rank() OVER (ORDER BY met = 0, unmet, met DESC, number) AS nearness FROM tried) ranked
    WHERE nearness <= c_most_told ORDER BY nearness, ordinality;
    IF NOT FOUND THEN
        PERFORM say(format('no axiom or rule gives %s, so it can only be asserted',
            clip(rule_text(p_kb, p_fact), 500)));
    END IF;
END
$$;

-- p_object is NULL for a class.
CREATE OR REPLACE FUNCTION why_not_rows(p_kb kb, p_subject text, p_object text, p_predicate entity)
RETURNS TABLE (way text, condition text, holds boolean, reason text) LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_named record := read_facts(p_kb, require_own(p_predicate), ARRAY[p_subject], ARRAY[p_object], NULL, NULL,
        CASE WHEN p_predicate.kind = 'data_property' AND declared_datatype(p_predicate.id) IS NULL THEN CASE
            WHEN p_object ~ '^-?[0-9]+$' THEN xsd('integer')
            WHEN p_object ~ '^-?[0-9]*\.[0-9]+$' THEN xsd('decimal') END END);
    v_assertion jsonb := (built_in_trees(p_predicate, v_named.subjects, v_named.objects, v_named.literals))[1];
    v_fact jsonb := jsonb_set(v_assertion, '{0}', to_jsonb(replace(v_assertion ->> 0, 'Assertion', 'Atom')));
BEGIN
    IF (SELECT bool_and(is_true) FROM stored_answers(p_kb, v_assertion)) THEN
        PERFORM say(clip(rule_text(p_kb, v_fact), 500) || ' holds');
        RETURN;
    END IF;
    PERFORM say_if_incomplete(p_kb, 'not proved, though it may still follow');
    RETURN QUERY SELECT * FROM missing_conditions(p_kb, p_predicate, v_fact);
END
$$;
