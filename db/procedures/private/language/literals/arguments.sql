-- Turns the data values that users pass into stored literals.

-- From the text that PostgreSQL writes for a value, in ISO style and UTC, to that of XML Schema, which has a year 0.
CREATE OR REPLACE FUNCTION xsd_spelling(p_text text, p_datatype text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE
    WHEN p_datatype IN (xsd('dateTime'), xsd('date')) THEN replace(replace(CASE
        WHEN p_text LIKE '0001-% BC' THEN '0000' || left(substr(p_text, 5), -3)
        WHEN p_text LIKE '% BC'
            THEN '-' || lpad((left(p_text, 4)::integer - 1)::text, 4, '0') || left(substr(p_text, 5), -3)
        ELSE p_text END, ' ', 'T'), '+00', 'Z')
    WHEN p_datatype = xsd('time') AND p_text ~ '[+-][0-9][0-9]$' THEN p_text || ':00'
    WHEN p_datatype IN (xsd('double'), xsd('float')) THEN replace(p_text, 'Infinity', 'INF')
    WHEN p_datatype = xsd('boolean') THEN CASE left(p_text, 1) WHEN 't' THEN 'true' WHEN 'f' THEN 'false' END
    WHEN p_datatype = xsd('duration') AND p_text LIKE '%-%' AND p_text !~ '[PTYMDH][0-9]'
        THEN '-' || replace(p_text, '-', '')
    WHEN p_datatype = xsd('hexBinary') THEN upper(substr(p_text, 3))
    ELSE p_text
END;

-- NULL for text, whose datatype comes from the property.
CREATE OR REPLACE FUNCTION natural_datatype(p_type regtype) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_inner regtype := (SELECT CASE WHEN typtype = 'd' THEN typbasetype WHEN typcategory = 'A' THEN typelem END
                        FROM pg_type WHERE oid = p_type);
BEGIN
    RETURN CASE
        WHEN v_inner IS NOT NULL THEN natural_datatype(v_inner)
        WHEN p_type = ANY ('{smallint,integer,bigint}'::regtype[]) THEN xsd('integer')
        WHEN p_type = 'numeric'::regtype THEN xsd('decimal')
        WHEN p_type = 'real'::regtype THEN xsd('float')
        WHEN p_type = 'double precision'::regtype THEN xsd('double')
        WHEN p_type = 'boolean'::regtype THEN xsd('boolean')
        WHEN p_type = 'date'::regtype THEN xsd('date')
        WHEN p_type = ANY ('{timestamp,timestamptz}'::regtype[]) THEN xsd('dateTime')
        WHEN p_type = ANY ('{time,timetz}'::regtype[]) THEN xsd('time')
        WHEN p_type = 'interval'::regtype THEN xsd('duration')
        WHEN p_type = 'bytea'::regtype THEN xsd('hexBinary')
    END;
END
$$;

-- A number that came as a number is converted by its value: 5.00 is a fine integer, and 1e-07 a fine decimal.
CREATE OR REPLACE FUNCTION fitted_number(p_lexical text, p_natural text, p_datatype text) RETURNS text
LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    IF p_natural IN (xsd('decimal'), xsd('double'), xsd('float')) AND value_space(p_datatype) = 'real'
       AND p_lexical ~ '^-?[0-9]'
    THEN
        RETURN CASE WHEN integer_bounds(p_datatype) IS NULL THEN p_lexical::numeric
                    ELSE trim_scale(p_lexical::numeric) END::text;
    END IF;
    RETURN p_lexical;
END
$$;

-- Whatever the session's DateStyle and time zone. format() and not a cast, which might be the caller's own code.
CREATE OR REPLACE FUNCTION lexical_forms(p_values anyarray) RETURNS text[] LANGUAGE plpgsql STABLE STRICT
SET TimeZone = 'UTC' SET DateStyle = 'ISO' SET extra_float_digits = 1
SET IntervalStyle = 'iso_8601' SET bytea_output = 'hex' AS $$
DECLARE
    v_datatype text := natural_datatype(pg_typeof(p_values));
    v_texts text[] := regexp_replace(format('%s', p_values), '^\[[^=]*=', '')::text[];
BEGIN
    RETURN ARRAY(
        SELECT CASE WHEN pg_typeof(p_values) = 'character[]'::regtype THEN rtrim(value)
                    ELSE xsd_spelling(value, v_datatype) END
        FROM unnest(v_texts) value);
END
$$;

CREATE OR REPLACE FUNCTION only_lexical_form(p_texts text[], p_type regtype) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF (SELECT typcategory FROM pg_type WHERE oid = p_type) = 'A' THEN
        PERFORM fail('bad_value', 'the value is an array',
            p_hint => 'The routines for many facts, such as add_property_facts, take arrays.');
    END IF;
    RETURN p_texts[1];
END
$$;

-- Neither this nor its callers may be PL/pgSQL, which would run the check of a caller's domain over a row type again,
-- with our rights.
CREATE OR REPLACE FUNCTION lexical_form(p_value anyelement) RETURNS text LANGUAGE sql STABLE AS $$
    SELECT CASE WHEN num_nulls(p_value) = 0
                THEN only_lexical_form(lexical_forms(ARRAY[p_value]), pg_typeof(p_value)) END
$$;

-- Besides the usual names, a bare word may be a datatype of XML Schema: integer is xsd:integer.
CREATE OR REPLACE FUNCTION datatype_iri(p_kb kb, p_name text) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_unreasoned CONSTANT text[] := '{duration,dayTimeDuration,yearMonthDuration,gYear,gYearMonth,gMonth,gMonthDay,
        gDay,QName,NOTATION,ID,IDREF,IDREFS,ENTITY,ENTITIES,NMTOKENS,anySimpleType,anyAtomicType}'::text[];
    v_name record := read_name(p_kb, p_name, 'datatype');
    v_iri text := coalesce((find_entity(p_kb, p_name, '{datatype}')).iri, xsd(v_name.word), v_name.iri);
