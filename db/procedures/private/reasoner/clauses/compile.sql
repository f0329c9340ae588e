-- Compiles a clause to the rules that run it: see rules/match.sql. Each of their queries takes two lists of nodes as $1
-- and $2, and gives a list of facts, or lists of subjects and of computed values. No individual from $3 upwards is
-- matched.

-- p_datatype is the numeric datatype that the head's range asks for.
CREATE OR REPLACE FUNCTION head_query(
    p_kb bigint, p_head jsonb, p_step compiled_step, p_datatype text, p_is_one_enough boolean DEFAULT false)
RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_subject text := in_scope(p_kb, p_head #> '{terms,0}', p_step.scope) ->> 'id';
    v_object jsonb := in_scope(p_kb, p_head #> '{terms,1}', p_step.scope);
    v_is_computed boolean := coalesce(v_object ? 'term' AND NOT v_object ? 'id', false);
    v_columns text := v_subject || '::bigint AS subject, ' || CASE
        WHEN p_head ->> 'is' = 'class' THEN '0::bigint AS object'
        WHEN NOT v_is_computed THEN coalesce(v_object ->> 'id', 'NULL') || '::bigint AS object'
        WHEN p_datatype IS NULL THEN (v_object ->> 'term') || ' AS object'
        ELSE format('number_for(%s, %L) AS object', v_object ->> 'term', p_datatype) END;
BEGIN
    p_step.filters := p_step.filters || ARRAY(
        SELECT (value ->> 'id') || ' < $3' FROM jsonb_each(p_step.scope) WHERE NOT value ? 'digest');
    RETURN format('SELECT %s FROM (SELECT DISTINCT found.* FROM unnest($1, $2) seed (x, y) '
                  'CROSS JOIN LATERAL (SELECT %s %s %s) found) once',
        CASE WHEN v_is_computed THEN 'NULL::fact[], array_agg(subject), array_agg(term_literal(object))'
             ELSE format('array_agg(ROW(%s, subject, object)::fact), NULL::bigint[], NULL::literal[]',
                         (p_head ->> 'id')::bigint) END,
        v_columns, from_sql(p_step), CASE WHEN p_is_one_enough THEN 'LIMIT 1' ELSE 'OFFSET 0' END);
END
$$;

-- With the head's first p_ends individuals given by the seed.
CREATE OR REPLACE FUNCTION step_from_head(
    p_kb bigint, p_clause jsonb, p_ends integer, p_for_proof boolean DEFAULT false)
RETURNS compiled_step LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_given compiled_step := atom_step(p_kb,
        p_clause -> 'head' || jsonb_build_object('is', CASE p_ends WHEN 1 THEN 'class' ELSE 'link' END),
        '{}', '', true);
    -- A variable that the body would give the value of another has one already.
    v_step compiled_step := conditions_step(p_kb, ARRAY(
        SELECT CASE WHEN v_given.scope ? (c ->> 'binds') THEN c - 'binds' ELSE c END
        FROM jsonb_array_elements(p_clause -> 'body') c), v_given.scope, p_for_proof => p_for_proof);
BEGIN
    v_step.filters := v_given.filters || v_step.filters;
    RETURN v_step;
END
$$;

-- A rule that the atom's class or property sets off. One for an equality has neither.
CREATE OR REPLACE FUNCTION atom_rule(p_kind rule_kind, p_atom jsonb, p_axiom bigint, p_plan jsonb) RETURNS rule
LANGUAGE sql STABLE
RETURN new_rule(p_kind, CASE WHEN p_atom ->> 'is' = 'class' THEN (p_atom ->> 'id')::bigint END, axiom_id => p_axiom,
                role => CASE WHEN p_atom ->> 'is' <> 'class' THEN (p_atom ->> 'id')::bigint END,
                plan => jsonb_strip_nulls(p_plan));

-- p_label is the same for all rules of one compilation. A match that is lost must be found whatever has happened to the
-- conditions that are not atoms, so `doubt` checks only those that cannot change, and computes no value.
CREATE OR REPLACE FUNCTION compiled_clause(p_kb bigint, p_clause rule, p_label text, p_datatype text) RETURNS rule[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_body jsonb[] := listed(p_clause.plan -> 'body');
    v_lasting jsonb[] := ARRAY(
        SELECT CASE WHEN is_atom(c) OR c ->> 'is' IN ('same', 'test') THEN c END FROM unnest(v_body) c);
    v_head jsonb := p_clause.plan -> 'head';
    v_id bigint := (v_head ->> 'id')::bigint;
    v_is_class boolean := v_head ->> 'is' = 'class';
    v_ends integer := CASE v_head ->> 'is' WHEN 'link' THEN 2 ELSE 1 END;
    v_proof compiled_step := step_from_head(p_kb, p_clause.plan, v_ends, p_for_proof => true);
    v_common jsonb := jsonb_build_object('label', p_label, 'predicate', v_id, 'is', v_head -> 'is',
        'is_monotone', NOT p_clause.plan ? 'watches', 'is_computed', p_clause.plan ? 'computed_from');
BEGIN
    RETURN new_rule('conclusion', head => CASE WHEN v_is_class THEN v_id END, axiom_id => p_clause.axiom_id,
                    head_role => CASE WHEN NOT v_is_class THEN v_id END, plan => v_common || jsonb_build_object(
        'body', v_body, 'head', v_head, 'datatype', p_datatype,
        'all', head_query(p_kb, v_head, conditions_step(p_kb, v_body, '{}'), p_datatype),
        'about', head_query(p_kb, v_head, step_from_head(p_kb, p_clause.plan, 1), p_datatype, v_is_class),
        'again', head_query(p_kb, v_head, step_from_head(p_kb, p_clause.plan, v_ends), p_datatype,
            v_head ->> 'is' <> 'value'),
        'proof', format(
            'SELECT found.* FROM unnest($1, $2) seed (x, y) CROSS JOIN LATERAL (SELECT %s %s OFFSET 0) found',
                        bindings_sql(v_proof.scope), from_sql(v_proof))))
        || ARRAY(
            SELECT atom_rule('match', w.atom, p_clause.axiom_id, v_common || jsonb_build_object(
                'walk', w.walk, 'locking', w.locking,
                'fire', head_query(p_kb, v_head, conditions_step(p_kb, v_body, '{}', p_seeded => w.place), p_datatype),
                'doubt', head_query(p_kb, v_head #- CASE WHEN jsonb_typeof(v_head #> '{terms,1}') = 'object'
                                                         THEN '{terms,1}' ELSE '{none}'::text[] END,
                                    conditions_step(p_kb, v_lasting, '{}', p_seeded => w.place), NULL)))
            FROM clause_walks(p_clause.plan) w WHERE NOT w.is_watched);
END
$$;

CREATE OR REPLACE FUNCTION watching_rules(p_kb kb, p_clause rule, p_label text, p_level integer, p_is_recursive boolean)
RETURNS rule[] LANGUAGE sql STABLE
RETURN ARRAY(
    SELECT atom_rule('watch', w.atom, (p_clause).axiom_id, jsonb_build_object(
        'label', p_label, 'level', p_level, 'is_recursive', p_is_recursive, 'walk', w.walk, 'locking', w.locking))
    FROM clause_walks((p_clause).plan) w WHERE w.is_watched AND (is_atom(w.atom) OR has_equality(p_kb)));
