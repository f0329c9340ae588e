-- Rules as trees. A SWRL rule is DLSafeRule(Body(…) Head(…)), as in syntax/grammar.sql. One of ours is Rule(Body(…)
-- Head(…)), with SWRL's atoms and these, which a conjunctive query may have too:
--
--   ["Not", condition, …]   ["Call", name, expression, …]   ["Aggregate", name, expression, condition, …]
--
-- A call that gives a truth value is a condition. The name of a variable that the user did not name has a space in it.

CREATE OR REPLACE FUNCTION is_rule(p_keyword text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN p_keyword IN ('Rule', 'DLSafeRule');

CREATE OR REPLACE FUNCTION variable(p_name text) RETURNS jsonb LANGUAGE sql STABLE
RETURN jsonb_build_array('Variable', p_name);

CREATE OR REPLACE FUNCTION variable_name(p_term jsonb) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE keyword(p_term) WHEN 'Variable' THEN p_term ->> 1 END;

CREATE OR REPLACE FUNCTION variable_text(p_name text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN strpos(p_name, ' ') > 0 THEN '_' ELSE '?' || regexp_replace(p_name, '^.*[#/:]', '') END;

-- At any depth, and in the order in which they stand.
CREATE OR REPLACE FUNCTION parts_called(p_tree jsonb, p_pattern text) RETURNS SETOF jsonb LANGUAGE sql IMMUTABLE AS $$
    SELECT part FROM jsonb_path_query(p_tree, 'strict $.** ? (@.type() == "array")') part WHERE part ->> 0 ~ p_pattern
$$;

-- Once for each place where it stands.
CREATE OR REPLACE FUNCTION variables_in(p_tree jsonb) RETURNS text[] LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN ARRAY(SELECT part ->> 1 FROM parts_called(p_tree, '^Variable$') part);
END
$$;

CREATE OR REPLACE FUNCTION operand_list(p_tree jsonb, p_first integer DEFAULT 1) RETURNS jsonb[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT operand FROM operands(p_tree) WHERE place >= p_first);

CREATE OR REPLACE FUNCTION call_tree(p_name text, VARIADIC p_arguments jsonb[]) RETURNS jsonb LANGUAGE sql STABLE
RETURN construct('Call', VARIADIC to_jsonb(p_name) || p_arguments);

CREATE OR REPLACE FUNCTION swrl_built_in(p_name text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN 'http://www.w3.org/2003/11/swrlb#' || p_name;

-- OWL has no axiom for a rule of ours, so one is stated, in files too, as an annotation with this property.
CREATE OR REPLACE FUNCTION rule_property() RETURNS text LANGUAGE sql IMMUTABLE RETURN 'urn:ontomind:rule';

CREATE OR REPLACE FUNCTION states_rule(p_plain jsonb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN coalesce(p_plain ->> 1 = rule_property() AND p_plain ->> 0 = 'AnnotationAssertion', false);
