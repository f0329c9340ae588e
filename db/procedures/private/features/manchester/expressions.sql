-- Reads class expressions and data ranges in Manchester syntax, as trees whose names are IRIs.
--
-- Each routine reads from token p_at, and moves p_at past what it has read. p_family is Object for a class and Data for
-- a data range, whose values have the datatype p_default. p_asking is true in a question.

-- A property or an inverse, with its family and the datatype of its range. p_sort may ask for one family.
CREATE OR REPLACE FUNCTION manchester_property(
    p_kb kb, p_text text, p_tokens text[], p_sort text, INOUT p_at integer,
    OUT tree jsonb, OUT family text, OUT datatype text)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_inverses integer := 0;
    v_brackets integer := 0;
    v_entity entity;
BEGIN
    WHILE is_prefix_word(p_tokens[p_at], 'inverse') OR p_tokens[p_at] = '(' LOOP
        v_inverses := v_inverses + (p_tokens[p_at] <> '(')::integer;
        v_brackets := v_brackets + (p_tokens[p_at] = '(')::integer;
        p_at := p_at + 1;
    END LOOP;
    p_sort := CASE WHEN v_inverses > 0 AND p_sort = 'property' THEN 'object_property' ELSE p_sort END;
    IF v_inverses > 0 AND p_sort = 'data_property' THEN
        PERFORM fail_expecting(p_text, p_at - v_inverses - v_brackets, 'a data property');
    END IF;
    tree := manchester_term(p_kb, p_text, p_tokens, p_at, p_sort, true);
    v_entity := find_entity(p_kb, '<' || (tree #>> '{}') || '>', sort_kinds(p_sort));
    family := CASE v_entity.kind WHEN 'data_property' THEN 'Data' ELSE 'Object' END;
    datatype := CASE WHEN family = 'Data' AND declared_datatype(v_entity.id) IS NOT NULL
                     THEN chosen_datatype(p_kb, v_entity.id, NULL, NULL, NULL) END;
    tree := CASE WHEN v_inverses % 2 = 1 THEN inverse_tree(tree) ELSE tree END;
    p_at := p_at + 1;
    FOR v_bracket IN 1 .. v_brackets LOOP
        p_at := past_bracket(p_text, p_tokens, p_at, ')');
    END LOOP;
END
$$;

CREATE OR REPLACE FUNCTION member_sort(p_family text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE p_family WHEN 'Data' THEN 'literal' ELSE 'individual' END;

CREATE OR REPLACE FUNCTION manchester_restriction(
    p_kb kb, p_text text, p_tokens text[], p_asking boolean, p_depth integer, INOUT p_at integer, OUT tree jsonb)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_property record := manchester_property(p_kb, p_text, p_tokens, 'property', p_at);
    v_word text := as_keyword(p_tokens[v_property.p_at]);
    v_filler record;
BEGIN
    p_at := v_property.p_at + 1;
    IF v_property.family = 'Object' AND (v_word = 'self' OR (v_word = 'some' AND p_tokens[p_at] = 'Self')) THEN
        tree := construct('ObjectHasSelf', v_property.tree);
        p_at := p_at + (v_word = 'some')::integer;
        RETURN;
    ELSIF v_word = 'value' THEN
        tree := construct(v_property.family || 'HasValue', v_property.tree, manchester_term(
            p_kb, p_text, p_tokens, p_at, member_sort(v_property.family), p_asking, v_property.datatype));
        p_at := p_at + 1;
        RETURN;
    ELSIF v_word IN ('some', 'only') THEN
        tree := construct(v_property.family || CASE v_word WHEN 'some' THEN 'Some' ELSE 'All' END || 'ValuesFrom',
                          v_property.tree);
    ELSIF v_word NOT IN ('min', 'max', 'exactly') THEN
        PERFORM fail_expecting(p_text, p_at - 1, 'some, only, value, min, max or exactly');
    ELSIF coalesce(p_tokens[p_at] !~ '^[0-9]{1,100}$', true) THEN
        PERFORM fail_expecting(p_text, p_at, 'a whole number');
    ELSE
        tree := construct(
            v_property.family || CASE v_word WHEN 'min' THEN 'Min' WHEN 'max' THEN 'Max' ELSE 'Exact' END
            || 'Cardinality', to_jsonb(p_tokens[p_at]::numeric), v_property.tree);
        p_at := p_at + 1;
        IF as_keyword(p_tokens[p_at]) IN ('', ')', ',', 'and', 'or', 'that') THEN
            RETURN;
        END IF;
    END IF;
    v_filler := manchester_primary(
        p_kb, p_text, p_tokens, p_asking, v_property.family, v_property.datatype, p_depth + 1, p_at);
    p_at := v_filler.p_at;
    -- Protégé writes owl:Thing where there is no filler.
    IF v_word IN ('some', 'only') OR v_filler.tree <> thing_tree() THEN
        tree := tree || jsonb_build_array(v_filler.tree);
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION facet_words() RETURNS TABLE (word text, iri text, is_bound boolean)
LANGUAGE sql IMMUTABLE AS $$
    VALUES ('>=', xsd('minInclusive'), true), ('>', xsd('minExclusive'), true), ('<=', xsd('maxInclusive'), true),
           ('<', xsd('maxExclusive'), true), ('≥', xsd('minInclusive'), true), ('≤', xsd('maxInclusive'), true),
           ('langRange', rdf('langRange'), false)
    UNION ALL
    SELECT name, xsd(name), false
    FROM unnest('{length,minLength,maxLength,pattern,totalDigits,fractionDigits}'::text[]) name
$$;

-- xsd:integer[>= 1, < 10], from its bracket.
CREATE OR REPLACE FUNCTION manchester_facets(
    p_kb kb, p_text text, p_tokens text[], p_datatype text, INOUT p_at integer, OUT tree jsonb)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_facet record;
BEGIN
    tree := construct('DatatypeRestriction', to_jsonb(p_datatype));
    LOOP
        SELECT * INTO v_facet FROM facet_words() WHERE p_tokens[p_at + 1] IN (word, short_datatype(iri));
        IF NOT FOUND THEN
            PERFORM fail_expecting(p_text, p_at + 1, 'a facet such as >=, < or pattern');
        END IF;
        tree := tree || jsonb_build_array(construct('Facet', to_jsonb(v_facet.iri),
            manchester_term(p_kb, p_text, p_tokens, p_at + 2, 'literal', true,
                CASE WHEN v_facet.is_bound AND value_space(p_datatype) IS NOT NULL THEN p_datatype END)));
        p_at := p_at + 3;
        EXIT WHEN p_tokens[p_at] IS DISTINCT FROM ',';
    END LOOP;
    p_at := past_bracket(p_text, p_tokens, p_at, ']');
END
$$;

-- What "and" and "or" join.
CREATE OR REPLACE FUNCTION manchester_primary(
    p_kb kb, p_text text, p_tokens text[], p_asking boolean, p_family text, p_default text, p_depth integer,
    INOUT p_at integer, OUT tree jsonb)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_token text := p_tokens[p_at];
    v_inner record;
    v_after integer := p_at;
BEGIN
    -- Brackets count too, and a level of nesting may take a pair.
    IF p_depth > 2 * max_nesting() THEN
        PERFORM fail('limit', format('the expression is nested more than %s levels deep', max_nesting()));
    END IF;
    -- The word after a name or after (inverse p) shows whether that is a property.
    IF v_token = '(' AND is_prefix_word(p_tokens[p_at + 1], 'inverse') THEN
        v_after := p_at + CASE WHEN p_tokens[p_at + 2] = '(' THEN 5 ELSE 3 END;
        v_after := CASE WHEN p_tokens[v_after] = ')' THEN v_after END;
    ELSIF NOT is_term(v_token) THEN
        v_after := NULL;
    END IF;

    IF is_prefix_word(v_token, 'not') THEN
        v_inner := manchester_primary(p_kb, p_text, p_tokens, p_asking, p_family, p_default, p_depth + 1, p_at + 1);
        tree := construct(p_family || 'ComplementOf', v_inner.tree);
        p_at := v_inner.p_at;
    ELSIF p_family = 'Object' AND (is_prefix_word(v_token, 'inverse') OR is_restricting(p_tokens[v_after + 1])
          OR (is_term(v_token) AND is_term(p_tokens[p_at + 1]) AND NOT is_operator(p_tokens[p_at + 1])
              AND token_iri(p_kb, v_token, 'property') IS NOT NULL)) THEN
        SELECT * INTO p_at, tree FROM manchester_restriction(p_kb, p_text, p_tokens, p_asking, p_depth, p_at);
    ELSIF v_token = '(' THEN
        v_inner := manchester_description(p_kb, p_text, p_tokens, p_asking, p_family, p_default, p_depth + 1, p_at + 1);
        tree := v_inner.tree;
        p_at := past_bracket(p_text, p_tokens, v_inner.p_at, ')');
    ELSIF v_token = '{' THEN
        tree := jsonb_build_array(p_family || 'OneOf');
        LOOP
            tree := tree || jsonb_build_array(
                manchester_term(p_kb, p_text, p_tokens, p_at + 1, member_sort(p_family), p_asking, p_default));
            p_at := p_at + 2;
            EXIT WHEN p_tokens[p_at] IS DISTINCT FROM ',';
        END LOOP;
        p_at := past_bracket(p_text, p_tokens, p_at, '}');
    ELSE
        tree := manchester_term(
            p_kb, p_text, p_tokens, p_at, CASE p_family WHEN 'Data' THEN 'datatype' ELSE 'class' END, p_asking);
        p_at := p_at + 1;
        IF p_family = 'Data' AND p_tokens[p_at] = '[' THEN
            SELECT * INTO p_at, tree FROM manchester_facets(p_kb, p_text, p_tokens, tree #>> '{}', p_at);
        END IF;
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION joined(p_keyword text, p_operands jsonb[]) RETURNS jsonb LANGUAGE sql STABLE
RETURN CASE cardinality(p_operands) WHEN 1 THEN p_operands[1] ELSE construct(p_keyword, VARIADIC p_operands) END;

CREATE OR REPLACE FUNCTION manchester_description(
    p_kb kb, p_text text, p_tokens text[], p_asking boolean, p_family text, p_default text, p_depth integer,
    INOUT p_at integer, OUT tree jsonb)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_alternatives jsonb[];
    v_parts jsonb[];
    v_part record;
    v_word text;
BEGIN
    LOOP
        v_part := manchester_primary(p_kb, p_text, p_tokens, p_asking, p_family, p_default, p_depth, p_at);
        v_parts := v_parts || v_part.tree;
        p_at := v_part.p_at;
        v_word := as_keyword(p_tokens[p_at]);
        IF v_word NOT IN ('and', 'that') THEN
            v_alternatives := v_alternatives || joined(p_family || 'IntersectionOf', v_parts);
            v_parts := NULL;
            EXIT WHEN v_word <> 'or';
        END IF;
        p_at := p_at + 1;
    END LOOP;
    tree := joined(p_family || 'UnionOf', v_alternatives);
END
$$;
