-- The names, labels and values in Manchester syntax, as parts of a tree.

CREATE OR REPLACE FUNCTION bare_datatype(p_token text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN xsd(CASE WHEN p_token ~ '^[+-]?[0-9]+$' THEN 'integer'
                WHEN p_token ~ '^[+-]?[0-9]*\.[0-9]+$' THEN 'decimal'
                WHEN p_token ~ '^[+-]?[0-9]*\.?[0-9]+[eE][+-]?[0-9]+$' THEN 'double'
                WHEN p_token ~ '^[+-]?[0-9]*\.?[0-9]+([eE][+-]?[0-9]+)?[fF]$' THEN 'float'
                WHEN p_token IN ('true', 'false') THEN 'boolean' END);

-- A value that gives no datatype takes p_default, if it could not be one of its values otherwise: 1 is no xsd:double.
CREATE OR REPLACE FUNCTION token_literal(p_kb kb, p_token text, p_default text) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_suffix text := substring(p_token FROM '^"(?:[^"\\]|\\.)*"(.+)$');
    v_natural text := coalesce(bare_datatype(p_token), xsd('string'));
BEGIN
    RETURN literal_tree(valid_literal(
        CASE WHEN v_natural = xsd('float') AND value_space(p_default) IS DISTINCT FROM 'string' THEN left(p_token, -1)
             ELSE token_text(p_token) END,
        CASE WHEN v_suffix LIKE '@%' THEN rdf('langString')
             WHEN v_suffix IS NOT NULL THEN datatype_iri(p_kb, substr(v_suffix, 3))
             WHEN value_space(p_default) = value_space(v_natural) THEN v_natural
             ELSE coalesce(p_default, v_natural) END,
        substring(v_suffix FROM '^@(.*)')));
END
$$;

-- The kinds that a name of this sort may have; none for an individual.
CREATE OR REPLACE FUNCTION sort_kinds(p_sort text) RETURNS entity_kind[] LANGUAGE sql IMMUTABLE
RETURN CASE p_sort WHEN 'property' THEN '{object_property,data_property}'::entity_kind[]
                   ELSE array_remove(ARRAY[sort_kind(p_sort)], NULL) END;

-- NULL if it names nothing of that sort. Text in double quotes is a name, and never a label.
CREATE OR REPLACE FUNCTION token_iri(p_kb kb, p_token text, p_sort text) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN CASE
        WHEN p_token LIKE '"%' THEN named_iri(p_kb, token_text(p_token), sort_kinds(p_sort), p_sort = 'individual')
        ELSE coalesce(
            meant_iri(p_kb, token_text(p_token), sort_kinds(p_sort), p_sort = 'individual', p_token LIKE '''%'),
            CASE WHEN p_sort = 'class' AND p_token IN ('Thing', 'Nothing') THEN owl(p_token) END) END;
END
$$;

-- An individual may be new unless it is given by a label, or a question names it: there it is likelier a slip.
CREATE OR REPLACE FUNCTION token_name(p_kb kb, p_token text, p_sort text, p_asking boolean) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_name text := token_text(p_token);
    v_iri text;
BEGIN
    IF p_sort = 'individual' AND (is_blank(p_token) OR p_token LIKE '"%') THEN
        RETURN resolve_name(p_kb, v_name, p_sort, false);
    ELSIF p_sort = 'datatype' THEN
        RETURN datatype_iri(p_kb, v_name);
    END IF;
    v_iri := token_iri(p_kb, p_token, p_sort);
    IF v_iri IS NULL AND p_sort = 'individual' AND NOT (p_asking OR p_token LIKE '''%') THEN
        RETURN individual_iri(p_kb, v_name);
    ELSIF v_iri IS NULL THEN
        PERFORM fail_unknown(p_kb, v_name, sort_kinds(p_sort), p_sort = 'individual', p_token LIKE '''%');
    END IF;
    RETURN v_iri;
END
$$;

-- Whatever is wrong with the term is reported with its place. p_default is as in token_literal.
CREATE OR REPLACE FUNCTION manchester_term(
    p_kb kb, p_text text, p_tokens text[], p_at integer, p_sort text, p_asking boolean, p_default text DEFAULT NULL)
RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_token text := p_tokens[p_at];
    v_start integer;
    v_hint text;
BEGIN
    IF NOT is_term(v_token) OR (p_sort <> 'literal' AND v_token ~ '^".*[^"]$')
       OR (is_operator(v_token) AND (p_sort = 'literal' OR token_iri(p_kb, v_token, p_sort) IS NULL)) THEN
        PERFORM fail_expecting(p_text, p_at, CASE p_sort WHEN 'literal' THEN 'a value' ELSE sort_in_words(p_sort) END);
    END IF;
    BEGIN
        RETURN CASE p_sort WHEN 'literal' THEN token_literal(p_kb, v_token, p_default)
                           ELSE to_jsonb(token_name(p_kb, v_token, p_sort, p_asking)) END;
    EXCEPTION WHEN undefined_object OR invalid_parameter_value OR SQLSTATE '42K01' THEN
        GET STACKED DIAGNOSTICS v_hint = PG_EXCEPTION_HINT;
        v_start := (token_at(p_text, p_at)).start;
        PERFORM fail(CASE SQLSTATE WHEN '42704' THEN 'unknown_name' WHEN '22023' THEN 'bad_value'
                                   ELSE 'ambiguous_name' END,
            format('%s, at %s', SQLERRM, place_in_text(p_text, v_start)), text_up_to(p_text, v_start),
            nullif(v_hint, ''));
        RETURN NULL;
    END;
END
$$;
