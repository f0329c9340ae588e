-- Errors and notices.

CREATE OR REPLACE FUNCTION error_code(p_name text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE p_name
    WHEN 'inconsistent' THEN '23K01'
    WHEN 'unsatisfiable' THEN '23K02'
    WHEN 'only_inferred' THEN '23K03'
    WHEN 'violation' THEN '23K04'
    WHEN 'unknown_name' THEN '42704'
    WHEN 'ambiguous_name' THEN '42K01'
    WHEN 'syntax' THEN '42601'
    WHEN 'bad_value' THEN '22023'
    WHEN 'limit' THEN '54000'
    WHEN 'too_many_locks' THEN '53200'
    WHEN 'not_supported' THEN '0A000'
    WHEN 'out_of_date' THEN '55000'
    WHEN 'not_allowed' THEN '42501'
    WHEN 'in_use' THEN '2BP01'
    WHEN 'name_taken' THEN '42P06'
END;

-- Spells out line breaks and terminal controls as ontomind/escaping.py does, so that no name can forge a message.
CREATE OR REPLACE FUNCTION escaped(p_text text, p_keeps_lines boolean DEFAULT false) RETURNS text
LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_control text;
BEGIN
    LOOP
        v_control := substring(p_text FROM CASE WHEN p_keeps_lines THEN '[\x01-\x09\x0B-\x1F\x7F-\x9F]'
                                                ELSE '[\x01-\x1F\x7F-\x9F]' END);
        EXIT WHEN v_control IS NULL;
        p_text := replace(p_text, v_control, '\' || CASE ascii(v_control)
            WHEN 9 THEN 't' WHEN 10 THEN 'n' WHEN 13 THEN 'r' ELSE 'x' || lpad(to_hex(ascii(v_control)), 2, '0') END);
    END LOOP;
    RETURN p_text;
END
$$;

CREATE OR REPLACE FUNCTION fail(p_error text, p_message text, p_detail text DEFAULT NULL, p_hint text DEFAULT NULL)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_code text := error_code(p_error);
BEGIN
    p_message := escaped(p_message);
    p_detail := escaped(p_detail, true);
    p_hint := escaped(p_hint);
    -- RAISE takes no NULL option, and clients print an empty one.
    IF p_detail IS NULL AND p_hint IS NULL THEN
        RAISE USING ERRCODE = v_code, MESSAGE = p_message;
    ELSIF p_hint IS NULL THEN
        RAISE USING ERRCODE = v_code, MESSAGE = p_message, DETAIL = p_detail;
    ELSIF p_detail IS NULL THEN
        RAISE USING ERRCODE = v_code, MESSAGE = p_message, HINT = p_hint;
    END IF;
    RAISE USING ERRCODE = v_code, MESSAGE = p_message, DETAIL = p_detail, HINT = p_hint;
END
$$;

CREATE OR REPLACE FUNCTION required(p_value anyelement, p_what text) RETURNS anyelement LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF p_value IS NULL THEN
        PERFORM fail('bad_value', format('%s is NULL', p_what));
    END IF;
    RETURN p_value;
END
$$;

CREATE OR REPLACE FUNCTION explaining() RETURNS boolean LANGUAGE sql STABLE
RETURN coalesce(lower(current_setting('ontomind.explain', true)), '') NOT IN ('off', 'false', 'no', '0');

CREATE OR REPLACE FUNCTION say(p_message text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF explaining() THEN
        RAISE NOTICE '%', escaped(p_message);
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION warn(p_message text, p_hint text DEFAULT NULL) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF p_hint IS NULL THEN
        RAISE WARNING '%', escaped(p_message);
    ELSE
        RAISE WARNING '%', escaped(p_message) USING HINT = escaped(p_hint);
    END IF;
END
$$;

-- Keeps a message readable when a name or value is very long.
CREATE OR REPLACE FUNCTION clip(p_text text, p_length integer DEFAULT 200) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN CASE WHEN length(p_text) > p_length THEN left(p_text, p_length - 3) || '...' ELSE p_text END;
END
$$;

-- "a, b and c", or "a, b and 7 more" past the limit.
CREATE OR REPLACE FUNCTION listing(p_items text[], p_joiner text DEFAULT 'and', p_limit integer DEFAULT 10)
RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_count integer := cardinality(p_items);
BEGIN
    IF v_count > p_limit THEN
        RETURN format('%s %s %s more', array_to_string(p_items[:p_limit], ', '), p_joiner, v_count - p_limit);
    ELSIF v_count > 1 THEN
        RETURN format('%s %s %s', array_to_string(p_items[:v_count - 1], ', '), p_joiner, p_items[v_count]);
    END IF;
    RETURN p_items[1];
END
$$;

CREATE OR REPLACE FUNCTION counted(p_count bigint, p_singular text, p_plural text DEFAULT NULL)
RETURNS text LANGUAGE sql IMMUTABLE
RETURN p_count::text || ' ' || CASE WHEN p_count = 1 THEN p_singular ELSE coalesce(p_plural, p_singular || 's') END;

CREATE OR REPLACE FUNCTION each_formatted(p_format text, p_items text[]) RETURNS text LANGUAGE sql STABLE
RETURN (SELECT string_agg(format(p_format, item), ', ') FROM unnest(p_items) item);
