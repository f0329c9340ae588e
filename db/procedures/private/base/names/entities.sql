-- Finds classes and properties by the names that users write.

CREATE OR REPLACE FUNCTION kind_in_words(p_kinds entity_kind[]) RETURNS text LANGUAGE sql STABLE
RETURN CASE WHEN cardinality(p_kinds) > 2 THEN 'class or property'
            WHEN cardinality(p_kinds) = 2 THEN 'property'
            ELSE replace(p_kinds[1]::text, '_', ' ') END;

CREATE OR REPLACE FUNCTION with_article(p_noun text) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN CASE WHEN p_noun ~* '^(?!eu|uni[^nm]|us[aeu]|u$)([aeiou]|[fhlmnrsx]$)' THEN 'an ' ELSE 'a ' END || p_noun;
END
$$;

CREATE OR REPLACE FUNCTION built_in_entity(p_kb kb, p_iri text) RETURNS entity LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    RETURN ROW(
        CASE p_iri WHEN owl('Thing') THEN p_kb.id WHEN owl('Nothing') THEN nothing() END,
        p_kb.id,
        CASE WHEN p_iri LIKE '%ObjectProperty' THEN 'object_property'
             WHEN p_iri LIKE '%DataProperty' THEN 'data_property' ELSE 'class' END,
        p_iri, p_iri, replace(p_iri, owl(''), 'owl:'), NULL, NULL, false)::entity;
END
$$;

-- A row of NULLs if there is none. Of two properties with one IRI, the kind listed first wins.
CREATE OR REPLACE FUNCTION find_entity(p_kb kb, p_name text, p_kinds entity_kind[]) RETURNS entity
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_name record;
    v_kind entity_kind;
    v_entity entity;
    v_matches entity[];
BEGIN
    -- The usual case: a plain word that only one has.
    IF strpos(p_name, ':') = 0 AND p_name <> '' THEN
        FOR v_entity IN SELECT * FROM entities_by_local_name(p_kb.id, p_name) e WHERE e.kind = ANY (p_kinds) LOOP
            v_matches := v_matches || v_entity;
        END LOOP;
        IF cardinality(v_matches) = 1 THEN
            RETURN v_entity;
        END IF;
    END IF;

    v_name := read_name(p_kb, p_name, kind_in_words(p_kinds));
    FOREACH v_kind IN ARRAY p_kinds LOOP
        SELECT * INTO v_entity FROM entity WHERE iri = v_name.iri AND kb_id + 0 = p_kb.id AND kind = v_kind;
        IF FOUND THEN
            RETURN v_entity;
        END IF;
    END LOOP;
    IF is_built_in(v_name.iri) AND (built_in_entity(p_kb, v_name.iri)).kind = ANY (p_kinds) THEN
        RETURN built_in_entity(p_kb, v_name.iri);
    END IF;

    v_matches := ARRAY(
        SELECT DISTINCT ON (e.iri) e
        FROM entities_by_local_name(p_kb.id, v_name.word) e
        WHERE e.kind = ANY (p_kinds)
        ORDER BY e.iri, array_position(p_kinds, e.kind));
    IF NOT has_any(v_matches) AND v_name.word ~ '^[A-Za-z]+:\w+$' THEN
        -- GO:0008150, as OBO writes it.
        v_matches := ARRAY(
            SELECT e
            FROM entities_by_iri(p_kb.id, 'http://purl.obolibrary.org/obo/' || replace(v_name.word, ':', '_')) e
            WHERE e.kind = ANY (p_kinds) LIMIT 1);
    ELSIF cardinality(v_matches) > 1 THEN
        PERFORM fail_ambiguous(p_kb, v_name.word, ARRAY(SELECT iri FROM unnest(v_matches)));
    END IF;
    RETURN v_matches[1];
END
$$;

CREATE OR REPLACE FUNCTION fail_ambiguous(p_kb kb, p_word text, p_iris text[]) RETURNS void
LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM fail('ambiguous_name',
        format('"%s" could mean %s', clip(p_word),
               CASE WHEN is_discreet(p_kb) THEN 'several things' ELSE listing(p_iris, 'or', 20) END),
        p_hint => 'Write the full IRI, or a prefixed name.');
END
$$;

-- Ranked by the share of letter pairs in common, which forgives case, a typo and swapped letters.
CREATE OR REPLACE FUNCTION near_names(p_kb kb, p_word text, p_kinds entity_kind[]) RETURNS text[]
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_padded text := ' ' || lower(left(p_word, 100)) || ' ';
    v_pairs text[] := ARRAY(SELECT substr(v_padded, place, 2) FROM generate_series(1, length(v_padded) - 1) place);
