-- Says SWRL's built-ins as calls. The first argument of one that gives a value is that value.

CREATE OR REPLACE FUNCTION built_in_function(p_local_name text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN p_local_name = 'subtractDateTimesYieldingYearMonthDuration' THEN p_local_name
            WHEN p_local_name ~ '^(add|subtract|multiply|divide)((YearMonth|DayTime)Duration|Date|Times|$)'
                THEN '{"a": "+", "s": "-", "m": "*", "d": "/"}'::jsonb ->> left(p_local_name, 1)
            WHEN p_local_name = 'equal' THEN '='
            WHEN p_local_name = 'length' THEN 'length of a list'  -- not ours, which is that of a text
            ELSE p_local_name END;

-- The built-ins that put a value together also take it apart, by these functions.
CREATE OR REPLACE FUNCTION part_functions(p_name text) RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN CASE p_name WHEN 'date' THEN '{year,month,day,tz}'::text[] WHEN 'time' THEN '{hour,minute,second,tz}'
                   WHEN 'dateTime' THEN '{year,month,day,hour,minute,second,tz}'
                   WHEN 'yearMonthDuration' THEN '{duration_years,duration_months}'
                   WHEN 'dayTimeDuration' THEN '{duration_days,duration_hours,duration_minutes,duration_seconds}' END;

-- See conditions.sql. A part that is `optional` only gives its variable a value, if that has none. A date and its
-- parts can only be `rearranged` into finitely many others, so they may recur.
CREATE OR REPLACE FUNCTION built_in_conditions(p_atom jsonb) RETURNS jsonb[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_name text := built_in_function(split_part(p_atom ->> 1, swrl_built_in(''), 2));
    v_arguments jsonb[] := operand_list(p_atom, 2);
    v_common jsonb := jsonb_build_object('rearranged', v_name !~ 'Duration' AND part_functions(v_name) IS NOT NULL);
BEGIN
    IF (value_function(v_name, cardinality(v_arguments))).is_test THEN
        RETURN ARRAY[call_condition(call_tree(v_name, VARIADIC v_arguments))];
    ELSIF (value_function(v_name, cardinality(v_arguments) - 1)).is_test IS NOT FALSE THEN
        PERFORM fail('not_supported', format(
            CASE WHEN (value_function(v_name, NULL)).template IS NULL THEN 'the built-in %s is not supported'
                 ELSE 'the built-in %s does not take %s' END,
            replace(p_atom ->> 1, swrl_built_in(''), 'swrlb:'), counted(cardinality(v_arguments), 'argument')));
    END IF;
    RETURN (call_condition(call_tree('=', v_arguments[1], call_tree(v_name, VARIADIC v_arguments[2:]))) || v_common)
        || ARRAY(SELECT call_condition(call_tree('=', argument, call_tree(part, v_arguments[1])))
                        || v_common || '{"optional": true}'
                 FROM unnest(v_arguments[2:], part_functions(v_name)) pair (argument, part)
                 WHERE part IS NOT NULL AND keyword(argument) = 'Variable');
END
$$;

-- The annotation with which Protégé turns a rule off.
CREATE OR REPLACE FUNCTION rule_switch() RETURNS text LANGUAGE sql IMMUTABLE
RETURN 'http://swrl.stanford.edu/ontologies/3.3/swrla.owl#isRuleEnabled';

CREATE OR REPLACE FUNCTION turned_off_reason() RETURNS text LANGUAGE sql IMMUTABLE
RETURN 'it is marked as disabled, by swrla:isRuleEnabled';

CREATE OR REPLACE FUNCTION is_turned_off(p_stated jsonb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN EXISTS (SELECT FROM operands(p_stated)
               WHERE operand ->> -2 = rule_switch() AND btrim(operand -> -1 ->> 'lexical') IN ('false', '0'));

-- That annotation changes the meaning, so it stays in the axiom's tree. Another source may state the rule without it.
CREATE OR REPLACE FUNCTION turned_off(p_rule jsonb) RETURNS jsonb LANGUAGE sql STABLE
RETURN jsonb_insert(p_rule, '{1}', jsonb_build_array('Annotation', rule_switch(),
    jsonb_build_object('lexical', 'false', 'datatype', xsd('boolean'))));

-- SWRL lets an equality or a difference range over all individuals.
CREATE OR REPLACE FUNCTION with_every_individual(p_body jsonb) RETURNS jsonb LANGUAGE sql STABLE
RETURN p_body || to_jsonb(ARRAY(
    SELECT construct('ClassAtom', thing_tree(), variable(name))
    FROM (SELECT unnest(variables_in(atom)) FROM parts_called(p_body, 'Individuals?Atom$') atom
          EXCEPT SELECT unnest(variables_in(atom)) FROM parts_called(p_body, '(Class|Property)Atom$') atom
          ORDER BY 1) unbound (name)));
