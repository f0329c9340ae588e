-- Between the key of a row and its name: a prefix, then the key's text. The parts of a composite key are joined by
-- slashes, and escaped so that two keys never give one name. The routines named key_ run as whoever reads a key view.

-- Whatever decides how a value is written as text.
CREATE OR REPLACE FUNCTION text_settings() RETURNS text LANGUAGE sql IMMUTABLE
RETURN $sql$SET TimeZone = 'UTC' SET DateStyle = 'ISO, YMD' SET IntervalStyle = 'iso_8601' SET extra_float_digits = 1
    SET bytea_output = 'hex' SET lc_monetary = 'C' SET lc_numeric = 'C' SET lc_time = 'C'$sql$;

DO $$ BEGIN EXECUTE format($sql$
    CREATE OR REPLACE FUNCTION key_text(p_key anyelement) RETURNS text LANGUAGE plpgsql STABLE STRICT PARALLEL SAFE %s
    AS 'BEGIN RETURN p_key::pg_catalog.text; END'$sql$, text_settings());
END $$;

-- Keys that are equal must have one text, however they were spelled.
CREATE OR REPLACE FUNCTION part_sql(p_value text, p_type regtype) RETURNS text LANGUAGE sql STABLE
RETURN format(CASE
    WHEN p_type = ANY ('{smallint,integer,bigint,uuid,text,varchar,bpchar}'::regtype[]) THEN '%s::pg_catalog.text'
    WHEN p_type = 'numeric'::regtype THEN 'pg_catalog.trim_scale(%s::numeric)::pg_catalog.text'
    WHEN p_type::text ~ '\mcitext"?$' THEN 'pg_catalog.lower(%s::pg_catalog.text COLLATE pg_catalog."default")'
    ELSE 'ontomind_private.key_text(%s::%s)' END || ' COLLATE pg_catalog."default"', p_value, format_type(p_type, -1));

-- p_values are expressions for the parts of the key, and p_types their types.
CREATE OR REPLACE FUNCTION name_sql(p_table identified_table, p_values text[], p_types regtype[]) RETURNS text
LANGUAGE sql STABLE
RETURN (
    SELECT format('(%L || %s)', (p_table).prefix, string_agg(format(CASE
        WHEN type = ANY ('{smallint,integer,bigint,uuid}'::regtype[]) THEN '%s'
        WHEN (p_table).is_iri THEN 'ontomind_private.percent_encode(%s)'
        WHEN cardinality(p_values) = 1 THEN '%s'
        ELSE $sql$pg_catalog.replace(pg_catalog.replace(%s, '%%', '%%25'), '/', '%%2F')$sql$ END,
        part_sql(value, type)), $sql$ || '/' || $sql$ ORDER BY place))
    FROM unnest(p_values, p_types) WITH ORDINALITY AS part (value, type, place));

-- The text of each part of the key in a name; NULL if it has another prefix.
CREATE OR REPLACE FUNCTION key_part(p_name text, p_prefix text, p_place integer, p_is_escaped boolean) RETURNS text
LANGUAGE plpgsql STABLE COST 10 AS $$
DECLARE
    v_key pg_catalog.text := CASE WHEN starts_with(p_name, p_prefix) THEN substr(p_name, length(p_prefix) + 1) END;
BEGIN
    RETURN CASE WHEN p_is_escaped THEN ontomind_private.percent_decode(split_part(v_key, '/', p_place)) ELSE v_key END;
END
$$;

CREATE OR REPLACE FUNCTION is_escaped(p_table identified_table) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN (p_table).is_iri OR cardinality((p_table).key) > 1;

-- The text as a value of p_type's type; NULL if it is none, since a class may have members that are no rows.
CREATE OR REPLACE FUNCTION key_value(p_text text, p_type anyelement) RETURNS anyelement
LANGUAGE plpgsql STABLE COST 10 AS $$
BEGIN
    p_type := p_text;
    RETURN p_type;
EXCEPTION WHEN data_exception THEN
    RETURN NULL;
END
$$;

-- A bare word may stand for an IRI in a namespace of a loaded file. These two lead there and back.
CREATE OR REPLACE FUNCTION key_spellings(p_word text, p_namespaces text[]) RETURNS text[]
LANGUAGE plpgsql STABLE COST 10 AS $$
BEGIN
    IF p_namespaces IS NULL THEN
        RETURN ARRAY[p_word];
    END IF;
    RETURN p_word || ARRAY(
        SELECT home || spelling
        FROM unnest(p_namespaces) home, unnest(ARRAY[p_word, ontomind_private.percent_encode(p_word)]) spelling
        WHERE ontomind_private.percent_decode(spelling) = p_word);
END
$$;

CREATE OR REPLACE FUNCTION key_word(p_iri text, p_prefix text, p_namespaces text[]) RETURNS text
LANGUAGE plpgsql STABLE COST 10 AS $$
BEGIN
    RETURN (SELECT word
            FROM unnest(p_namespaces) home, ontomind_private.percent_decode(substr(p_iri, length(home) + 1)) word
            WHERE starts_with(p_iri, home) AND starts_with(word, p_prefix) ORDER BY length(home) DESC LIMIT 1);
END
$$;

-- The parts of a key that was given as a row, an array or a single value.
CREATE OR REPLACE FUNCTION key_parts(p_key anyelement, p_count integer) RETURNS text[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_json pg_catalog.json := CASE WHEN p_count > 1 THEN pg_catalog.to_json(p_key) END;
BEGIN
    RETURN CASE pg_catalog.json_typeof(v_json)
        WHEN 'object' THEN ARRAY(SELECT value FROM pg_catalog.json_each_text(v_json))
        WHEN 'array' THEN ARRAY(SELECT pg_catalog.json_array_elements_text(v_json))
        ELSE ARRAY[p_key::pg_catalog.text] END;
END
$$;

-- For a key that its table allows to be NULL.
CREATE OR REPLACE FUNCTION author_named(p_name text, p_table regclass) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_name IS NULL THEN
        RAISE 'a row of % has NULL in its key, so it has no name', p_table
            USING ERRCODE = '22023', HINT = 'Give the row a key, or identify the table by another.';
    END IF;
    RETURN p_name;
END
$$;
