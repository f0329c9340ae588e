-- Finds classes, properties and individuals by name, label or synonym.

-- 0: the same words. 1: the query's words, whole and in order. 2: whole, in any order. 3: the text starts so. 4: else.
CREATE OR REPLACE FUNCTION match_distance(p_text text, p_words text, p_whole_words tsquery) RETURNS integer
LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_words text := spaced_words(humps_apart(left(p_text, searched_length())));
BEGIN
    RETURN CASE WHEN replace(v_words, ' ', '') = replace(p_words, ' ', '') THEN 0
                WHEN strpos(' ' || v_words || ' ', ' ' || p_words || ' ') > 0 THEN 1
                WHEN array_to_tsvector(string_to_array(v_words, ' ')) @@ p_whole_words THEN 2
                WHEN starts_with(replace(v_words, ' ', ''), replace(p_words, ' ', '')) THEN 3
                ELSE 4 END;
END
$$;

CREATE OR REPLACE FUNCTION ontomind.search(
    query text, kind text DEFAULT NULL, max_results integer DEFAULT 20, kb text DEFAULT NULL)
RETURNS SETOF ontomind.search_result LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    c_kinds CONSTANT pg_catalog.text[] :=
        '{class,property,object property,data property,annotation property,datatype,individual,other}'::text[];
    v_kb ontomind_private.kb := open_kb(kb);
    v_kind pg_catalog.text := replace(lower(kind), '_', ' ');
    v_start pg_catalog.text := left(required(query, 'the query'), searched_length());
    v_words pg_catalog.text := spaced_words(humps_apart(v_start));
    v_prefixes pg_catalog.tsquery := text_query(v_start, true);
    v_whole_words pg_catalog.tsquery := words_query(v_words, false);
    v_iri pg_catalog.text := CASE WHEN query <> '' AND unwrapped('expression', query) IS NULL
                       THEN (read_name(v_kb, query, 'query')).iri END;
BEGIN
    IF v_kind <> ALL (c_kinds) THEN
        PERFORM fail('bad_value', format('"%s" is not a kind of name', clip(kind)),
            p_hint => 'The kinds are ' || listing(c_kinds) || '.');
    ELSIF max_results < 0 THEN
        PERFORM fail('bad_value', 'max_results is negative');
    END IF;

    RETURN QUERY
    WITH best AS (
        SELECT DISTINCT ON (m.iri COLLATE "C") m.*
        FROM (SELECT t.*, match_distance(t.matched, v_words, v_whole_words) AS distance
              FROM texts_matching(v_kb, v_prefixes) t
              UNION ALL
              SELECT v_iri, query, NULL, 0, -1 WHERE EXISTS (SELECT FROM kinds_of_iri(v_kb.id, v_iri))) m
        ORDER BY m.iri COLLATE "C", m.distance, m.standing, length(m.matched), m.property NULLS FIRST,
                 m.matched COLLATE "C"
    ), ranked AS (
        SELECT b.*, coalesce(k.kind, 'other') AS kind, row_number() OVER (ORDER BY
            b.distance, b.standing, length(b.matched), b.matched <> query,
            coalesce(k.kind, 'other') IN ('individual', 'other'), b.matched COLLATE "C", b.iri COLLATE "C", k.kind
        ) AS place
        FROM best b LEFT JOIN LATERAL kinds_of_iri(v_kb.id, b.iri) k ON true
        WHERE v_kind IS NULL OR v_kind IN (coalesce(k.kind, 'other'), split_part(k.kind, ' ', 2))
        ORDER BY place
        LIMIT max_results
    )
    SELECT display_name(v_kb.base_iri, r.iri), r.kind,
           coalesce(label_of(v_kb.id, r.iri), CASE WHEN r.property IS NOT NULL AND r.standing = 0 THEN r.matched END),
           r.matched, coalesce(local_name(v_kb.base_iri, r.property), 'name'), r.iri
    FROM ranked r
    ORDER BY r.place;
END
$$;
COMMENT ON FUNCTION ontomind.search(text, text, integer, text) IS
    'Finds classes, properties and individuals by name, label or synonym, the best match first.';
