-- Stores axioms as stated, with the names that they use.

CREATE OR REPLACE FUNCTION create_entities(p_kb kb, p_kinds entity_kind[], p_iris text[]) RETURNS bigint[]
LANGUAGE plpgsql AS $$
DECLARE
    v_created bigint[];
    v_namespaces text[];
BEGIN
    -- A statement of its own, as in store_individuals.
    SELECT array_agg(kind), array_agg(iri) INTO p_kinds, p_iris
    FROM (SELECT DISTINCT * FROM unnest(p_kinds, p_iris) given (kind, iri)) wanted
    WHERE NOT is_built_in(wanted.iri) AND (wanted.kind <> 'datatype' OR short_datatype(wanted.iri) = wanted.iri)
      AND NOT EXISTS (SELECT FROM entities_by_iri(p_kb.id, wanted.iri) e WHERE e.kind = wanted.kind);

    WITH created AS (
        INSERT INTO entity (kb_id, kind, iri, name, local_name)
        SELECT p_kb.id, wanted.kind, wanted.iri,
               display_name(p_kb.base_iri, wanted.iri), local_name(p_kb.base_iri, wanted.iri)
        FROM unnest(p_kinds, p_iris) wanted (kind, iri)
        ORDER BY wanted.kind, wanted.iri COLLATE "C"
        RETURNING id, kind, iri
    )
    SELECT array_agg(id), array_agg(DISTINCT namespace_of(iri)) INTO v_created, v_namespaces
    FROM created WHERE kind IN ('class', 'object_property', 'data_property');
    PERFORM add_namespaces(p_kb, v_namespaces);
    RETURN coalesce(v_created, '{}');
END
$$;

