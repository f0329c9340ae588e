-- Build class and property expressions, to pass wherever a class or property is expected.
-- Their names are looked up by the routine that receives them, in its knowledge base.

CREATE OR REPLACE FUNCTION ontomind.some_of(p text, c text DEFAULT 'owl:Thing') RETURNS text
LANGUAGE sql STABLE SECURITY DEFINER
RETURN expression_text(construct('SomeValuesFrom', argument_tree(p, 'the property'), argument_tree(c, 'the class')));
COMMENT ON FUNCTION ontomind.some_of(text, text) IS
    'The class of whatever has some p that is a c. For a data property, c is a datatype.';

CREATE OR REPLACE FUNCTION ontomind.only_of(p text, c text) RETURNS text LANGUAGE sql STABLE SECURITY DEFINER
RETURN expression_text(construct('AllValuesFrom', argument_tree(p, 'the property'), argument_tree(c, 'the class')));
COMMENT ON FUNCTION ontomind.only_of(text, text) IS 'The class of whatever has no p that is not a c.';

CREATE OR REPLACE FUNCTION ontomind.has_value(p text, i text) RETURNS text LANGUAGE sql STABLE SECURITY DEFINER
RETURN expression_text(construct('HasValue', argument_tree(p, 'the property'),
    jsonb_build_object('lexical', required(i, 'the value'))));
COMMENT ON FUNCTION ontomind.has_value(text, text) IS 'The class of whatever has the individual or value i as a p.';

CREATE OR REPLACE FUNCTION ontomind.has_value(p text, i anyelement) RETURNS text
LANGUAGE sql STABLE SECURITY DEFINER AS $$
    SELECT expression_text(construct('HasValue', argument_tree(p, 'the property'),
        jsonb_build_object('lexical', required(lexical_form(i), 'the value'),
                           'natural', natural_datatype(pg_typeof(i)))));
$$;
COMMENT ON FUNCTION ontomind.has_value(text, anyelement) IS
    'The class of whatever has the value i as a p. The SQL type of i gives its datatype.';

CREATE OR REPLACE FUNCTION ontomind.inverse_of(p text) RETURNS text LANGUAGE sql STABLE SECURITY DEFINER
RETURN expression_text(inverse_tree(argument_tree(p, 'the property')));
COMMENT ON FUNCTION ontomind.inverse_of(text) IS 'The property p, read backwards.';

CREATE OR REPLACE FUNCTION ontomind.not_of(c text) RETURNS text LANGUAGE sql STABLE SECURITY DEFINER
RETURN expression_text(construct('ObjectComplementOf', argument_tree(c, 'the class')));
COMMENT ON FUNCTION ontomind.not_of(text) IS 'The class of whatever is not a c.';

CREATE OR REPLACE FUNCTION ontomind.and_of(VARIADIC c text[]) RETURNS text LANGUAGE sql STABLE SECURITY DEFINER
RETURN list_expression('ObjectIntersectionOf', c, 'a class in and_of');
COMMENT ON FUNCTION ontomind.and_of(text[]) IS 'The class of whatever is in all of these classes.';

CREATE OR REPLACE FUNCTION ontomind.or_of(VARIADIC c text[]) RETURNS text LANGUAGE sql STABLE SECURITY DEFINER
RETURN list_expression('ObjectUnionOf', c, 'a class in or_of');
COMMENT ON FUNCTION ontomind.or_of(text[]) IS 'The class of whatever is in any of these classes.';

CREATE OR REPLACE FUNCTION ontomind.one_of(VARIADIC i text[]) RETURNS text LANGUAGE sql STABLE SECURITY DEFINER
RETURN list_expression('ObjectOneOf', i, 'an individual in one_of');
COMMENT ON FUNCTION ontomind.one_of(text[]) IS 'The class of just these individuals.';
