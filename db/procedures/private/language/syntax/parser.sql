-- Reads one axiom or class expression in OWL 2 functional syntax. Names are left as they were written.
--
-- It accepts the axioms that ontomind/formats/functional accepts in a file, and gives the same trees.

-- The pattern must match all of the text. Spaces and comments are left out.
CREATE OR REPLACE FUNCTION split_tokens(p_text text, p_pattern text) RETURNS TABLE (token text, start integer)
LANGUAGE sql IMMUTABLE AS $$
    SELECT token, start
    FROM (
        SELECT m[1] AS token, (sum(length(m[1])) OVER (ORDER BY place) - length(m[1]) + 1)::integer AS start
        FROM regexp_matches(p_text, p_pattern, 'g') WITH ORDINALITY AS found (m, place)
    ) every_token
    WHERE token !~ '^[\s#]'
    ORDER BY start
$$;

CREATE OR REPLACE FUNCTION tokens(p_text text) RETURNS TABLE (token text, start integer) LANGUAGE sql IMMUTABLE AS $$
    SELECT * FROM split_tokens(p_text,
        '\s+|#[^\r\n]*|<[^<>\s]*>|"(?:[^"\\]|\\.)*"(?:\s*\^\^|\s*@[A-Za-z0-9-]+)?|[^\s()<>"#]+|.')
$$;

CREATE OR REPLACE FUNCTION place_in_text(p_text text, p_start integer) RETURNS text LANGUAGE sql STABLE
RETURN format('position %s (line %s, column %s)', p_start, regexp_count(left(p_text, p_start - 1), '\n') + 1,
              length(split_part(left(p_text, p_start - 1), E'\n', -1)) + 1);

CREATE OR REPLACE FUNCTION text_up_to(p_text text, p_start integer) RETURNS text LANGUAGE sql STABLE
RETURN 'The text up to there: ' || escaped(right(left(p_text, p_start - 1), 100)) || ' <-- here';

CREATE OR REPLACE FUNCTION fail_syntax(p_text text, p_start integer, p_problem text, p_hint text DEFAULT NULL)
RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM fail('syntax', format('syntax error at %s: %s', place_in_text(p_text, p_start), p_problem),
        text_up_to(p_text, p_start),
        coalesce(p_hint, 'Write an axiom all in functional syntax, as SubClassOf(Bordeaux ObjectSomeValuesFrom(sugar '
                         'Dry)), or all in Manchester syntax, as Bordeaux SubClassOf sugar some Dry.'));
END
$$;

