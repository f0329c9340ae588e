-- Writes a rule, or a part of one, in the language that parser.sql reads.

-- p_exactly writes whole IRIs and datatypes, which mean the same in any knowledge base.
CREATE OR REPLACE FUNCTION name_in_rule(p_kb kb, p_iri text, p_exactly boolean) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_name text := CASE WHEN NOT p_exactly THEN short_name(p_kb, p_iri) END;
BEGIN
    RETURN CASE WHEN is_blank(p_iri) THEN p_iri
                WHEN v_name ~ '^(owl:)?[\w\u00C0-\uFFFD][\w./\u00C0-\uFFFD-]*$' AND v_name <> '_' THEN v_name
                WHEN strpos(v_name, ':') = 0 THEN '"' || regexp_replace(v_name, '["\\]', '\\\&', 'g') || '"'
                ELSE '<' || p_iri || '>' END;
END
$$;

CREATE OR REPLACE FUNCTION value_in_rule(p_literal jsonb, p_exactly boolean) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN p_exactly AND p_literal ->> 'datatype' = xsd('string') THEN literal_text(p_literal) || '^^xsd:string'
            WHEN p_exactly THEN literal_text(p_literal)
            WHEN p_literal ->> 'datatype' = xsd('decimal') AND p_literal ->> 'lexical' ~ '^-?[0-9]+(\.[0-9]+)?$'
                THEN p_literal ->> 'lexical'
            ELSE value_text(p_literal) END;

-- NULL for anything but an operator between two operands.
CREATE OR REPLACE FUNCTION precedence_of(p_tree jsonb) RETURNS integer LANGUAGE sql IMMUTABLE
RETURN CASE WHEN keyword(p_tree) = 'Call' AND operand_count(p_tree) = 3 THEN CASE
    WHEN p_tree ->> 1 IN ('*', '/', '%') THEN 2 WHEN p_tree ->> 1 IN ('+', '-') THEN 1
    WHEN p_tree ->> 1 ~ '^[<>=!]' THEN 0 END END;

-- p_bindings has the text that stands for some of the variables.
CREATE OR REPLACE FUNCTION rule_text(
    p_kb kb, p_tree jsonb, p_bindings jsonb DEFAULT '{}', p_exactly boolean DEFAULT false)
RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_keyword text := keyword(p_tree);
    v_first integer := CASE
        WHEN v_keyword ~ '^(Call|Aggregate|(Class|.*Property|DataRange|BuiltIn)Atom)$' THEN 2 ELSE 1 END;
    v_texts text[];
BEGIN
    IF jsonb_typeof(p_tree) = 'string' THEN
        RETURN name_in_rule(p_kb, p_tree #>> '{}', p_exactly);
    ELSIF jsonb_typeof(p_tree) = 'object' THEN
        RETURN value_in_rule(p_tree, p_exactly);
    ELSIF v_keyword = 'Variable' THEN
        RETURN coalesce(p_bindings ->> variable_name(p_tree), variable_text(variable_name(p_tree)));
    END IF;
    v_texts := ARRAY(
        SELECT format(CASE WHEN precedence_of(operand) < precedence_of(p_tree) + place - 2
                                OR (precedence_of(operand) > 0 AND p_tree ->> 1 = '-' AND operand_count(p_tree) = 2)
                           THEN '(%s)' ELSE '%s' END, rule_text(p_kb, operand, p_bindings, p_exactly))
        FROM operands(p_tree) WHERE place >= v_first AND keyword(operand) IS DISTINCT FROM 'Annotation');

    RETURN CASE
        WHEN is_rule(v_keyword) THEN format('%s <- %s', v_texts[2], v_texts[1])
        WHEN v_keyword IN ('Body', 'Head') THEN array_to_string(v_texts, ', ')
        WHEN v_keyword = 'SameIndividualAtom' THEN array_to_string(v_texts, ' = ')
        WHEN v_keyword = 'Not' AND cardinality(v_texts) = 1 AND keyword(p_tree -> 1) = 'SameIndividualAtom'
            THEN rule_text(p_kb, call_tree('!=', p_tree -> 1 -> 1, p_tree -> 1 -> 2), p_bindings, p_exactly)
        WHEN v_keyword = 'Not' THEN format(
            CASE WHEN cardinality(v_texts) = 1 AND keyword(p_tree -> 1) LIKE '%Atom' THEN 'not %s' ELSE 'not (%s)' END,
            array_to_string(v_texts, ', '))
        WHEN v_keyword = 'Aggregate'
            THEN format('%s(%s : %s)', p_tree ->> 1, v_texts[1], array_to_string(v_texts[2:], ', '))
        WHEN precedence_of(p_tree) IS NOT NULL THEN concat_ws(' ', v_texts[1], p_tree ->> 1, v_texts[2])
        WHEN v_keyword = 'Call' AND p_tree ->> 1 = '-' THEN '- ' || v_texts[1]
        ELSE format('%s(%s)', CASE
            WHEN v_keyword = 'Call' THEN p_tree ->> 1
            WHEN v_keyword = 'DifferentIndividualsAtom' THEN 'differentFrom'
            WHEN v_keyword = 'BuiltInAtom' THEN replace(p_tree ->> 1, swrl_built_in(''), 'swrlb:')
            WHEN v_keyword = 'DataRangeAtom' OR keyword(p_tree -> 1) IS NOT NULL THEN functional_text(p_kb, p_tree -> 1)
            ELSE name_in_rule(p_kb, p_tree ->> 1, p_exactly) END, array_to_string(v_texts, ', ')) END;
END
$$;

-- The annotation that states the rule.
CREATE OR REPLACE FUNCTION rule_statement(p_kb kb, p_rule jsonb) RETURNS jsonb LANGUAGE sql STABLE
RETURN jsonb_build_array('AnnotationAssertion', rule_property(), 'urn:ontomind:rules',
    jsonb_build_object('lexical', rule_text(p_kb, p_rule, p_exactly => true), 'datatype', xsd('string')));