CREATE OR REPLACE FUNCTION is_fact_tree(p_tree jsonb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN p_tree ->> 0 IN ('ClassAssertion', 'ObjectPropertyAssertion', 'DataPropertyAssertion')
   AND coalesce(keyword(p_tree -> 1), 'ObjectInverseOf') = 'ObjectInverseOf'
   AND NOT is_built_in(coalesce(p_tree -> 1 ->> 1, p_tree ->> 1));

-- A part that is not stored is NULL.
CREATE OR REPLACE FUNCTION fact_in_tree(p_kb bigint, p_tree jsonb) RETURNS fact LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_subject bigint := individual_id(p_kb, p_tree ->> 2);
BEGIN
    RETURN CASE
        WHEN keyword(p_tree) = 'ClassAssertion' THEN ROW(entity_id(p_kb, p_tree ->> 1, 'class'), v_subject, 0)::fact
        WHEN keyword(p_tree) = 'DataPropertyAssertion'
            THEN ROW(entity_id(p_kb, p_tree ->> 1, 'data_property'), v_subject,
                (SELECT stored.id FROM literal_in_tree(p_tree -> 3) l, stored_literal(p_kb, l) stored))::fact
        WHEN keyword(p_tree -> 1) IS NULL
            THEN ROW(entity_id(p_kb, p_tree ->> 1, 'object_property'), v_subject,
                     individual_id(p_kb, p_tree ->> 3))::fact
        ELSE ROW(entity_id(p_kb, p_tree -> 1 ->> 1, 'object_property'), individual_id(p_kb, p_tree ->> 3),
                 v_subject)::fact
    END;
END
$$;

-- The names in a tree without annotations. A NULL kind is an individual; `declares` is false for the subject of
-- an annotation, which may be anything or nothing.
CREATE OR REPLACE FUNCTION names_in(
    p_tree jsonb, p_sort text, OUT kinds entity_kind[], OUT iris text[], OUT declares boolean[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_keyword text := p_tree ->> 0;
    v_sort text;
    v_operand jsonb;
    v_inner record;
BEGIN
    IF v_keyword = 'Rule' THEN
        v_inner := names_in(to_jsonb(to_jsonb('Body'::text) || ARRAY(SELECT parts_called(p_tree, 'Atom$'))), 'body');
        kinds := v_inner.kinds || 'annotation_property'::entity_kind;
        iris := v_inner.iris || rule_property();
        declares := v_inner.declares || true;
        RETURN;
    ELSIF NOT grammar() ? v_keyword AND p_sort = 'axiom' THEN
        RETURN;
    ELSIF operand_count(p_tree) < fewest_operands(v_keyword) AND grammar() -> v_keyword ->> -1 NOT LIKE '%*' THEN
        PERFORM fail('syntax', format('%s has too few operands in %s', v_keyword, clip(p_tree::text, 500)));
    END IF;
    FOR v_place IN 1 .. operand_count(p_tree) LOOP
        v_operand := p_tree -> v_place;
        v_sort := operand_sort(v_keyword,
            CASE WHEN NOT is_n_ary(p_tree) THEN v_place WHEN v_place < operand_count(p_tree) THEN 1 ELSE 2 END);
        IF NOT fits_sort(v_operand, v_sort) THEN
            PERFORM fail('syntax', format('%s is out of place in %s', clip(v_operand::text), clip(p_tree::text, 500)));
        ELSIF jsonb_typeof(v_operand) = 'array' THEN
            v_inner := names_in(v_operand, v_sort);
            kinds := kinds || v_inner.kinds;
            iris := iris || v_inner.iris;
            declares := declares || v_inner.declares;
        ELSIF jsonb_typeof(v_operand) = 'string' AND v_sort NOT IN ('value', 'rule_word') THEN
            kinds := kinds || sort_kind(v_sort);
            iris := iris || (v_operand #>> '{}');
            declares := declares || (v_sort <> 'iri');
        END IF;
    END LOOP;
END
$$;

-- Most statements of a large ontology have one of these shapes, which need no walk and are canonical as they are.
CREATE OR REPLACE FUNCTION kinds_in_plain(p_tree jsonb) RETURNS entity_kind[] LANGUAGE sql IMMUTABLE
RETURN CASE
    WHEN p_tree @? 'strict $ ? (@.size() == 3 && @[0] == "SubClassOf" && @[1].type() == "string")' THEN CASE
        WHEN jsonb_typeof(p_tree -> 2) = 'string' THEN '{class,class}'::entity_kind[]
        WHEN p_tree @? 'strict $[2] ? (@.size() == 3 && @[0] == "ObjectSomeValuesFrom"
                                       && @[1].type() == "string" && @[2].type() == "string")'
        THEN '{class,object_property,class}' END
    WHEN p_tree @? 'strict $ ? (@.size() == 2 && @[0] == "Declaration"
                                && @[1].size() == 2 && @[1][0] == "Class" && @[1][1].type() == "string")'
    THEN '{class}' END;

CREATE OR REPLACE FUNCTION read_statement(p_source bigint, p_tree jsonb) RETURNS statement LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_kinds entity_kind[] := kinds_in_plain(p_tree);
    v_plain jsonb;
    v_names record;
BEGIN
    IF v_kinds IS NOT NULL THEN
        RETURN ROW(p_source, NULL, p_tree, v_kinds,
            CASE cardinality(v_kinds) WHEN 1 THEN ARRAY[p_tree #>> '{1,1}']
                                      WHEN 2 THEN ARRAY[p_tree ->> 1, p_tree ->> 2]
                                      ELSE ARRAY[p_tree ->> 1, p_tree #>> '{2,1}', p_tree #>> '{2,2}'] END,
            array_fill(true, ARRAY[cardinality(v_kinds)]))::statement;
    END IF;
    v_plain := CASE WHEN grammar() ? (p_tree ->> 0) THEN without_annotations(p_tree) ELSE p_tree END;
    v_names := names_in(v_plain, 'axiom');
    -- A call makes no class or property by naming it, and a SWRL rule may name one that is not there.
    IF p_source = direct_source() AND v_plain ->> 0 = 'DLSafeRule' THEN
        v_names.declares := ARRAY(SELECT kind IS NULL FROM unnest(v_names.kinds) kind);
    END IF;
    IF v_plain ->> 0 = 'DLSafeRule' AND is_turned_off(p_tree) THEN
        v_plain := turned_off(v_plain);
    END IF;
    RETURN ROW(p_source, p_tree, v_plain, v_names.kinds, v_names.iris, v_names.declares)::statement;
END
$$;

-- An annotation that states a rule is read as that rule, once the names in it are there.
CREATE OR REPLACE FUNCTION with_rule_read(p_kb kb, p_statement statement) RETURNS statement
LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM require_right(p_kb.name, 'ontology');
    p_statement.plain := read_rule(p_kb, p_statement.plain -> 3 ->> 'lexical');
    SELECT * INTO p_statement.kinds, p_statement.iris, p_statement.declares FROM names_in(p_statement.plain, 'axiom');
    RETURN p_statement;
END
$$;

-- Stores the trees, whose names are IRIs, and creates what they name. Assertions are returned, not stored.
CREATE OR REPLACE FUNCTION store_trees(
    p_kb kb, p_trees jsonb[], p_sources bigint[],
    OUT axioms bigint[], OUT assertions assertion[], OUT entities bigint[], OUT newcomers bigint[])
LANGUAGE plpgsql AS $$
DECLARE
    v_statements statement[] := ARRAY(SELECT read_statement(unnest(p_sources), unnest(p_trees)));
    v_in_bulk boolean := begin_bulk(cardinality(p_trees));
    v_names record;
BEGIN
    SELECT array_agg(n.kind) FILTER (WHERE n.kind IS NOT NULL) AS kinds,
           array_agg(n.iri) FILTER (WHERE n.kind IS NOT NULL) AS iris,
           array_agg(n.iri) FILTER (WHERE n.kind IS NULL) AS individuals
    INTO v_names
    FROM (SELECT unnest(kinds) AS kind, unnest(iris) AS iri, unnest(declares) AS declares FROM unnest(v_statements)) n
    WHERE n.declares;
    entities := create_entities(p_kb, v_names.kinds, v_names.iris);
    IF rule_property() = ANY (v_names.iris) THEN
        v_statements := ARRAY(
            SELECT CASE WHEN states_rule(s.plain) THEN with_rule_read(p_kb, s) ELSE s END FROM unnest(v_statements) s);
        v_names.individuals := v_names.individuals || ARRAY(
            SELECT n.iri FROM unnest(v_statements) s, unnest(s.kinds, s.iris) n (kind, iri)
            WHERE s.plain ->> 0 = 'Rule' AND n.kind IS NULL);
    END IF;
    newcomers := (store_individuals(p_kb, v_names.individuals)).created;
    PERFORM add_literals(p_kb.id, ARRAY(
        SELECT l FROM unnest(v_statements) s, literal_in_tree(s.plain -> 3) l
        WHERE s.plain ->> 0 = 'DataPropertyAssertion' AND is_fact_tree(s.plain)));

    assertions := ARRAY(
        SELECT ROW(f.*, s.source_id)::assertion
        FROM (SELECT * FROM unnest(v_statements) WHERE is_fact_tree(plain) OFFSET 0) s,
             fact_in_tree(p_kb.id, s.plain) f);
    axioms := store_statements(p_kb,
        ARRAY(SELECT s FROM unnest(v_statements) s WHERE NOT is_fact_tree(s.plain) OR s.plain <> s.stated));
    PERFORM end_bulk(v_in_bulk);
END
$$;

-- A call, and not a join: a scan that is still open keeps a hash index from splitting its buckets as it grows.
CREATE OR REPLACE FUNCTION stored_axiom_id(p_kb bigint, p_tree jsonb) RETURNS bigint LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT id FROM axiom_by_tree(p_kb, p_tree));
END
$$;

-- Returns the axioms that are new. A fact gets here only for its annotations: its kind is AnnotatedFact, and it
-- mentions its predicate, subject and object, in that order.
CREATE OR REPLACE FUNCTION store_statements(p_kb kb, p_statements statement[]) RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    v_is_first boolean := NOT EXISTS (SELECT FROM axiom WHERE kb_id = p_kb.id);
    v_created bigint[];
BEGIN
    WITH by_axiom AS MATERIALIZED (
        -- As text, because comparing jsonb is slow.
        SELECT (CASE WHEN s.stated IS NULL THEN s.plain ELSE canonical(s.plain) END::text COLLATE "C") AS tree_text,
               array_agg(ROW(s.source_id, s.stated, NULL, s.kinds, s.iris, s.declares)::statement) AS statements,
               min(s.ordinality) AS place
        FROM unnest(p_statements) WITH ORDINALITY s GROUP BY 1
    ), identified AS MATERIALIZED (
        SELECT b.tree, b.statements, b.statements[1] AS first, coalesce(b.known_id, nextval('axiom_id')) AS id,
               b.known_id IS NULL AS is_new
        FROM (SELECT *, CASE WHEN NOT v_is_first THEN stored_axiom_id(p_kb.id, tree) END AS known_id
              FROM (SELECT *, tree_text::jsonb AS tree FROM by_axiom ORDER BY place) ordered OFFSET 0) b
    ), created AS (
        INSERT INTO axiom (id, kb_id, kind, tree, mentions)
        SELECT i.id, p_kb.id, CASE WHEN is_fact_tree(i.tree) THEN 'AnnotatedFact' ELSE i.tree ->> 0 END, i.tree,
               CASE WHEN is_fact_tree(i.tree)
                    THEN (SELECT ARRAY[predicate, subject, object] FROM fact_in_tree(p_kb.id, i.tree))
               ELSE ARRAY(
                   SELECT named.id
                   FROM unnest((i.first).kinds, (i.first).iris, (i.first).declares) n (kind, iri, declares), LATERAL (
                       SELECT id FROM entities_by_iri(p_kb.id, n.iri) e
                       WHERE e.kind = n.kind OR (NOT n.declares AND n.kind IS NULL)
                       UNION ALL
                       SELECT id FROM individual_by_iri(p_kb.id, n.iri) WHERE n.kind IS NULL) named) END
        FROM identified i
        WHERE i.is_new
        RETURNING id
    ), stated AS (
        INSERT INTO axiom_statement (axiom_id, source_id, tree)
        SELECT DISTINCT i.id, s.source_id, nullif(s.stated, i.tree)
        FROM identified i, unnest(i.statements) s
        WHERE i.is_new OR NOT EXISTS (
            SELECT FROM axiom_statement known
            WHERE known.axiom_id = i.id AND known.source_id = s.source_id
              AND coalesce(known.tree, i.tree) = coalesce(s.stated, i.tree) OFFSET 0)
    )
    SELECT coalesce(array_agg(id), '{}') INTO v_created FROM created;
    RETURN v_created;
END
$$;

CREATE OR REPLACE FUNCTION forget_axioms(p_axioms bigint[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM axiom_statement WHERE axiom_id = ANY (p_axioms);
    DELETE FROM suspended_rule WHERE axiom_id = ANY (p_axioms);
    DELETE FROM axiom WHERE id = ANY (p_axioms);
END
$$;

CREATE OR REPLACE FUNCTION axioms_mentioning(p_id bigint) RETURNS SETOF axiom LANGUAGE sql STABLE AS $$
    SELECT * FROM axiom WHERE mentions @> ARRAY[p_id] OFFSET 0
$$;
