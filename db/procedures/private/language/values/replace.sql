-- SPARQL's REPLACE.

-- $1 becomes \1. NULL for a stray $ or backslash.
CREATE OR REPLACE FUNCTION sparql_replacement(p_text text, p_flags text) RETURNS text
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN CASE WHEN p_flags ~ 'q' THEN replace(p_text, '\', '\\')
            WHEN p_text ~ '^([^\\$]|\\[\\$]|\$[0-9])*$' THEN (
    SELECT coalesce(string_agg(CASE piece[1] WHEN '\$' THEN '$' WHEN '$0' THEN '\&'
                                    ELSE replace(piece[1], '$', '\') END,
                               '' ORDER BY place), '')
    FROM regexp_matches(p_text, '[\\$].|[^\\$]+', 'g') WITH ORDINALITY pieces (piece, place)) END;

-- Whether a result of sparql_regex is a single branch with a reluctant quantifier, such as *?, in it.
CREATE OR REPLACE FUNCTION sparql_is_reluctant(p_regex text) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_operators pg_catalog.text;
BEGIN
    IF p_regex !~ '[*+?}]\?' OR starts_with(p_regex, '(?q') THEN
        RETURN false;
    END IF;
    v_operators := regexp_replace(p_regex, '\\.|\[(\[:[a-z]+:\]|\\.|[^]\\[])*\]', 'x', 'g');
    IF v_operators !~ '[*+?}]\?' THEN
        RETURN false;
    END IF;
    WHILE v_operators ~ '\([^()]*\)' LOOP
        v_operators := regexp_replace(v_operators, '\([^()]*\)', 'x', 'g');
    END LOOP;
    RETURN strpos(v_operators, '|') = 0;
END
$$;

-- PostgreSQL lets the first quantifier decide whether the whole match is long or short. Once the match has to run to
-- the end of the text, each quantifier has its own way, from left to right, as in XPath.
CREATE OR REPLACE FUNCTION sparql_replace_reluctantly(p_text text, p_regex text, p_replacement text) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_regex pg_catalog.text := p_regex || '(.*)\Z';
    v_groups pg_catalog.text[] := regexp_match(p_text, v_regex);
    v_result pg_catalog.text := '';
    v_done integer := 0;  -- characters
    v_start integer;
    v_end integer;
BEGIN
    WHILE v_groups IS NOT NULL LOOP
        v_start := regexp_instr(p_text, v_regex, v_done + 1);
        EXIT WHEN v_start = 0;
        v_end := length(p_text) - length(regexp_substr(p_text, v_regex, v_start, 1, '', cardinality(v_groups)));
        EXIT WHEN v_end < v_start;
        SELECT v_result || substr(p_text, v_done + 1, v_start - v_done - 1) || coalesce(string_agg(
                   CASE WHEN piece[1] = '\&' THEN substr(p_text, v_start, v_end - v_start + 1)
                        WHEN piece[1] !~ '^\\[1-9]' THEN replace(piece[1], '\\', '\')
                        WHEN right(piece[1], 1)::integer < cardinality(v_groups)
                            THEN regexp_substr(p_text, v_regex, v_start, 1, '', right(piece[1], 1)::integer) END,
                   '' ORDER BY place), '')
        INTO v_result
        FROM regexp_matches(p_replacement, '\\.|[^\\]+', 'g') WITH ORDINALITY pieces (piece, place);
        v_done := v_end;
    END LOOP;
    RETURN v_result || substr(p_text, v_done + 1);
END
$$;

-- Takes the results of sparql_regex and sparql_replacement. An expression that matches the empty string is an error.
CREATE OR REPLACE FUNCTION sparql_replace(p_term text[], p_regex text, p_replacement text) RETURNS text[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
    RETURN CASE WHEN '' !~ p_regex THEN ontomind_private.sparql_literal(
        CASE WHEN ontomind_private.sparql_is_reluctant(p_regex)
             THEN ontomind_private.sparql_replace_reluctantly(ontomind_private.sparql_text(p_term), p_regex,
                                                              p_replacement)
             ELSE regexp_replace(ontomind_private.sparql_text(p_term), p_regex, p_replacement, 'g') END,
        p_term[2], p_term[3]) END;
END
$$;

-- For flags that are computed.
CREATE OR REPLACE FUNCTION sparql_replace(p_term text[], p_pattern text, p_replacement text, p_flags text)
RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN sparql_replace(p_term, sparql_regex(p_pattern, p_flags), sparql_replacement(p_replacement, p_flags));