BEGIN
    RETURN ARRAY(
        SELECT clip(e.name)
        FROM entity e,
        LATERAL (SELECT 2.0 * count(*) / (cardinality(v_pairs) + length(e.local_name) + 1) AS likeness
                 FROM unnest(v_pairs) pair
                 WHERE strpos(' ' || lower(e.local_name) || ' ', pair) > 0) score
        WHERE e.kb_id = p_kb.id AND e.kind = ANY (p_kinds) AND NOT is_discreet(p_kb)
          AND length(e.local_name) <= 2 * length(v_padded) AND score.likeness >= 0.4
        ORDER BY score.likeness DESC, e.name
        LIMIT 3);
END
$$;

-- NULL for a name that a user may create.
CREATE OR REPLACE FUNCTION reserved_name_hint(p_iri text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE
    WHEN p_iri = rdf('type') THEN 'abox_add.add_class_fact says that something is an instance of a class.'
    WHEN p_iri = owl('sameAs') THEN 'Say it with tbox_add.add_axiom, as SameIndividual(a b).'
    WHEN p_iri = owl('differentFrom') THEN 'Say it with tbox_add.add_axiom, as DifferentIndividuals(a b).'
    WHEN p_iri IN (rdfs('label'), rdfs('comment'))
        THEN 'Say it with tbox_add.add_axiom, as AnnotationAssertion(rdfs:label a "text").'
    WHEN NOT is_built_in(p_iri) AND (starts_with(p_iri, owl('')) OR starts_with(p_iri, xsd('')) OR p_iri IN (
        rdfs('subClassOf'), rdfs('subPropertyOf'), rdfs('domain'), rdfs('range')))
        THEN 'Axioms go to tbox_add.add_axiom.'
END;

CREATE OR REPLACE FUNCTION require_entity(p_kb kb, p_name text, p_kinds entity_kind[]) RETURNS entity
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_entity entity := find_entity(p_kb, p_name, p_kinds);
    v_wanted text := kind_in_words(p_kinds);
    v_name record;
    v_other entity_kind;
BEGIN
    IF v_entity.iri IS NOT NULL THEN
        RETURN v_entity;
    END IF;

    v_name := read_name(p_kb, p_name, v_wanted);
    v_other := coalesce((SELECT min(kind) FROM entities_by_iri(p_kb.id, v_name.iri)),
                        (SELECT min(kind) FROM entities_by_local_name(p_kb.id, v_name.word)));
    IF v_other IS NOT NULL THEN
        PERFORM fail('unknown_name', format('"%s" is %s, not %s', clip(coalesce(v_name.word, p_name)),
            with_article(kind_in_words(ARRAY[v_other])), with_article(v_wanted)));
    END IF;
    PERFORM fail('unknown_name',
        format('there is no %s "%s" in the knowledge base %s',
               v_wanted, clip(coalesce(v_name.word, p_name)), p_kb.name),
        p_hint => coalesce(
            reserved_name_hint(v_name.iri),
            CASE WHEN p_name LIKE '%,' THEN 'The parts of an axiom have spaces between them, and no commas.'
                 WHEN p_name ~ '^(Object|Data)\w+\('
                     THEN 'Here an expression is made with some_of, and_of and the other constructors.' END,
            'Did you mean ' || listing(near_names(p_kb, local_name(p_kb.base_iri, v_name.iri), p_kinds), 'or') || '?',
            format('Create it first, with tbox_add.add_%s. In a call about a fact, the %s comes last.',
                   array_to_string(p_kinds, ' or tbox_add.add_'), v_wanted)));
    RETURN v_entity;
END
$$;

CREATE OR REPLACE FUNCTION require_class(p_kb kb, p_name text) RETURNS entity LANGUAGE sql STABLE
RETURN require_entity(p_kb, p_name, '{class}');

CREATE OR REPLACE FUNCTION require_property(p_kb kb, p_name text, p_prefer_data boolean DEFAULT false)
RETURNS entity LANGUAGE sql STABLE
RETURN require_entity(p_kb, p_name,
    CASE WHEN p_prefer_data THEN '{data_property,object_property}'::entity_kind[]
         ELSE '{object_property,data_property}' END);

CREATE OR REPLACE FUNCTION require_predicate(p_kb kb, p_name text, p_is_class boolean, p_prefer_data boolean)
RETURNS entity LANGUAGE sql STABLE
RETURN CASE WHEN p_is_class THEN require_class(p_kb, p_name) ELSE require_property(p_kb, p_name, p_prefer_data) END;

CREATE OR REPLACE FUNCTION require_class_or_property(p_kb kb, p_name text) RETURNS entity LANGUAGE sql STABLE
RETURN require_entity(p_kb, p_name, '{class,object_property,data_property}');

CREATE OR REPLACE FUNCTION entity_id(p_kb bigint, p_iri text, p_kind entity_kind) RETURNS bigint
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT id FROM entities_by_iri(p_kb, p_iri) WHERE kind = p_kind);
END
$$;
