-- RDF terms, as compiled SPARQL computes with them: {iri}, {_:label} or {lexical form, datatype, language}.
--
-- NULL stands for an unbound variable and for an error. These functions run as the caller, on any search path.

CREATE OR REPLACE FUNCTION sparql_xsd(p_name text) RETURNS text LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN 'http://www.w3.org/2001/XMLSchema#' || p_name;

-- The local name of an XSD datatype, langString, or else the whole IRI. NULL for anything but a literal.
CREATE OR REPLACE FUNCTION sparql_type(p_term text[]) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN p_term[3] IS NOT NULL THEN 'langString'
            WHEN starts_with(p_term[2], sparql_xsd('')) THEN substr(p_term[2], length(sparql_xsd('')) + 1)
            ELSE p_term[2] END;

CREATE OR REPLACE FUNCTION sparql_kind(p_term text[]) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN p_term[2] IS NOT NULL THEN 'literal' WHEN starts_with(p_term[1], '_:') THEN 'blank'
            WHEN p_term IS NOT NULL THEN 'iri' END;

CREATE OR REPLACE FUNCTION sparql_literal(p_lexical text, p_datatype text, p_lang text DEFAULT NULL) RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN p_lexical IS NOT NULL AND p_datatype IS NOT NULL
            THEN ARRAY[p_lexical, p_datatype, lower(p_lang COLLATE "C") COLLATE "default"] END;

CREATE OR REPLACE FUNCTION sparql_node(p_iri text) RETURNS text[] LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN nullif(ARRAY[p_iri], '{NULL}');

-- The IRI or label of anything but a literal.
CREATE OR REPLACE FUNCTION sparql_node_name(p_term text[]) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN p_term[2] IS NULL THEN p_term[1] END;

CREATE OR REPLACE FUNCTION sparql_str(p_term text[]) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN p_term[2] IS NOT NULL OR NOT starts_with(p_term[1], '_:') THEN p_term[1] END;

CREATE OR REPLACE FUNCTION sparql_lang(p_term text[]) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN p_term[2] IS NOT NULL THEN coalesce(p_term[3], '') END;

CREATE OR REPLACE FUNCTION sparql_strdt(p_lexical text, p_datatype text[]) RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN sparql_kind(p_datatype) = 'iri'
             AND p_datatype[1] <> 'http://www.w3.org/1999/02/22-rdf-syntax-ns#langString'
            THEN sparql_literal(p_lexical, p_datatype[1]) END;

CREATE OR REPLACE FUNCTION sparql_strlang(p_lexical text, p_lang text) RETURNS text[]
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN CASE WHEN p_lang ~ '^[A-Za-z]{1,8}(-[A-Za-z0-9]{1,8})*$'
            THEN sparql_literal(p_lexical, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#langString', p_lang) END;

-- A relative reference is resolved as RFC 3986 says; or else, if the query has no BASE, put under p_base.
CREATE OR REPLACE FUNCTION sparql_iri(p_term text[], p_base text, p_resolves boolean) RETURNS text[]
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_text pg_catalog.text := p_term[1];
    v_base pg_catalog.text[];  -- its scheme, authority, path and query
    v_path pg_catalog.text;
BEGIN
    IF p_term[2] IS NULL THEN
        RETURN CASE WHEN NOT starts_with(v_text, '_:') THEN p_term END;
    ELSIF ontomind_private.sparql_type(p_term) <> 'string' OR v_text ~ '[\x01-\x20<>"{}|^`\\]' THEN
        RETURN NULL;
    ELSIF v_text ~ '^[A-Za-z][A-Za-z0-9+.-]*:' THEN
        RETURN ARRAY[v_text];
    ELSIF NOT p_resolves THEN
        RETURN ARRAY[p_base || v_text];
    END IF;
    v_base := regexp_match(p_base, '^([^:]*:)(//[^/?#]*)?([^?#]*)([^#]*)');
    v_path := substring(v_text FROM '^[^?#]*');
    IF starts_with(v_text, '//') THEN
        RETURN ARRAY[v_base[1] || v_text];
    ELSIF v_path = '' THEN
        RETURN ARRAY[array_to_string(v_base[:CASE WHEN starts_with(v_text, '?') THEN 3 ELSE 4 END], '') || v_text];
    END IF;
    v_text := substr(v_text, length(v_path) + 1);
    IF NOT starts_with(v_path, '/') THEN
        v_path := coalesce(substring(v_base[3] FROM '^.*/'), CASE WHEN v_base[2] <> '' THEN '/' END, '') || v_path;
    END IF;
    WHILE v_path ~ '/\.\.?(/|$)' LOOP
        v_path := regexp_replace(v_path, '/\.(/|$)|(/[^/]*)?/\.\.(/|$)', '/');
    END LOOP;
    RETURN ARRAY[concat(v_base[1], v_base[2], v_path, v_text)];
END
$$;
