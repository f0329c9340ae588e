-- Bounds in regular expressions that are larger than PostgreSQL's.

-- Matches one piece of one of PostgreSQL's expressions: an escape, brackets, a bound, or the start of a group.
CREATE OR REPLACE FUNCTION sparql_regex_piece() RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN '\\u[0-9A-Fa-f]{4}|\\[0-9]+|\\.|\[(?:\[:[a-z]+:\]|\\.|[^]\\[])*\]|\{[0-9]+(?:,[0-9]*)?\}\??|\(\?:?|.';

-- PostgreSQL counts to 255 at most, so this repeats an atom in blocks. p_manner is ? for reluctant, or empty.
CREATE OR REPLACE FUNCTION sparql_regex_repeat(p_atom text, p_least integer, p_most integer, p_manner text)
RETURNS text LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE AS $$
DECLARE
    -- Only the last round captures, so that the groups keep their numbers.
    v_copy pg_catalog.text := (
        SELECT string_agg(CASE piece[1] WHEN '(' THEN '(?:' ELSE piece[1] END, '' ORDER BY place)
        FROM regexp_matches(p_atom, ontomind_private.sparql_regex_piece(), 'g') WITH ORDINALITY pieces (piece, place));
    v_needed integer := greatest(p_least - 1, 0);
    v_spare integer := p_most - 1 - v_needed;
    v_result pg_catalog.text;
BEGIN
    IF v_copy <> p_atom AND p_atom ~ '(?<!\\)(\\\\)*\\[1-9]' THEN
        RAISE program_limit_exceeded USING
            MESSAGE = 'a group with a back-reference in it can be repeated at most 255 times in a regular expression';
    ELSIF length(p_atom) > 50000 THEN
        -- The copies would multiply with each bound around them.
        RAISE program_limit_exceeded USING MESSAGE = 'a regular expression is too complex for PostgreSQL';
    END IF;
    v_result := format('(?:%1$s{255}){%2$s}%1$s{%3$s}', v_copy, v_needed / 255, v_needed % 255) || CASE
        WHEN p_most IS NULL THEN v_copy || '*' || p_manner
        WHEN v_spare < 255 THEN format('%s{0,%s}%s', v_copy, v_spare, p_manner)
        ELSE format('(?:%1$s{255}){0,%2$s}%4$s%1$s{0,255}%4$s%1$s{0,%3$s}%4$s',
                    v_copy, v_spare / 255 - 1, v_spare % 255, p_manner) END || p_atom;
    RETURN '(?:' || v_result || ')' || CASE WHEN p_least = 0 THEN '?' || p_manner ELSE '' END;
END
$$;

-- Rewrites the bounds above 255 in one of PostgreSQL's expressions. What is not valid stays so.
CREATE OR REPLACE FUNCTION sparql_regex_small_bounds(p_regex text) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    c_largest CONSTANT integer := 10000;
    v_result pg_catalog.text := '';
    v_piece pg_catalog.text;
    v_atom integer;  -- how many characters come before the last atom; NULL where there is none to repeat
    v_groups integer[] := '{}'::integer[];  -- the same for each open group, the innermost first
    v_least numeric;
    v_most numeric;
BEGIN
    FOR v_piece IN SELECT piece[1] FROM regexp_matches(p_regex, ontomind_private.sparql_regex_piece(), 'g') piece LOOP
        v_least := substring(v_piece FROM '^\{([0-9]+)')::numeric;
        v_most := substring(v_piece FROM '^\{(?:[0-9]+,)?([0-9]+)\}')::numeric;
        IF v_atom IS NOT NULL AND coalesce(v_most, v_least) >= greatest(v_least, 256) THEN
            IF coalesce(v_most, v_least) > c_largest THEN
                RAISE program_limit_exceeded USING
                    MESSAGE = format('a regular expression has a bound above %s', c_largest),
                    HINT = 'Use * or +, and test the length with STRLEN.';
            END IF;
            v_piece := ontomind_private.sparql_regex_repeat(substr(v_result, v_atom + 1), v_least::integer,
                                                            v_most::integer, substring(v_piece FROM '\??$'));
            v_result := left(v_result, v_atom);
            v_atom := NULL;
        ELSIF starts_with(v_piece, '(') THEN
            v_groups := length(v_result) || v_groups;
            v_atom := NULL;
        ELSIF v_piece = ')' THEN
            v_atom := v_groups[1];
            v_groups := v_groups[2:];
        ELSE
            v_atom := CASE WHEN v_piece !~ '^[{*+?|]' THEN length(v_result) END;
        END IF;
        v_result := v_result || v_piece;
    END LOOP;
    RETURN v_result;
END
$$;
