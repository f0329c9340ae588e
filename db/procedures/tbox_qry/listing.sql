-- Lists the axioms, annotations and facts as they were stated.

-- A type, because two of its columns have the names of get_axioms's parameters.
DO $$ BEGIN IF to_regtype('ontomind.stated_axiom') IS NULL THEN
    CREATE TYPE ontomind.stated_axiom AS (axiom text, kind text, source text);
END IF; END $$;

-- The keyword, in any case.
CREATE OR REPLACE FUNCTION require_axiom_kind(p_kind text) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_kinds text[] := ARRAY(
        SELECT key FROM jsonb_each(grammar()) WHERE value ->> 0 = 'axiom'
        UNION SELECT unnest('{MalformedRule,Ontology,Rule,Triple}'::text[]) ORDER BY 1);
    v_kind text := (SELECT kind FROM unnest(v_kinds) kind WHERE lower(kind COLLATE "C") = lower(p_kind COLLATE "C"));
BEGIN
    IF v_kind IS NULL THEN
        PERFORM fail('bad_value', format('"%s" is not a kind of axiom', clip(p_kind)),
            p_hint => 'The kinds are ' || listing(v_kinds, p_limit => 100) || '.');
    END IF;
    RETURN v_kind;
END
$$;

-- A full IRI need not be an entity: it may be only annotated, or built in.
CREATE OR REPLACE FUNCTION require_any_iri(p_kb kb, p_name text) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_name record := read_name(p_kb, p_name, 'entity');
    v_iri text := resolve_name(p_kb, p_name, 'iri', false);
BEGIN
    IF v_name.word IS NOT NULL AND NOT EXISTS (SELECT FROM kinds_of_iri(p_kb.id, v_iri))
       AND NOT EXISTS (SELECT FROM statements_matching(p_kb.id, NULL, v_iri, NULL)) THEN
        PERFORM fail('unknown_name',
            format('nothing is called "%s" in the knowledge base %s', clip(v_name.word), p_kb.name),
            p_hint => coalesce(
                'Did you mean ' || listing(near_names(p_kb, v_name.word, enum_range(NULL::entity_kind)), 'or') || '?',
                'ontomind.search finds names by their labels.'));
    END IF;
    RETURN v_iri;
END
$$;

-- A scan, since axiom.mentions leaves out annotations' values, the annotations of axioms, and kept triples.
CREATE OR REPLACE FUNCTION statements_matching(p_kb bigint, p_kind text, p_iri text, p_source bigint)
RETURNS TABLE (source_id bigint, axiom_id bigint, stated jsonb)
LANGUAGE plpgsql STABLE SET enable_seqscan = on SET enable_hashjoin = on SET plan_cache_mode = force_custom_plan AS $$
DECLARE
    v_variables jsonb := jsonb_build_object('iri', p_iri);
BEGIN
    RETURN QUERY
    SELECT s.source_id, s.axiom_id, shown.tree
    FROM all_statements(p_kb) s,
         LATERAL (SELECT CASE s.plain ->> 0 WHEN 'Rule' THEN s.plain ELSE s.stated END) shown (tree)
    WHERE (p_kind IS NULL OR s.plain ->> 0 = p_kind) AND (p_source IS NULL OR s.source_id = p_source)
      AND (p_iri IS NULL
           OR jsonb_path_exists(shown.tree, 'strict $.** ? (@.type() == "array")[*] ? (@ == $iri)', v_variables));
END
$$;

CREATE OR REPLACE FUNCTION assertion_keyword(p_kind entity_kind) RETURNS text LANGUAGE sql STABLE
RETURN replace(initcap(replace(p_kind::text, '_', ' ')), ' ', '') || 'Assertion';

