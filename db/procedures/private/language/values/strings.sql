-- SPARQL's functions on strings. A result keeps the language of the first argument.

-- The text of a string without a language.
CREATE OR REPLACE FUNCTION sparql_plain(p_term text[]) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN p_term[2] = sparql_xsd('string') THEN p_term[1] END;

-- The text of a string with or without one.
CREATE OR REPLACE FUNCTION sparql_text(p_term text[]) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN p_term[2] = sparql_xsd('string') OR p_term[3] IS NOT NULL THEN p_term[1] END;

-- The text of the second argument, if its language lets it be looked for in the first.
CREATE OR REPLACE FUNCTION sparql_sought(p_term text[], p_part text[]) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN p_part[3] IS NULL OR p_part[3] = p_term[3] THEN sparql_text(p_part) END;

CREATE OR REPLACE FUNCTION sparql_ucase(p_term text[]) RETURNS text[] LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN sparql_literal(sparql_in_case(sparql_text(p_term), true), p_term[2], p_term[3]);

CREATE OR REPLACE FUNCTION sparql_lcase(p_term text[]) RETURNS text[] LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN sparql_literal(sparql_in_case(sparql_text(p_term), false), p_term[2], p_term[3]);

CREATE OR REPLACE FUNCTION sparql_contains(p_term text[], p_part text[]) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN strpos(sparql_text(p_term), sparql_sought(p_term, p_part)) > 0;

CREATE OR REPLACE FUNCTION sparql_strstarts(p_term text[], p_part text[]) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN starts_with(sparql_text(p_term), sparql_sought(p_term, p_part));

CREATE OR REPLACE FUNCTION sparql_strends(p_term text[], p_part text[]) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN right(sparql_text(p_term), length(p_part[1])) = sparql_sought(p_term, p_part);

-- What comes before or after the first occurrence.
CREATE OR REPLACE FUNCTION sparql_beside(p_term text[], p_part text[], p_before boolean) RETURNS text[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_place integer := strpos(ontomind_private.sparql_text(p_term), ontomind_private.sparql_sought(p_term, p_part));
BEGIN
    p_term[1] := CASE WHEN p_before THEN left(p_term[1], v_place - 1)
                      ELSE substr(p_term[1], v_place + length(p_part[1])) END;
    RETURN CASE WHEN v_place > 0 THEN p_term
                WHEN v_place = 0 THEN ARRAY['', ontomind_private.sparql_xsd('string'), NULL] END;
END
$$;

CREATE OR REPLACE FUNCTION sparql_substr(p_term text[], p_start numeric, p_length numeric DEFAULT 'Infinity')
RETURNS text[] LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_text pg_catalog.text := ontomind_private.sparql_text(p_term);
    v_first numeric := least(greatest(floor(p_start + 0.5), 1), length(v_text) + 1);
    v_end numeric := coalesce(nullif(floor(p_start + 0.5) + floor(p_length + 0.5), 'NaN'), 0);
BEGIN
    RETURN ontomind_private.sparql_literal(
        substr(v_text, least(v_first, 1e9)::integer, least(greatest(v_end - v_first, 0), 1e9)::integer),
        p_term[2], p_term[3]);
END
$$;

CREATE OR REPLACE FUNCTION sparql_concat(p_left text[], p_right text[]) RETURNS text[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
BEGIN
    RETURN ontomind_private.sparql_literal(
        ontomind_private.sparql_text(p_left) || ontomind_private.sparql_text(p_right),
        CASE WHEN p_left[3] = p_right[3] THEN p_left[2] ELSE ontomind_private.sparql_xsd('string') END,
        CASE WHEN p_left[3] = p_right[3] THEN p_left[3] END);
END
$$;

CREATE OR REPLACE FUNCTION sparql_langmatches(p_tag text, p_range text) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE p_range WHEN '*' THEN p_tag <> ''
                    ELSE starts_with(lower(p_tag COLLATE "C") || '-', lower(p_range COLLATE "C") || '-') END;

CREATE OR REPLACE FUNCTION sparql_encode_for_uri(p_text text) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN (SELECT coalesce(string_agg(coalesce(piece[1], regexp_replace(
                   upper(encode(convert_to(piece[2], 'UTF8'), 'hex')), '..', '%\&', 'g')), '' ORDER BY place), '')
        FROM regexp_matches(p_text, '([A-Za-z0-9._~-]+)|([^A-Za-z0-9._~-]+)', 'g')
             WITH ORDINALITY pieces (piece, place));
