-- The words of a class expression or an axiom in Manchester syntax. A term is always one token.

-- Only an apostrophe that ends a word closes a label, so 'Parkinson's disease' needs no escape.
CREATE OR REPLACE FUNCTION manchester_tokens(p_text text) RETURNS TABLE (token text, start integer)
LANGUAGE sql IMMUTABLE AS $$
    SELECT * FROM split_tokens(p_text,
        '\s+|#[^\r\n]*|<[A-Za-z][^<>\s]*>|[<>]=?'
        '|"(?:[^"\\]|\\.)*"(?:\^\^(?:<[^<>\s]*>|[^][\s(){},]+)|@[A-Za-z0-9-]+)?'
        '|''(?:[^''\\]|\\.|''(?=[^][\s(){},]))*''(?![^][\s(){},])'
        '|[^][\s(){},<>"''#≤≥][^][\s(){},<>"≤≥]*|.')
$$;

CREATE OR REPLACE FUNCTION manchester_words(p_text text) RETURNS text[] LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN ARRAY(SELECT token FROM manchester_tokens(p_text));
END
$$;

-- Keywords may be in any case, and those of axioms may have the colon that they have in a file.
CREATE OR REPLACE FUNCTION as_keyword(p_token text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN coalesce(lower(rtrim(p_token, ':') COLLATE "C"), '') COLLATE "default";

CREATE OR REPLACE FUNCTION is_restricting(p_token text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN as_keyword(p_token) IN ('some', 'only', 'value', 'min', 'max', 'exactly', 'self');

CREATE OR REPLACE FUNCTION is_operator(p_token text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN is_restricting(p_token) OR as_keyword(p_token) IN ('and', 'or', 'not', 'that', 'inverse');

-- Inverse and Not are likelier to be classes.
CREATE OR REPLACE FUNCTION is_prefix_word(p_token text, p_word text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN coalesce(p_token IN (p_word, upper(p_word COLLATE "C")), false);

CREATE OR REPLACE FUNCTION is_term(p_token text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN coalesce(p_token !~ '^([][(){},"''≤≥]|[<>]=?)$', false);

-- The token without its quotes, if it has any.
CREATE OR REPLACE FUNCTION token_text(p_token text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN coalesce(unquoted(p_token), regexp_replace(substring(p_token FROM '^''(.*)''$'), '\\([''"\\])', '\1', 'g'),
                p_token);

CREATE OR REPLACE FUNCTION token_at(p_text text, p_at integer, OUT token text, OUT start integer)
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    SELECT t.token, t.start INTO token, start FROM manchester_tokens(p_text) t OFFSET p_at - 1 LIMIT 1;
    start := coalesce(start, length(p_text) + 1);
END
$$;

CREATE OR REPLACE FUNCTION fail_expecting(p_text text, p_at integer, p_expected text) RETURNS void
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_found record := token_at(p_text, p_at);
BEGIN
    PERFORM fail_syntax(p_text, v_found.start,
        format('expected %s, found %s', p_expected, CASE WHEN v_found.token IN ('''', '"')
            THEN 'a quote that is never closed' ELSE coalesce(clip(v_found.token, 60), 'the end') END),
        'In Manchester syntax, a class looks like Wine and sugar some (Dry or ''off dry''), '
        'and an axiom like Bordeaux SubClassOf Wine, or Petrus Type Bordeaux.');
END
$$;

-- Returns the place after the bracket.
CREATE OR REPLACE FUNCTION past_bracket(p_text text, p_tokens text[], p_at integer, p_bracket text) RETURNS integer
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_tokens[p_at] IS DISTINCT FROM p_bracket THEN
        PERFORM fail_expecting(p_text, p_at, '"' || p_bracket || '"');
    END IF;
    RETURN p_at + 1;
END
$$;
