-- Finds the one thing that a name or a label means. p_kinds are the kinds of class or property that may be meant.

-- NULL if nothing has the name.
CREATE OR REPLACE FUNCTION named_iri(p_kb kb, p_name text, p_kinds entity_kind[], p_or_individual boolean) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_iri text := CASE WHEN has_any(p_kinds) THEN (find_entity(p_kb, p_name, p_kinds)).iri END;
BEGIN
    IF v_iri IS NULL AND p_or_individual THEN
        v_iri := individual_iri(p_kb, p_name);
        RETURN CASE WHEN individual_id(p_kb.id, v_iri) IS NOT NULL THEN v_iri END;
    END IF;
    RETURN v_iri;
END
$$;

-- Punctuation stays, since it tells C from C++.
CREATE OR REPLACE FUNCTION loose_spelling(p_text text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN regexp_replace(folded(p_text), '[\s_]+', '', 'g');

-- The best matches count: a name or a label as it is written; then one that differs only in case, accents and spaces;
-- then an exact synonym. Text without quotes is a name if it can be, and else only a label as it is written.
CREATE OR REPLACE FUNCTION meant_iri(
    p_kb kb, p_text text, p_kinds entity_kind[], p_or_individual boolean, p_is_quoted boolean)
RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_named text := named_iri(p_kb, p_text, p_kinds, p_or_individual);
    v_loose text;
    v_query tsquery;
    v_iris text[];
BEGIN
    IF v_named IS NOT NULL AND NOT p_is_quoted THEN
        RETURN v_named;
    END IF;
    v_loose := loose_spelling(p_text);
    v_query := text_query(left(p_text, searched_length()), false);
    SELECT array_agg(DISTINCT m.iri) INTO v_iris
    FROM (SELECT t.iri, CASE WHEN t.standing = 1 THEN 2
                             WHEN t.matched = p_text AND t.property IS NOT NULL THEN 0 ELSE 1 END AS distance
          FROM texts_matching(p_kb, v_query) t
          WHERE t.standing < 2 AND CASE WHEN length(t.matched) > 2 * length(p_text) + 10 THEN false
                                        ELSE loose_spelling(t.matched) = v_loose END
          UNION ALL
          SELECT v_named, 0
          OFFSET 0) m
    WHERE (p_is_quoted OR m.distance = 0)
      AND (m.iri = v_named OR EXISTS (SELECT FROM entities_by_iri(p_kb.id, m.iri) e WHERE e.kind = ANY (p_kinds))
           OR (p_or_individual AND individual_id(p_kb.id, m.iri) IS NOT NULL))
    GROUP BY m.distance ORDER BY m.distance LIMIT 1;
    IF cardinality(v_iris) > 1 THEN
        PERFORM fail_ambiguous(p_kb, p_text, v_iris);
    END IF;
    RETURN v_iris[1];
END
$$;

CREATE OR REPLACE FUNCTION fail_unknown(
    p_kb kb, p_text text, p_kinds entity_kind[], p_or_individual boolean, p_is_quoted boolean)
RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_wanted text := CASE WHEN NOT p_or_individual THEN kind_in_words(p_kinds)
                          WHEN has_any(p_kinds) THEN 'class, property or individual' ELSE 'individual' END;
    v_query tsquery := text_query(left(p_text, searched_length()), true);
    v_other text;
    v_near text[];
BEGIN
    IF NOT (p_is_quoted OR p_or_individual) THEN
        PERFORM require_entity(p_kb, p_text, p_kinds);
    END IF;
    v_other := (SELECT min(kind) FROM kinds_of_iri(
        p_kb.id, meant_iri(p_kb, p_text, enum_range(NULL::entity_kind), true, p_is_quoted)));
    IF v_other IS NOT NULL THEN
        PERFORM fail('unknown_name',
            format('"%s" is %s, not %s', clip(p_text), with_article(v_other), with_article(v_wanted)));
    END IF;
    v_near := ARRAY(SELECT '''' || clip(matched) || '''' FROM texts_matching(p_kb, v_query)
                    WHERE NOT is_discreet(p_kb)
                    GROUP BY matched ORDER BY length(matched), matched LIMIT 3);
    PERFORM fail('unknown_name',
        format('no %s has the name or label "%s" in the knowledge base %s', v_wanted, clip(p_text), p_kb.name),
        p_hint => concat_ws(' ', coalesce(
            'Did you mean ' || listing(CASE WHEN has_any(v_near) THEN v_near ELSE near_names(p_kb, p_text, p_kinds) END,
                                       'or') || '?',
            '`ontomind search` and ontomind.search find names by a part of a label.'),
            CASE WHEN NOT has_any(p_kinds) THEN 'To name a new individual, put it in double quotes.' END));
END
$$;
