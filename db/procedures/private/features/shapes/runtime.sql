-- What the SQL of a shape calls: its constants, the tests of values, and the triples that no single table has.

CREATE OR REPLACE FUNCTION shape_term(p_tree jsonb, p_number integer) RETURNS text[] LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_term jsonb := p_tree #> ARRAY['terms', p_number::text];
BEGIN
    RETURN coalesce(sparql_literal(v_term ->> 0, v_term ->> 1, v_term ->> 2), sparql_node(v_term ->> 0));
END
$$;

CREATE OR REPLACE FUNCTION shape_texts(p_tree jsonb, p_numbers integer[]) RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN ARRAY(SELECT (shape_term(p_tree, number))[1] FROM unnest(p_numbers) number);

CREATE OR REPLACE FUNCTION node_of_term(p_kb bigint, p_term text[]) RETURNS SETOF shape_node LANGUAGE sql STABLE AS $$
    SELECT coalesce(i.id, 0), CASE WHEN i.id IS NULL THEN p_term ELSE '{}' END
    FROM (SELECT) one LEFT JOIN individual_by_iri(p_kb, sparql_node_name(p_term)) i ON true
$$;

CREATE OR REPLACE FUNCTION term_of_node(p_id bigint, p_term text[]) RETURNS text[] LANGUAGE plpgsql STABLE STRICT AS $$
BEGIN
    IF p_id <> 0 THEN
        SELECT ARRAY[iri] INTO p_term FROM individual WHERE id = p_id;
    END IF;
    RETURN p_term;
END
$$;

CREATE OR REPLACE FUNCTION is_well_formed(p_term text[]) RETURNS boolean LANGUAGE plpgsql STABLE STRICT AS $$
DECLARE
    c_duration CONSTANT text :=
        '^-?P(?=.)([0-9]+Y)?([0-9]+M)?([0-9]+D)?(T(?=.)([0-9]+H)?([0-9]+M)?([0-9]+(\.[0-9]+)?S)?)?$';
    v_type text := sparql_type(p_term);
BEGIN
    RETURN CASE
        WHEN v_type IN ('gYear', 'gYearMonth', 'gMonth', 'gMonthDay', 'gDay') THEN sparql_moment(p_term) IS NOT NULL
        WHEN v_type = 'duration' THEN p_term[1] ~ c_duration
        WHEN v_type = 'yearMonthDuration' THEN p_term[1] ~ c_duration AND p_term[1] !~ '[DT]'
        WHEN v_type = 'dayTimeDuration' THEN p_term[1] ~ c_duration AND p_term[1] !~ '^[^T]*[YM]'
        ELSE (read_literal(p_term[1], p_term[2], p_term[3])).space <> 'invalid' END;
END
$$;

-- SPARQL takes a time without a zone to be in UTC. SHACL cannot order it within 14 hours of one that has a zone.
CREATE OR REPLACE FUNCTION shape_before(p_left text[], p_right text[], p_or_equal boolean) RETURNS boolean
LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    c_zone CONSTANT text := '(Z|[+-][0-9]{2}:[0-9]{2})\s*$';
BEGIN
    IF p_left[2] IS NULL OR p_right[2] IS NULL THEN
        RETURN false;
    ELSIF sparql_type(p_left) IN ('dateTime', 'dateTimeStamp', 'time')
          AND (p_left[1] ~ c_zone) <> (p_right[1] ~ c_zone)
          AND abs(sparql_moment(p_left) - sparql_moment(p_right)) <= 14 * 3600 THEN
        RETURN false;
    END IF;
    RETURN sparql_before(p_left, p_right, p_or_equal) IS TRUE;
END
$$;

-- The annotations and axioms, as the triples that stated them. NULL stands for any term.
CREATE OR REPLACE FUNCTION stated_triples(p_kb bigint, p_subject text, p_predicate text, p_object text[])
RETURNS SETOF graph_triple LANGUAGE plpgsql STABLE ROWS 5 AS $$
DECLARE
    v_axiom bigint := axiom_of_node(coalesce(p_subject, p_object[1]));
    v_only_notes boolean := coalesce(may_annotate(p_predicate), false);
    -- A declaration is not found by an older type, such as rdfs:Class.
    v_object text := CASE WHEN p_predicate = rdf('type') AND is_vocabulary(p_object[1]) THEN NULL ELSE p_object[1] END;
BEGIN
    RETURN QUERY
    SELECT DISTINCT t.* FROM (
        SELECT (graph_term(l.subject, a.id))[1], l.predicate, graph_term(l.object, a.id)
        FROM graph_axioms(p_kb, p_subject, p_predicate, v_object, v_only_notes) a, stated_links(a.id, a.tree) l
        -- What was only stated to be an rdfs:Class is no owl:Class here.
        WHERE a.kind <> 'Declaration' OR EXISTS (
            SELECT FROM axiom_statement s
            WHERE s.axiom_id = a.id
              AND (s.tree -> -2 ->> 1 IS DISTINCT FROM rdf('type') OR s.tree -> -2 -> 2 = l.object) OFFSET 0)
        UNION ALL
        SELECT * FROM graph_expressions(p_kb, v_axiom)
        WHERE NOT v_only_notes AND (v_axiom IS NOT NULL OR (p_subject IS NULL AND p_predicate <> rdfs('subClassOf')))
    ) t (subject, predicate, object)
    WHERE t.subject = coalesce(p_subject, t.subject) AND t.predicate = coalesce(p_predicate, t.predicate)
      AND t.object = coalesce(p_object, t.object);