BEGIN
    IF starts_with(v_iri, xsd('')) AND value_space(v_iri) IS NULL
       AND replace(v_iri, xsd(''), '') <> ALL (c_unreasoned)
    THEN
        PERFORM fail('unknown_name', format('there is no datatype "%s"', clip(p_name)), p_hint =>
            'The usual ones are xsd:string, xsd:integer, xsd:decimal, xsd:double, '
            'xsd:boolean, xsd:date and xsd:dateTime.');
    END IF;
    RETURN v_iri;
END
$$;

-- The datatype that the property's range, or else a super-property's, gives to a value without one.
CREATE OR REPLACE FUNCTION declared_datatype(p_property bigint) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (
        SELECT declared.datatype
        FROM rules_above(p_property, 'data_test') r,
        LATERAL (SELECT CASE keyword(r.data_range -> 1) WHEN 'DatatypeRestriction' THEN r.data_range -> 1 ->> 1
                                                    WHEN 'DataOneOf' THEN r.data_range -> 1 -> 1 ->> 'datatype'
                                                    ELSE r.data_range -> 1 ->> 0 END) declared (datatype)
        WHERE r.head = nothing() AND keyword(r.data_range) = 'DataComplementOf' AND is_iri(declared.datatype)
          AND declared.datatype NOT IN (rdfs('Literal'), rdf('PlainLiteral'), rdf('langString'))
        ORDER BY r.role = p_property DESC, r.axiom_id
        LIMIT 1);
END
$$;

-- p_natural is the datatype of the SQL type that the value came in.
CREATE OR REPLACE FUNCTION chosen_datatype(p_kb kb, p_property bigint, p_datatype text, p_lang text, p_natural text)
RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_numeric CONSTANT text[] := '{real,float,double}'::text[];
    v_datatype text;