CREATE OR REPLACE FUNCTION sort_in_words(p_sort text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE p_sort
    WHEN 'entity' THEN 'Class(...), ObjectProperty(...) or the like'
    WHEN 'iri' THEN 'a name'
    WHEN 'subject' THEN 'a name'
    WHEN 'rule_word' THEN 'a name'
    WHEN 'body' THEN 'Body(...)'
    WHEN 'head' THEN 'Head(...)'
    WHEN 'value' THEN 'a name or a quoted literal'
    WHEN 'literal' THEN 'a quoted literal'
    WHEN 'facet' THEN 'a facet and its value'
    WHEN 'object_properties' THEN 'object properties in parentheses'
    WHEN 'data_properties' THEN 'data properties in parentheses'
    ELSE with_article(replace(p_sort, '_', ' '))
END;

-- Reads the tree that starts at token p_next, and moves p_next past it.
CREATE OR REPLACE FUNCTION parse_tree(
    p_text text, p_tokens text[], p_starts integer[], p_sort text, p_depth integer,
    INOUT p_next integer, OUT tree jsonb)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_token text := p_tokens[p_next];
    v_start integer := coalesce(p_starts[p_next], length(p_text) + 1);
    v_keyword text;
    v_quoted text[];
    v_operands jsonb[] := '{}'::jsonb[];
    v_count integer := 0;
    v_fewest integer;
    v_extra text;  -- the sort of an operand that takes none of the grammar's places
    v_sort text;
    v_operand record;
BEGIN
    IF p_depth > max_nesting() THEN
        PERFORM fail('limit', format('the axiom is nested more than %s levels deep', max_nesting()));
    END IF;

    IF p_sort IN ('object_properties', 'data_properties') AND v_token = '(' THEN
        v_keyword := CASE p_sort WHEN 'object_properties' THEN 'ObjectProperties' ELSE 'DataProperties' END;
        p_next := p_next + 1;
    ELSIF p_sort = 'facet' AND v_token !~ '^(["()]|_:)' THEN
        v_operand := parse_tree(p_text, p_tokens, p_starts, 'literal', p_depth, p_next + 1);
        tree := construct('Facet', to_jsonb(v_token), v_operand.tree);
        p_next := v_operand.p_next;
        RETURN;
    ELSIF p_tokens[p_next + 1] = '(' AND grammar() ? v_token AND fits_sort(jsonb_build_array(v_token), p_sort)
          AND v_token NOT IN ('ObjectProperties', 'DataProperties', 'Facet') THEN  -- only trees have these keywords
        v_keyword := v_token;
        p_next := p_next + 2;
    ELSE
        v_quoted := regexp_match(v_token, '^"(.*)"\s*(\^\^|@[A-Za-z0-9-]+)?$');
        IF v_quoted IS NOT NULL THEN
            p_next := p_next + CASE WHEN v_quoted[2] = '^^' THEN 1 ELSE 0 END;
            tree := jsonb_strip_nulls(jsonb_build_object(
                'lexical', regexp_replace(v_quoted[1], '\\(["\\])', '\1', 'g'),
                'datatype', CASE WHEN v_quoted[2] IS NULL THEN xsd('string')
                                 WHEN v_quoted[2] <> '^^' THEN rdf('langString')
                                 WHEN p_tokens[p_next] !~ '^(["()]|_:)' THEN p_tokens[p_next] END,
                'lang', substring(v_quoted[2] FROM '^@(.*)')));
        ELSIF p_sort = 'number' AND v_token ~ '^[0-9]{1,100}$' THEN
            tree := to_jsonb(v_token::numeric);
        ELSIF v_token !~ '^[()<>"]$' AND (v_token NOT LIKE '<%' OR is_iri(left(substr(v_token, 2), -1)))
              AND (NOT is_blank(v_token) OR p_sort ~ '^(individual|subject|value|argument)')
              -- Only the class of a HasKey can be a name that a parenthesis follows.
              AND (p_tokens[p_next + 1] IS DISTINCT FROM '(' OR (p_depth = 1 AND p_tokens[1] = 'HasKey')) THEN
            tree := to_jsonb(v_token);
        END IF;
        IF NOT fits_sort(tree, p_sort) THEN
            PERFORM fail_syntax(p_text, v_start,
                format('expected %s, found %s', sort_in_words(p_sort), coalesce(clip(v_token, 60), 'the end')));
        END IF;
        p_next := p_next + 1;
        RETURN;
    END IF;

    -- OWL 2 asks for two operands in these, but files often have one, which then stands for itself.
    v_fewest := CASE WHEN v_keyword IN ('ObjectIntersectionOf', 'ObjectUnionOf', 'DataIntersectionOf', 'DataUnionOf',
                                        'ObjectPropertyChain') THEN 1 ELSE fewest_operands(v_keyword) END;
    LOOP
        EXIT WHEN p_tokens[p_next] = ')' AND v_count >= v_fewest;
        v_extra := CASE
            WHEN v_count = 0 AND p_sort IN ('axiom', 'annotation') AND p_tokens[p_next:p_next + 1] = '{Annotation,(}'
                THEN 'annotation'
            WHEN v_count = 1 AND v_keyword IN ('DataSomeValuesFrom', 'DataAllValuesFrom')
                 AND p_tokens[p_next] <> ')' AND p_tokens[p_next + 1] NOT IN ('(', ')') THEN 'data_property' END;
        v_sort := coalesce(v_extra, operand_sort(v_keyword, v_count + 1));
        IF v_sort IS NULL OR (p_tokens[p_next] IS NULL AND v_count >= v_fewest) THEN
            PERFORM fail_syntax(p_text, coalesce(p_starts[p_next], length(p_text) + 1),
                format('expected the ")" that closes %s, found %s',
                       v_keyword, coalesce(clip(p_tokens[p_next], 60), 'the end')));
        END IF;
        -- Where text may hold more than a tree, or has a rule of its own about blank nodes.
        v_sort := CASE WHEN v_keyword = 'ObjectInverseOf' THEN 'object_property'
                       WHEN v_keyword = 'NamedIndividual' THEN 'iri'
                       WHEN v_keyword = 'AnnotationAssertion' AND v_sort = 'iri' THEN 'subject' ELSE v_sort END;
        v_operand := parse_tree(p_text, p_tokens, p_starts, v_sort, p_depth + 1, p_next);
        v_operands := v_operands || v_operand.tree;
        p_next := v_operand.p_next;
        v_count := v_count + CASE WHEN v_extra IS NULL THEN 1 ELSE 0 END;
    END LOOP;
    tree := CASE WHEN v_keyword = 'ObjectInverseOf' THEN inverse_tree(v_operands[1])
                 WHEN v_count < fewest_operands(v_keyword) THEN v_operands[1]
                 ELSE construct(v_keyword, VARIADIC v_operands) END;
    p_next := p_next + 1;
END
$$;

CREATE OR REPLACE FUNCTION parse_functional(p_text text, p_sort text) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_tokens text[];
    v_starts integer[];
    v_parsed record;
BEGIN
    SELECT array_agg(token), array_agg(start) INTO v_tokens, v_starts FROM tokens(p_text);
    v_parsed := parse_tree(p_text, v_tokens, v_starts, p_sort, 0, 1);
    IF v_parsed.p_next <= cardinality(v_tokens) THEN
        PERFORM fail_syntax(p_text, v_starts[v_parsed.p_next],
            format('expected the end of the %s, found %s', p_sort, clip(v_tokens[v_parsed.p_next], 60)));
    END IF;
    RETURN v_parsed.tree;
END
$$;
