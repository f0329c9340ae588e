-- Between the names that users write and IRIs.

CREATE OR REPLACE FUNCTION percent_encode(p_word text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    IF p_word !~ '[^A-Za-z0-9 ._~-]' THEN
        RETURN replace(p_word, ' ', '%20');
    END IF;
    RETURN (
        SELECT string_agg(
            CASE WHEN letter ~ '[A-Za-z0-9._~-]' THEN letter
                 ELSE regexp_replace(upper(encode(convert_to(letter, 'UTF8'), 'hex')), '..', '%\&', 'g') END,
            '' ORDER BY place)
        FROM string_to_table(p_word, NULL) WITH ORDINALITY AS letters (letter, place));
END
$$;

-- Text that does not decode to valid characters is left as it is.
CREATE OR REPLACE FUNCTION percent_decode(p_text text) RETURNS text LANGUAGE plpgsql IMMUTABLE STRICT AS $$
BEGIN
    IF strpos(p_text, '%') = 0 THEN
        RETURN p_text;
    ELSIF strpos(replace(p_text, '%20', ' '), '%') = 0 THEN
        RETURN replace(p_text, '%20', ' ');
    END IF;
    BEGIN
        RETURN (
            SELECT convert_from(string_agg(
                CASE WHEN piece[1] IS NOT NULL THEN decode(piece[1], 'hex') ELSE convert_to(piece[2], 'UTF8') END,
                '' ORDER BY place), 'UTF8')
            FROM regexp_matches(p_text, '%([0-9A-Fa-f]{2})|([^%]+|%)', 'g') WITH ORDINALITY AS pieces (piece, place));
    EXCEPTION WHEN character_not_in_repertoire THEN
        RETURN p_text;
    END;
END
$$;

CREATE OR REPLACE FUNCTION has_only_iri_characters(p_text text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN p_text !~ '[\x01-\x20<>"{}|^`\\]';

CREATE OR REPLACE FUNCTION is_iri(p_text text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN p_text ~ '^[A-Za-z][A-Za-z0-9+.-]*:' AND has_only_iri_characters(p_text);

CREATE OR REPLACE FUNCTION is_blank(p_iri text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN starts_with(p_iri, '_:');

-- All up to the last #, / or colon.
CREATE OR REPLACE FUNCTION namespace_of(p_iri text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN left(p_iri, length(p_iri) + 1 - strpos(translate(reverse(p_iri), '/:', '##'), '#'));

CREATE OR REPLACE FUNCTION display_name(p_base text, p_iri text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN starts_with(p_iri, p_base) AND p_iri <> p_base THEN percent_decode(substr(p_iri, length(p_base) + 1))
            ELSE p_iri END;

CREATE OR REPLACE FUNCTION local_name(p_base text, p_iri text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN starts_with(p_iri, p_base) AND p_iri <> p_base THEN display_name(p_base, p_iri)
            ELSE percent_decode(substr(rtrim(p_iri, '/#'), length(namespace_of(rtrim(p_iri, '/#'))) + 1)) END;

-- Constructors return text in the form of an IRI with a reserved scheme, which no bare word can be.
CREATE OR REPLACE FUNCTION wrapped(p_tag text, p_content text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN '<ontomind:' || p_tag || ':' || p_content || '>';

CREATE OR REPLACE FUNCTION unwrapped(p_tag text, p_text text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN starts_with(p_text, '<ontomind:' || p_tag || ':') AND right(p_text, 1) = '>'
            THEN left(substr(p_text, length(p_tag) + 12), -1) END;

-- `word` is set for a bare word, which may also stand for a name outside the base.
CREATE OR REPLACE FUNCTION read_name(p_kb kb, p_name text, p_what text, OUT iri text, OUT word text)
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_colon integer := strpos(p_name, ':');
BEGIN
    IF p_name IS NULL OR p_name = '' THEN
        PERFORM fail('bad_value',
            format('the name of the %s is %s', p_what, CASE WHEN p_name = '' THEN 'empty' ELSE 'NULL' END));
    END IF;

    IF v_colon = 0 THEN
        word := p_name;
    ELSIF unwrapped('expression', p_name) IS NOT NULL THEN
        PERFORM fail('bad_value', format('the %s must be a name here, not the result of a constructor', p_what));
    ELSIF unwrapped('word', p_name) <> '' THEN
        word := unwrapped('word', p_name);
    ELSIF p_name LIKE '<%>' AND is_iri(left(substr(p_name, 2), -1)) THEN
        iri := left(substr(p_name, 2), -1);
    ELSIF NOT has_only_iri_characters(p_name) OR p_name = ':' THEN
        word := p_name;
    ELSIF v_colon = 1 THEN
        -- :Château is the bare word Château, although that one is stored percent-encoded.
        iri := p_kb.base_iri || substr(p_name, 2);
        IF octet_length(p_name) > length(p_name)
           AND NOT EXISTS (SELECT FROM entities_by_iri(p_kb.id, read_name.iri))
           AND NOT EXISTS (SELECT FROM individual_by_iri(p_kb.id, read_name.iri)) THEN
            iri := p_kb.base_iri || percent_encode(percent_decode(substr(p_name, 2)));
        END IF;
    ELSE
        SELECT p.iri || substr(p_name, v_colon + 1) INTO iri
        FROM prefix p
        WHERE p.kb_id = p_kb.id AND p.prefix = left(p_name, v_colon - 1);
        IF iri IS NULL AND p_name ~* '^([a-z][a-z0-9+.-]*://|urn:|mailto:)' THEN
            iri := p_name;
        ELSIF iri IS NULL THEN
            word := p_name;
        END IF;
    END IF;
    iri := coalesce(iri, p_kb.base_iri || percent_encode(word));
END
$$;

CREATE OR REPLACE FUNCTION add_namespaces(p_kb kb, p_iris text[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO namespace (kb_id, iri)
    SELECT p_kb.id, iri
    FROM (SELECT unnest(p_iris) EXCEPT SELECT iri FROM namespace WHERE kb_id = p_kb.id) new (iri)
    WHERE NOT starts_with(iri, p_kb.base_iri) AND iri NOT IN (owl(''), rdf(''), rdfs(''), xsd(''));
END
$$;

CREATE OR REPLACE FUNCTION is_prefix(p_prefix text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN p_prefix ~ '^[A-Za-z\u00C0-\uFFFD][A-Za-z0-9\u00B7-\uFFFD_.-]*$' AND length(p_prefix) <= 200;