BEGIN
    IF p_datatype IS NOT NULL THEN
        v_datatype := datatype_iri(p_kb, p_datatype);
        IF p_lang IS NOT NULL AND v_datatype <> rdf('langString') THEN
            PERFORM fail('bad_value', 'a value can have a language or a datatype, not both');
        END IF;
        RETURN v_datatype;
    ELSIF p_lang IS NOT NULL THEN
        RETURN rdf('langString');
    END IF;

    v_datatype := declared_datatype(p_property);
    IF v_datatype IN (owl('real'), owl('rational')) THEN
        v_datatype := xsd('decimal');
    END IF;
    IF p_natural IS NULL OR value_space(p_natural) = value_space(v_datatype)
       OR ARRAY[value_space(p_natural), value_space(v_datatype)] <@ c_numeric THEN
        RETURN coalesce(v_datatype, xsd('string'));
    END IF;
    RETURN p_natural;
END
$$;

-- p_type is the local name of an XSD datatype. NULL unless it is a part of a date. Calls and SPARQL both ask here,
-- and the prefix lets any reader of a view do so.
CREATE OR REPLACE FUNCTION sparql_is_partial_date(p_text text, p_type text) RETURNS boolean
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN p_text ~ ('^\s*' || CASE p_type
    WHEN 'gYear' THEN '-?([1-9][0-9]{3,}|0[0-9]{3})'
    WHEN 'gYearMonth' THEN '-?([1-9][0-9]{3,}|0[0-9]{3})-(0[1-9]|1[0-2])'
    WHEN 'gMonth' THEN '--(0[1-9]|1[0-2])'
    WHEN 'gMonthDay' THEN '--(?!02-30|(02|04|06|09|11)-31)(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])'
    WHEN 'gDay' THEN '---(0[1-9]|[12][0-9]|3[01])' END || '(Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?\s*$');

-- For the datatypes of XML Schema whose values are not reasoned over. NULL for any other.
CREATE OR REPLACE FUNCTION is_well_spelt(p_text text, p_datatype text) RETURNS boolean LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    c_months CONSTANT text := '([0-9]+Y)?([0-9]+M)?';
    c_seconds CONSTANT text := '([0-9]+D)?(T(?=[0-9.])([0-9]+H)?([0-9]+M)?(([0-9]+\.?[0-9]*|\.[0-9]+)S)?)?';
    v_type text := split_part(p_datatype, xsd(''), 2);
BEGIN
    RETURN coalesce(sparql_is_partial_date(p_text, v_type), p_text ~ ('^\s*-?P(?=\S)' || CASE v_type
        WHEN 'duration' THEN c_months || c_seconds
        WHEN 'yearMonthDuration' THEN c_months
        WHEN 'dayTimeDuration' THEN c_seconds END || '\s*$'));
END
$$;

CREATE OR REPLACE FUNCTION valid_literal(p_lexical text, p_datatype text, p_lang text) RETURNS literal
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_literal literal := read_literal(required(p_lexical, 'the value'), p_datatype, p_lang);
BEGIN
    IF v_literal.space = 'invalid' AND p_lang IS NOT NULL THEN
        PERFORM fail('bad_value', format('"%s" is not a language tag', clip(p_lang)),
            p_hint => 'Tags look like en or pt-BR.');
    ELSIF v_literal.space = 'invalid' OR (v_literal.space = 'unknown' AND NOT is_well_spelt(p_lexical, p_datatype))
    THEN
        PERFORM fail('bad_value', format('"%s" is not a valid %s', clip(p_lexical), short_datatype(p_datatype)),
            p_hint => CASE WHEN value_space(p_datatype) IN ('dateTime', 'date')
                           THEN 'Write it as 2024-02-29 or 2024-02-29T13:45:00Z, or cast it to an SQL type.' END);
    END IF;
    RETURN v_literal;
END
$$;