-- The plain facts; those with annotations are statements.
CREATE OR REPLACE FUNCTION assertions_matching(p_kb kb, p_kind text, p_iri text, p_source bigint)
RETURNS SETOF assertion LANGUAGE sql STABLE AS $$
    SELECT * FROM (
        SELECT a.*
        FROM entity e, LATERAL (SELECT * FROM assertion WHERE predicate = e.id OFFSET 0) a
        WHERE e.kb_id = (p_kb).id AND (p_iri IS NULL OR e.iri = p_iri)
          AND (p_kind IS NULL OR assertion_keyword(e.kind) = p_kind)
        UNION
        SELECT a.*
        FROM individual_by_iri((p_kb).id, p_iri) i, unnest(facts_asserted_of(p_kb, i.id)) f,
             entity_by_id(f.predicate) e, assertions_of(f.predicate, f.subject, f.object) a
        WHERE p_kind IS NULL OR assertion_keyword(e.kind) = p_kind
        EXCEPT
        SELECT * FROM annotated_assertions((p_kb).id)) plain
    WHERE p_source IS NULL OR source_id = p_source
$$;

CREATE OR REPLACE FUNCTION assertion_tree(p_assertion assertion) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (
        SELECT jsonb_build_array(assertion_keyword(e.kind), e.iri, i.iri) || CASE e.kind
            WHEN 'class' THEN '[]'
            WHEN 'object_property' THEN (SELECT jsonb_build_array(iri) FROM individual_by_id(p_assertion.object))
            ELSE (SELECT jsonb_build_array(literal_tree(l)) FROM literal_by_id(p_assertion.object) l) END
        FROM entity_by_id(p_assertion.predicate) e, individual_by_id(p_assertion.subject) i);
END
$$;

CREATE OR REPLACE FUNCTION tbox_qry.get_axioms(
    kind text DEFAULT NULL, entity text DEFAULT NULL, source text DEFAULT NULL, kb text DEFAULT NULL)
RETURNS SETOF ontomind.stated_axiom LANGUAGE plpgsql STABLE SECURITY DEFINER AS $$
DECLARE
    v_kb ontomind_private.kb := open_kb(kb);
    v_kind pg_catalog.text := CASE WHEN kind IS NOT NULL THEN require_axiom_kind(kind) END;
    v_iri pg_catalog.text := CASE WHEN entity IS NOT NULL THEN require_any_iri(v_kb, entity) END;
    v_source bigint := CASE WHEN source = '' THEN direct_source()
                            WHEN source <> derived_mark() THEN (require_source(v_kb, source)).id END;
BEGIN
    RETURN QUERY
    SELECT functional_text(v_kb, item.tree), item.tree ->> 0,
           (SELECT d.name FROM ontomind_private.source d WHERE d.id = item.source_id)
    FROM (SELECT s.source_id, CASE s.stated ->> 0 WHEN 'Ontology' THEN 0 ELSE 1 END AS part,
                 ARRAY[s.axiom_id] AS place, s.stated AS tree
          FROM statements_matching(v_kb.id, v_kind, v_iri, v_source) s
          UNION ALL
          SELECT a.source_id, 2, ARRAY[a.subject, a.object, a.predicate], assertion_tree(a)
          FROM assertions_matching(v_kb, v_kind, v_iri, v_source) a
          ORDER BY 1, 2, 3 OFFSET 0) item
    WHERE source IS DISTINCT FROM derived_mark();

    RETURN QUERY
    SELECT functional_text(v_kb, a.tree), a.kind, derived_mark() FROM derived_axioms(v_kb.id) a
    WHERE v_source IS NULL AND (v_kind IS NULL OR a.kind = v_kind) AND (v_iri IS NULL OR a.tree ? v_iri)
    ORDER BY a.id;
END
$$;
COMMENT ON FUNCTION tbox_qry.get_axioms(text, text, text, text) IS
    'The axioms, annotations and facts as stated, a row for each source. The source of a call is NULL, and is asked '
    'for as the empty string. Derived axioms come last, with the source "derived by classify".';
