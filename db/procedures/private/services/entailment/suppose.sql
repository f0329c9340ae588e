-- Answers what is not stored, by adding to the knowledge base in a subtransaction that is always rolled back.

CREATE OR REPLACE FUNCTION start_supposing(p_kb kb) RETURNS kb LANGUAGE plpgsql AS $$
BEGIN
    IF is_read_only() THEN
        RAISE 'this question needs reasoning about something new, which a read-only transaction cannot do'
            USING ERRCODE = 'read_only_sql_transaction', HINT = 'Ask it on the primary. It leaves nothing behind.';
    END IF;
    p_kb := lock_kb(p_kb.name, 'read');
    p_kb.supposing := true;
    p_kb.first_supposed := nextval('resource_id');
    RETURN p_kb;
END
$$;

-- Adds the trees, and then reads what p_reading asks about p_iri. If they are inconsistent, `clash` says why.
CREATE OR REPLACE FUNCTION suppose(
    p_kb kb, p_trees jsonb, p_reading text DEFAULT NULL, p_iri text DEFAULT NULL,
    OUT consistent boolean, OUT clash ontomind.proof_step[], OUT classes bigint[], OUT names text[])
LANGUAGE plpgsql AS $$
DECLARE
    v_detail text;
BEGIN
    BEGIN
        p_kb := start_supposing(p_kb);
        PERFORM add_axioms(p_kb, ARRAY(SELECT canonical(tree) FROM jsonb_array_elements(p_trees) tree), true);
        consistent := true;
        CASE p_reading
        WHEN 'classes' THEN
            classes := classes_of(p_kb, individual_id(p_kb.id, p_iri));
        WHEN 'subclasses' THEN
            classes := related_classes(p_kb, entity_id(p_kb.id, p_iri, 'class'), false, false);
        WHEN 'instances' THEN
            names := instance_names(entity_id(p_kb.id, p_iri, 'class'));
        ELSE
            NULL;
        END CASE;
        RAISE SQLSTATE 'OMRB0';
    EXCEPTION
    WHEN SQLSTATE 'OMRB0' THEN
        NULL;
    WHEN SQLSTATE '23K01' THEN
        GET STACKED DIAGNOSTICS v_detail = PG_EXCEPTION_DETAIL;
        consistent := false;
        clash := v_detail::ontomind.proof_step[];
    END;
END
$$;

-- Whether one rule can recognise every instance of the class. If not, each candidate must be tested by itself.
CREATE OR REPLACE FUNCTION is_recognisable(p_class jsonb) RETURNS boolean LANGUAGE sql STABLE
RETURN NOT EXISTS (SELECT FROM parts(p_class, 'class')
                   WHERE sort = 'class' AND keyword(simplified(part)) ~ 'ComplementOf|AllValuesFrom|Cardinality');

CREATE OR REPLACE FUNCTION supposed_class() RETURNS text LANGUAGE sql IMMUTABLE RETURN 'urn:ontomind:supposed:class';

-- The conjuncts that the rules recognise, so that only what meets them need be tested. NULL where there are caveats,
-- since a test may then prove more than the rules do.
CREATE OR REPLACE FUNCTION recognisable_part(p_kb kb, p_class jsonb) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (SELECT CASE count(*) WHEN 0 THEN NULL WHEN 1 THEN (array_agg(operand))[1]
                                 ELSE construct('ObjectIntersectionOf', VARIADIC array_agg(operand)) END
            FROM operands(p_class)
            WHERE keyword(p_class) = 'ObjectIntersectionOf' AND is_recognisable(operand)
              AND NOT EXISTS (SELECT FROM caveats(p_kb)));
END
$$;

CREATE OR REPLACE FUNCTION instances_of_expression(p_kb kb, p_class jsonb) RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
    v_part jsonb;
    v_candidates text[];
BEGIN
    IF is_recognisable(p_class) THEN
        RETURN (suppose(p_kb, jsonb_build_array(construct('SubClassOf', p_class, to_jsonb(supposed_class()))),
                        'instances', supposed_class())).names;
    END IF;
    v_part := recognisable_part(p_kb, p_class);
    v_candidates := CASE WHEN v_part IS NOT NULL THEN instances_of_expression(p_kb, v_part) END;
    RETURN ARRAY(
        SELECT answer.name
        FROM (SELECT array_agg(name), array_agg(construct('ClassAssertion', p_class, to_jsonb(iri)))
              FROM individual
              WHERE kb_id = p_kb.id AND (v_part IS NULL OR name IN (SELECT unnest(v_candidates)))
             ) asked (names, axioms),
             unnest(asked.names, are_entailed(p_kb, asked.axioms)) answer (name, is_true)
        WHERE answer.is_true ORDER BY answer.name);
