-- Reads an argument of a public routine, in whichever syntax it is. A name always wins over any other reading.

CREATE OR REPLACE FUNCTION read_axiom(p_kb kb, p_text text) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_gap CONSTANT text := '(?:\s|#[^\r\n]*[\r\n])*';
BEGIN
    IF required(p_text, 'the axiom') ~ ('^' || c_gap || '(?!(not|NOT|inverse|INVERSE)\M)\w+' || c_gap || '\(') THEN
        RETURN resolve_tree(p_kb, parse_functional(p_text, 'axiom'), 'axiom');
    END IF;
    RETURN manchester_axiom(p_kb, p_text);
END
$$;

CREATE OR REPLACE FUNCTION has_operators(p_tokens text[]) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN cardinality(p_tokens) > 1 AND EXISTS (SELECT FROM unnest(p_tokens) token WHERE is_operator(token));

-- The whole text as a name or a label; NULL if it is neither. A shell takes the quotes off a label, so several words
-- are read as if they had them. But "A and B" must not find the class AAndB.
CREATE OR REPLACE FUNCTION whole_iri(p_kb kb, p_text text, p_kinds entity_kind[], p_or_individual boolean) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_iri text := named_iri(p_kb, p_text, p_kinds, p_or_individual);
    v_tokens text[];
BEGIN
    IF v_iri IS NOT NULL THEN
        RETURN v_iri;
    END IF;
    v_tokens := manchester_words(p_text);
    IF v_tokens = ARRAY[p_text] AND p_text LIKE '''_%''' THEN
        RETURN meant_iri(p_kb, token_text(p_text), p_kinds, p_or_individual, true);
    END IF;
    RETURN meant_iri(p_kb, p_text, p_kinds, p_or_individual, cardinality(v_tokens) > 1 AND NOT has_operators(v_tokens));
END
$$;

-- For the command line, which must know whether the text before a bracket is the class or property of a fact.
CREATE OR REPLACE FUNCTION predicate_iri(kb text, name text, is_class boolean) RETURNS text
LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
BEGIN
    RETURN whole_iri(open_kb(kb), name, sort_kinds(CASE WHEN is_class THEN 'class' ELSE 'property' END), false);
END
$$;

-- Anything else is taken for a name that is misspelt. Between two names, it is the keyword that is.
CREATE OR REPLACE FUNCTION is_manchester(p_kb kb, p_tokens text[]) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN has_operators(p_tokens) OR coalesce(p_tokens[1] ~ '^([''({]|(Thing|Nothing)$)', false)
        OR (cardinality(p_tokens) > 2 AND is_term(p_tokens[2])
            AND named_iri(p_kb, p_tokens[1], '{class,object_property,data_property}', false) IS NOT NULL
            AND (p_tokens[3] ~ '^[''({]' OR named_iri(p_kb, p_tokens[3], '{class}', true) IS NOT NULL));
END
$$;

CREATE OR REPLACE FUNCTION class_argument(p_kb kb, p_argument text, p_what text, p_asking boolean) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_tree jsonb := argument_tree(p_argument, p_what);
    v_iri text;
BEGIN
    IF v_tree <> to_jsonb(p_argument) THEN
        RETURN resolve_tree(p_kb, v_tree, 'class');
    END IF;
    v_iri := whole_iri(p_kb, p_argument, '{class}', false);
    RETURN CASE
        WHEN v_iri IS NOT NULL THEN to_jsonb(v_iri)
        WHEN grammar() ? substring(p_argument FROM '^\s*(\w+)\s*\(')
            THEN resolve_tree(p_kb, parse_functional(p_argument, 'class'), 'class')
        WHEN is_manchester(p_kb, manchester_words(p_argument)) OR p_argument ~ '^#.*\n'
            THEN (manchester_side(p_kb, p_argument, manchester_words(p_argument), 1, 'class', p_asking)).trees[1]
        ELSE resolve_tree(p_kb, v_tree, 'class') END;
END
$$;

CREATE OR REPLACE FUNCTION read_class(p_kb kb, p_argument text) RETURNS jsonb LANGUAGE sql STABLE
RETURN canonical(class_argument(p_kb, p_argument, 'the class', true));

CREATE OR REPLACE FUNCTION c_inclusion_tree(p_kb kb, p_left text, p_right text) RETURNS jsonb LANGUAGE sql STABLE
RETURN construct('SubClassOf', class_argument(p_kb, p_left, 'the left class', false),
                               class_argument(p_kb, p_right, 'the right class', false));

-- A property or its inverse.
CREATE OR REPLACE FUNCTION read_property(p_kb kb, p_argument text) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_tree jsonb := argument_tree(p_argument, 'the property');
    v_role bigint;
BEGIN
    IF keyword(v_tree) IS NOT NULL THEN
        v_tree := resolve_tree(p_kb, v_tree, 'object_property');
    ELSE
        v_tree := coalesce(to_jsonb(whole_iri(p_kb, p_argument, sort_kinds('property'), false)),
            CASE WHEN p_argument ~ '^(''|inverse\M)'
                 THEN (manchester_side(p_kb, p_argument, manchester_words(p_argument), 1, 'property', true)).trees[1]
                 ELSE to_jsonb((require_property(p_kb, p_argument)).iri) END);
    END IF;
    v_role := CASE WHEN keyword(v_tree) IS NOT NULL THEN -entity_id(p_kb.id, v_tree ->> 1, 'object_property')
                   ELSE coalesce(entity_id(p_kb.id, v_tree #>> '{}', 'object_property'),
                                 entity_id(p_kb.id, v_tree #>> '{}', 'data_property')) END;
    IF v_role IS NULL THEN
        PERFORM fail('not_supported', 'the top and bottom properties can be used only in axioms');
    END IF;
    RETURN v_role;
END
$$;

-- The IRI of an individual that need not exist. A label needs its quotes here, since any text is a name.
CREATE OR REPLACE FUNCTION read_individual(p_kb kb, p_argument text) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN coalesce(CASE WHEN p_argument LIKE '''_%''' THEN whole_iri(p_kb, p_argument, '{}', true) END,
                    individual_iri(p_kb, p_argument));
END
$$;