END
$$;

-- A load stores rdfs:Resource as owl:Thing.
CREATE OR REPLACE FUNCTION stored_class(p_iri text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE p_iri WHEN rdfs('Resource') THEN owl('Thing') ELSE p_iri END;

-- The class itself, and those that a chain of stated rdfs:subClassOf leads up to it from.
CREATE OR REPLACE FUNCTION stated_subclasses(p_kb bigint, p_class text) RETURNS text[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        WITH RECURSIVE below (iri) AS (
            SELECT stored_class(p_class)
            UNION
            SELECT t.subject FROM below, stated_triples(p_kb, NULL, rdfs('subClassOf'), ARRAY[iri]) t)
        SELECT iri FROM below);
END
$$;

-- The instances that are no facts, such as those of owl:Class.
CREATE OR REPLACE FUNCTION stated_instances(p_kb bigint, p_class text) RETURNS SETOF shape_node
LANGUAGE plpgsql STABLE ROWS 100 AS $$
BEGIN
    RETURN QUERY
    SELECT DISTINCT n.*
    FROM unnest(stated_subclasses(p_kb, p_class)) class, stated_triples(p_kb, NULL, rdf('type'), ARRAY[class]) t,
         node_of_term(p_kb, ARRAY[t.subject]) n;
END
$$;

-- The class facts of an individual, or of a class, or all of them. NULL stands for any.
CREATE OR REPLACE FUNCTION class_facts(p_kb bigint, p_asserted boolean, p_individual bigint, p_class text)
RETURNS TABLE (individual bigint, class text) LANGUAGE sql STABLE AS $$
    SELECT DISTINCT n.id, e.iri
    FROM (SELECT p_individual WHERE p_individual IS NOT NULL
          UNION ALL
          SELECT name.id
          FROM contexts_with(ARRAY[CASE WHEN p_class IS NULL THEN p_kb ELSE entity_id(p_kb, p_class, 'class') END]) c,
               nodes_in(c.id) canonical, names_of(canonical.id) name
          WHERE p_individual IS NULL) wanted (id),
         node_by_id(wanted.id) n, unnest(n.shown_stated || CASE WHEN NOT p_asserted THEN n.shown_inferred END) shown,
         entity_by_id(shown) e
    WHERE e.iri = coalesce(p_class, e.iri)
$$;

-- The subjects that may have this literal as a value. The table of a data property has no index for that.
CREATE OR REPLACE FUNCTION holders_of_value(p_kb bigint, p_property bigint, p_term text[])
RETURNS TABLE (subject bigint, value bigint) LANGUAGE plpgsql STABLE ROWS 2 AS $$
BEGIN
    RETURN QUERY
    SELECT DISTINCT name.id, s.id
    FROM read_literal(p_term[1], p_term[2], p_term[3]) l, literals_by_value(p_kb, l.value_digest) s,
         successors(-p_property, s.id) e, names_of(e.y) name
    WHERE p_term[2] IS NOT NULL AND sparql_literal(s.lexical, s.datatype, s.lang) = p_term;
END
$$;

-- All that is said of a node, for sh:closed.
CREATE OR REPLACE FUNCTION triples_about(p_kb bigint, p_asserted boolean, p_id bigint, p_term text[])
RETURNS TABLE (predicate text, object text[]) LANGUAGE plpgsql STABLE ROWS 10 AS $$
DECLARE
    v_iri text := sparql_node_name(term_of_node(p_id, p_term));
    v_kb kb := find_kb(name_of_kb(p_kb));
BEGIN
    RETURN QUERY
    SELECT t.predicate, t.object FROM stated_triples(p_kb, v_iri, NULL, NULL) t WHERE v_iri IS NOT NULL
    UNION
    SELECT t.predicate, t.object FROM graph_neighbourhood(v_kb, v_iri, true, NULL) t WHERE NOT p_asserted
    UNION
    SELECT rdf('type'), ARRAY[f.class] FROM class_facts(p_kb, true, p_id, NULL) f WHERE p_asserted
    UNION
    SELECT e.iri, coalesce(sparql_node(i.iri), sparql_literal(l.lexical, l.datatype, l.lang))
    FROM entity e CROSS JOIN assertions_about(e.id, p_id) a
    LEFT JOIN individual_by_id(a.object) i ON true
    LEFT JOIN literal_by_id(a.object) l ON true
    WHERE p_asserted AND e.kb_id = p_kb AND e.kind IN ('object_property', 'data_property');
END
$$;