END
$$;

CREATE OR REPLACE FUNCTION classes_below_expression(p_kb kb, p_class jsonb) RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    v_part jsonb;
    v_candidates bigint[];
BEGIN
    IF is_recognisable(p_class) THEN
        RETURN (suppose(p_kb, jsonb_build_array(construct('SubClassOf', p_class, to_jsonb(supposed_class()))),
                        'subclasses', supposed_class())).classes;
    END IF;
    v_part := recognisable_part(p_kb, p_class);
    v_candidates := CASE WHEN v_part IS NULL THEN all_classes(p_kb)
                         WHEN keyword(v_part) IS NULL THEN classes_below(p_kb, class_id(p_kb.id, v_part))
                         ELSE classes_below_expression(p_kb, v_part) END;
    RETURN subclasses_among(p_kb, ARRAY(SELECT e FROM unnest(v_candidates) class, entity_by_id(class) e), p_class);
END
$$;

-- The classes that an instance has in every case.
CREATE OR REPLACE FUNCTION classes_above_expression(p_kb kb, p_class jsonb) RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    v_label text := fresh_label(p_kb);
    v_classes bigint[] := all_classes(p_kb);
    v_case jsonb;
    v_outcome record;
BEGIN
    FOREACH v_case IN ARRAY membership_cases(to_jsonb(v_label), p_class, v_label) LOOP
        v_outcome := suppose(p_kb, v_case, 'classes', v_label);
        IF v_outcome.consistent THEN
            v_classes := ARRAY(SELECT unnest(v_classes) INTERSECT SELECT unnest(v_outcome.classes));
        END IF;
    END LOOP;
    RETURN v_classes;
END
$$;

-- The classes whose instances would tell something new about a named individual, or about everything. What that
-- implies in turn is not in their contexts, which describe the knowledge base as it is.
CREATE OR REPLACE FUNCTION conditional_classes(p_kb kb) RETURNS SETOF entity LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN QUERY
    SELECT DISTINCT e.*
    FROM rule r, contexts_with(ARRAY[r.premise]) c, entity_by_id(c.root) e
    WHERE contexts_read_facts(p_kb) AND r.kb_id = p_kb.id AND r.origin IN ('axiom', 'compiled', 'context')
      AND r.kind = ANY (kinds_that('is_passed_up') || kinds_that('reads_facts'))
      AND e.kind = 'class' AND nothing() <> ALL (c.concepts)
      AND CASE r.kind WHEN 'tell' THEN NOT holds(r.head, r.target, 0)
                      WHEN 'nominal' THEN NOT holds(c.root, r.target, 0)
                      ELSE NOT is_subclass(p_kb.id, r.head) END;
END
$$;

-- For a name or an expression. A conditional class is answered by supposing an instance, where that can be done.
CREATE OR REPLACE FUNCTION classes_related_to(p_kb kb, p_class jsonb, p_upwards boolean, p_direct boolean)
RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    v_above bigint[];
    v_below bigint[];
    v_class bigint := CASE WHEN keyword(p_class) IS NULL THEN class_id(p_kb.id, p_class) END;
    v_conditional entity[] := ARRAY(
        SELECT c FROM conditional_classes(p_kb) c WHERE NOT is_read_only());
BEGIN
    PERFORM required(p_direct, 'direct');
    IF v_class IS NOT NULL AND NOT has_any(v_conditional) THEN
        RETURN related_classes(p_kb, v_class, p_upwards, p_direct);
    END IF;

    IF p_upwards OR p_direct THEN
        v_above := CASE WHEN v_class IS NULL OR v_class IN (SELECT id FROM unnest(v_conditional))
                        THEN classes_above_expression(p_kb, p_class)
                        ELSE classes_above(p_kb, v_class) END;
    END IF;
    IF NOT p_upwards OR p_direct THEN
        v_below := CASE WHEN v_class IS NULL THEN classes_below_expression(p_kb, p_class)
                        ELSE classes_below(p_kb, v_class) END
            || subclasses_among(p_kb, v_conditional, p_class);
    END IF;
    RETURN array_remove(CASE
        WHEN p_direct THEN nearest(p_kb, CASE WHEN p_upwards THEN v_above ELSE v_below END,
                                   ARRAY(SELECT unnest(v_above) INTERSECT SELECT unnest(v_below)), p_upwards)
        WHEN p_upwards THEN v_above ELSE v_below END, v_class);
END
$$;
