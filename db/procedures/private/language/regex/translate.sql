-- XPath's regular expressions, rewritten as PostgreSQL's. For a constant, the planner does that once.

-- NULL if the expression or a flag is not valid, which SPARQL makes an error of that one solution.
CREATE OR REPLACE FUNCTION sparql_regex(p_pattern text, p_flags text) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT AS $$
DECLARE
    v_result pg_catalog.text := '';
    v_piece pg_catalog.text;
    v_letter pg_catalog.text;
    v_class pg_catalog.text;
    v_ranges pg_catalog.text;
    v_depth integer := 0;  -- of brackets
    v_start integer;
BEGIN
    IF p_flags !~ '^[smixq]*$' THEN
        RETURN NULL;
    ELSIF p_flags ~ 'q' AND p_flags !~ 'i' THEN
        RETURN '(?q)' || p_pattern;
    ELSIF p_flags ~ 'q' THEN
        p_pattern := regexp_replace(p_pattern, '[][\\.?*+{}()|^$-]', '\\\&', 'g');
        p_flags := 'i';
    END IF;
    p_flags := p_flags || coalesce(substring(p_pattern FROM '^\(\?([smix]+)\)'), '');
    FOR v_piece IN
        SELECT piece[1] FROM regexp_matches(regexp_replace(p_pattern, '^\(\?[smix]+\)', ''),
                                            '\\[pP]\{[^}]*\}|\\u[0-9A-Fa-f]{4}|\\x[0-9A-Fa-f]{2}|\\.|-\[|.', 'g') piece
    LOOP
        -- PostgreSQL's own flag follows the locale, so each letter is written out with its variants.
        IF p_flags ~ 'i' THEN
            IF v_piece ~ '^\\[ux](?!0+$|[Dd][89A-Fa-f]..).' THEN
                v_letter := ontomind_private.sparql_hex_character(substr(v_piece, 3));
                v_piece := CASE WHEN ontomind_private.sparql_case_variants() ? v_letter THEN v_letter ELSE v_piece END;
            END IF;
            IF v_depth = 0 THEN
                v_piece := coalesce('[' || v_piece || (ontomind_private.sparql_case_variants() ->> v_piece) || ']',
                                    v_piece);
            ELSIF v_piece IN (']', '-[') AND v_start > 0 THEN
                v_result := left(v_result, v_start)
                         || ontomind_private.sparql_regex_in_any_case(substr(v_result, v_start + 1));
            END IF;
        END IF;
        v_class := ontomind_private.sparql_regex_class(v_piece);
        v_ranges := CASE WHEN v_piece ~ '^\\[sSdDwWpP]' THEN ontomind_private.sparql_regex_ranges(v_piece) END;
        IF v_ranges IS NOT NULL THEN
            v_piece := CASE v_depth WHEN 0 THEN '[' || v_ranges || ']' ELSE v_ranges END;
        -- These are valid, so to call them an error of the solution would quietly lose answers.
        ELSIF v_class IS NULL AND v_piece ~ '^\\[pP]\{([LMNPZSC][a-z]?|Is[A-Za-z0-9-]+)\}$'
           OR v_class IS NOT NULL AND v_depth > 0 AND v_piece ~ '^.[PIC]' THEN
            RAISE feature_not_supported USING
                MESSAGE = format('%s is not supported %s a regular expression', v_piece,
                                 CASE WHEN v_class IS NULL THEN 'in' ELSE 'between the brackets of' END),
                HINT = 'List the characters or their ranges, as in [a-z] or [^a-z].';
        ELSIF v_depth = 0 AND v_piece IN ('[', '-[') THEN
            v_depth := 1;
            v_start := length(v_result || v_piece);
        ELSIF v_depth = 0 THEN
            v_piece := CASE
                WHEN v_class IS NOT NULL THEN CASE WHEN v_piece ~ '^.[PIC]' THEN '[^' ELSE '[' END || v_class || ']'
                WHEN v_piece = '.' AND p_flags !~ 's' THEN '[^\n\r]'
                WHEN v_piece ~ '^[ \t\r\n]' AND p_flags ~ 'x' THEN ''
                WHEN v_piece = '\b' THEN '\y' WHEN v_piece = '\B' THEN '\Y'
                ELSE v_piece END;
        ELSIF v_piece = '-[' THEN
            -- [a-z-[aeiou]] becomes (?:[a-z](?<![aeiou])).
            v_depth := v_depth + 1;
            v_result := overlay(v_result PLACING '(?:' FROM v_start FOR 0);
            v_piece := '](?<![';
            v_start := length(v_result || v_piece);
        ELSIF v_piece = ']' THEN
            v_depth := v_depth - 1;
            v_piece := CASE WHEN v_start > 0 THEN ']' ELSE '))' END;
            v_start := 0;
        ELSE
            v_piece := CASE WHEN v_piece = '[' THEN '\[' WHEN v_piece ~ '^.[pic]' THEN coalesce(v_class, v_piece)
                            -- No range starts at a class, as in [\w-.].
                            WHEN v_piece = '-' AND right(v_result, 11) ~ '^-\\U|:\]$' THEN '\-'
                            ELSE v_piece END;
        END IF;
        v_result := v_result || v_piece;
    END LOOP;
    IF v_result ~ '\{[0-9,]*[0-9]{3}' THEN
        v_result := ontomind_private.sparql_regex_small_bounds(v_result);
    END IF;
    -- Only the flag can make a back-reference ignore case.
    v_result := concat('(?', CASE WHEN p_flags ~ 'i' AND v_result ~ '(?<!\\)(\\\\)*\\[1-9]' THEN 'i' END,
                       CASE WHEN p_flags ~ 'm' THEN 'w' ELSE 's' END, ')', v_result);
    BEGIN
        RETURN CASE WHEN ('' ~ v_result) IS NOT NULL THEN v_result END;
    EXCEPTION WHEN invalid_regular_expression THEN
        -- One code covers both what is wrong and what is too large. The engine's own words are never translated.
        IF SQLERRM ~ 'too complex|too many colors|out of memory' THEN
            RAISE program_limit_exceeded USING MESSAGE = 'a regular expression is too complex for PostgreSQL',
                HINT = 'Bounds inside bounds multiply. Use * or +, and test the length with STRLEN.';
        END IF;
        RETURN NULL;
    END;
END
$$;
