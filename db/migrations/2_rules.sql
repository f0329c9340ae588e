-- To format 2, last: puts to work the SWRL rules that format 1 only stored. It kept those from RDF as triples, and
-- SQL cannot call the reader of RDF, so these functions read them. They are dropped again below.

-- A graph is {subject: {predicate: [object, …]}}. NULL unless there is exactly one object.
CREATE FUNCTION old_object(p_graph jsonb, p_node jsonb, p_predicate text) RETURNS jsonb LANGUAGE sql IMMUTABLE
RETURN CASE WHEN jsonb_array_length(p_graph -> (p_node #>> '{}') -> p_predicate) = 1
            THEN p_graph -> (p_node #>> '{}') -> p_predicate -> 0 END;

CREATE FUNCTION old_swrl(p_name text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN 'http://www.w3.org/2003/11/swrl#' || p_name;

-- The members of a list, each read as p_sort. A list that is not whole ends in a NULL.
CREATE FUNCTION old_list(p_kb bigint, p_graph jsonb, p_cell jsonb, p_sort text, p_path jsonb[]) RETURNS jsonb[]
LANGUAGE plpgsql AS $$
DECLARE
    v_members jsonb[] := '{}'::jsonb[];
BEGIN
    WHILE p_cell IS DISTINCT FROM to_jsonb(rdf('nil')) LOOP
        IF p_cell IS NULL OR p_cell = ANY (p_path) THEN
            RETURN array_append(v_members, NULL);
        END IF;
        p_path := p_path || p_cell;
        v_members := array_append(v_members,
            old_tree(p_kb, p_graph, old_object(p_graph, p_cell, rdf('first')), p_sort, p_path));
        p_cell := old_object(p_graph, p_cell, rdf('rest'));
    END LOOP;
    RETURN v_members;
END
$$;

CREATE FUNCTION old_restriction(p_kb bigint, p_graph jsonb, p_node jsonb, p_name text, p_path jsonb[]) RETURNS jsonb
LANGUAGE plpgsql AS $$
DECLARE
    v_operand jsonb := old_object(p_graph, p_node, owl(p_name));
    v_property jsonb := old_tree(p_kb, p_graph, old_object(p_graph, p_node, owl('onProperty')), 'property', p_path);
    v_filler jsonb := CASE WHEN p_name ~ 'Value' THEN v_operand ELSE
        coalesce(old_object(p_graph, p_node, owl('onClass')), old_object(p_graph, p_node, owl('onDataRange'))) END;
    v_iri text := v_filler #>> '{}';
    v_is_data boolean := coalesce(
        jsonb_typeof(v_filler) = 'object' OR starts_with(v_iri, xsd('')) OR v_iri = rdfs('Literal')
        OR p_graph -> v_iri ? owl('onDatatype') OR p_graph -> v_iri -> rdf('type') ? rdfs('Datatype')
        OR entity_id(p_kb, v_property #>> '{}', 'data_property') IS NOT NULL, false);
    v_family text := CASE WHEN v_is_data THEN 'Data' ELSE 'Object' END;
    v_range jsonb := old_tree(p_kb, p_graph, v_filler, v_family, p_path);
BEGIN
    RETURN CASE
        WHEN p_name = 'hasSelf' THEN construct('ObjectHasSelf', v_property)
        WHEN p_name = 'hasValue' THEN construct(v_family || 'HasValue', v_property, v_filler)
        WHEN p_name ~ 'From'
            THEN construct(v_family || initcap(left(p_name, 1)) || substr(p_name, 2), v_property, v_range)
        ELSE construct(v_family || CASE left(p_name, 3) WHEN 'min' THEN 'Min' WHEN 'max' THEN 'Max' ELSE 'Exact' END
                       || 'Cardinality', to_jsonb((v_operand ->> 'lexical')::bigint), v_property)
             || CASE WHEN v_filler IS NULL THEN '[]' ELSE jsonb_build_array(v_range) END END;
END
$$;

-- p_sort is atom, argument, property, facet, or Object for a class and Data for a data range. Any fault leaves a NULL.
CREATE FUNCTION old_tree(p_kb bigint, p_graph jsonb, p_node jsonb, p_sort text, p_path jsonb[]) RETURNS jsonb
LANGUAGE plpgsql AS $$
DECLARE
    v_node text := p_node #>> '{}';
    v_about jsonb := p_graph -> v_node;
    v_form record;
    v_members jsonb[];
BEGIN
    IF p_sort = 'argument' THEN
        RETURN CASE WHEN v_about -> rdf('type') ? old_swrl('Variable')
                    THEN variable(regexp_replace(v_node, '^_:', 'urn:swrl:var#')) ELSE p_node END;
    ELSIF p_sort NOT IN ('atom', 'facet') AND NOT is_blank(v_node) THEN
        RETURN p_node;
    ELSIF p_node = ANY (p_path) THEN
        RETURN NULL;
    END IF;
    p_path := p_path || p_node;

    IF p_sort = 'property' THEN
        RETURN inverse_tree(old_tree(p_kb, p_graph, old_object(p_graph, p_node, owl('inverseOf')), p_sort, p_path));
    ELSIF p_sort = 'facet' THEN
        RETURN (SELECT construct('Facet', to_jsonb(key), old_object(p_graph, p_node, key)) FROM jsonb_each(v_about));
    ELSIF p_sort = 'atom' THEN
        SELECT * INTO STRICT v_form FROM (VALUES
            ('ClassAtom', 'ClassAtom', 'classPredicate', 'Object', 1),
            ('DataRangeAtom', 'DataRangeAtom', 'dataRange', 'Data', 1),
            ('IndividualPropertyAtom', 'ObjectPropertyAtom', 'propertyPredicate', 'property', 2),
            ('DatavaluedPropertyAtom', 'DataPropertyAtom', 'propertyPredicate', 'property', 2),
            ('SameIndividualAtom', 'SameIndividualAtom', NULL, NULL, 2),
            ('DifferentIndividualsAtom', 'DifferentIndividualsAtom', NULL, NULL, 2),
            ('BuiltinAtom', 'BuiltInAtom', 'builtin', 'property', 0)) form (type, keyword, predicate, sort, arity)
        WHERE v_about -> rdf('type') ? old_swrl(type);
        RETURN construct(v_form.keyword, VARIADIC ARRAY(
            SELECT old_tree(p_kb, p_graph, old_object(p_graph, p_node, old_swrl(v_form.predicate)), v_form.sort, p_path)
            WHERE v_form.predicate IS NOT NULL
            UNION ALL
            SELECT old_tree(p_kb, p_graph, old_object(p_graph, p_node, old_swrl('argument' || n)), 'argument', p_path)
            FROM generate_series(1, v_form.arity) n
            UNION ALL
            SELECT unnest(old_list(p_kb, p_graph, head, 'argument', p_path))
            FROM old_object(p_graph, p_node, old_swrl('arguments')) head WHERE v_form.arity = 0));
    END IF;

    -- A node with several constructors is in all of them.
    FOR v_form IN
        SELECT name, old_object(p_graph, p_node, key) AS operand
        FROM jsonb_object_keys(v_about) key, replace(key, owl(''), '') name
        WHERE name ~ '^\w+(Of|From|ardinality|Value|Self|Restrictions)$'
    LOOP
        v_members := array_append(v_members, CASE
            WHEN v_form.name ~ 'omplementOf'
                THEN construct(p_sort || 'ComplementOf', old_tree(p_kb, p_graph, v_form.operand, p_sort, p_path))
            WHEN v_form.name = 'oneOf' THEN
                construct(p_sort || 'OneOf', VARIADIC old_list(p_kb, p_graph, v_form.operand, 'argument', p_path))
            WHEN v_form.name ~ 'Of' THEN (
                SELECT CASE WHEN cardinality(members) = 1 THEN members[1] ELSE
                    construct(p_sort || initcap(left(v_form.name, -2)) || 'Of', VARIADIC members) END
                FROM old_list(p_kb, p_graph, v_form.operand, p_sort, p_path) members)
            WHEN v_form.name = 'withRestrictions' THEN construct('DatatypeRestriction', VARIADIC
                old_object(p_graph, p_node, owl('onDatatype'))
                || old_list(p_kb, p_graph, v_form.operand, 'facet', p_path))
            ELSE old_restriction(p_kb, p_graph, p_node, v_form.name, p_path) END);
    END LOOP;
    RETURN CASE WHEN cardinality(v_members) > 1 THEN construct(p_sort || 'IntersectionOf', VARIADIC v_members)
                ELSE v_members[1] END;
END
$$;

-- NULL if it is malformed.
CREATE FUNCTION old_rule(p_kb bigint, p_graph jsonb, p_node jsonb) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
    v_rule jsonb;
    v_undeclared jsonb;
BEGIN
    v_rule := construct('DLSafeRule', VARIADIC ARRAY(
        SELECT construct(side, VARIADIC
            old_list(p_kb, p_graph, old_object(p_graph, p_node, old_swrl(lower(side))), 'atom', '{}'))
        FROM unnest('{Body,Head}'::text[]) side));
    -- A name that stands for a value can only be a variable.
    SELECT jsonb_object_agg(atom ->> -1, jsonb_build_object(rdf('type'), ARRAY[old_swrl('Variable')])) INTO v_undeclared
    FROM parts_called(v_rule, '^Data.*Atom$') atom WHERE jsonb_typeof(atom -> -1) = 'string';
    IF v_undeclared IS NOT NULL THEN
        RETURN old_rule(p_kb, p_graph || v_undeclared, p_node);
    END IF;
    PERFORM limit_nesting(v_rule), names_in(v_rule, 'axiom');
    RETURN v_rule;
EXCEPTION WHEN syntax_error OR data_exception OR plpgsql_error OR cardinality_violation OR program_limit_exceeded THEN
    RETURN NULL;
END
$$;

-- Each rule among the triples of one source, with the axioms that it takes the place of.
CREATE FUNCTION old_rules_in_triples(p_kb bigint, p_source bigint) RETURNS TABLE (stated jsonb, replaced bigint[])
LANGUAGE plpgsql AS $$
DECLARE
    v_graph jsonb;
    v_node text;
    v_triples jsonb;
    v_annotations jsonb;
BEGIN
    SELECT jsonb_object_agg(subject, about) INTO v_graph
    FROM (SELECT subject, jsonb_object_agg(predicate, objects) AS about
          FROM (SELECT plain ->> 1 AS subject, plain ->> 2 AS predicate, jsonb_agg(plain -> 3) AS objects
                FROM all_statements(p_kb) WHERE source_id = p_source AND plain ->> 0 = 'Triple'
                GROUP BY 1, 2) by_predicate
          GROUP BY 1) by_subject;
    FOR v_node IN SELECT key FROM jsonb_each(v_graph) WHERE value -> rdf('type') ? old_swrl('Imp') LOOP
        stated := old_rule(p_kb, v_graph, to_jsonb(v_node));
        WITH RECURSIVE part (node) AS (
            SELECT v_node
            UNION
            SELECT object FROM part, jsonb_each(v_graph -> node) pair, jsonb_array_elements_text(pair.value) object
            WHERE pair.key <> rdf('type') AND v_graph ? object
              AND (v_graph -> object -> rdf('type') ? old_swrl('Imp')) IS NOT TRUE
        )
        SELECT array_agg(a.id), jsonb_agg(a.tree ORDER BY a.id) FILTER (WHERE a.kind = 'Triple'),
               jsonb_agg('["Annotation"]' || ((coalesce(s.tree, a.tree) - 0) - -2) ORDER BY a.id)
                   FILTER (WHERE a.kind <> 'Triple')
        INTO replaced, v_triples, v_annotations
        FROM part, notes_about(p_kb, node) a, axiom_statement s
        WHERE s.axiom_id = a.id AND s.source_id = p_source AND CASE
            WHEN a.kind <> 'Triple' THEN node = v_node AND stated IS NOT NULL
            WHEN a.tree ->> 2 = rdf('type') THEN is_blank(node) OR a.tree ->> 3 ~ '/swrl#|#List$'
            -- A stray triple is no part of a whole rule, and stays.
            ELSE a.tree ->> 2 ~ '#(body|head|argument[12s]|builtin|dataRange|\w+Predicate|first|rest)$'
                 OR is_blank(node) AND (stated IS NULL OR NOT starts_with(a.tree ->> 2, old_swrl(''))) END;

        -- Without a declaration, the switch was read as a fact.
        v_annotations := coalesce(v_annotations, '[]') || to_jsonb(ARRAY(
            SELECT construct('Annotation', to_jsonb(rule_switch()), literal_tree(l))
            FROM assertion a, literal_by_id(a.object) l
            WHERE a.predicate = entity_id(p_kb, rule_switch(), 'data_property')
              AND a.subject = individual_id(p_kb, v_node)
            UNION
            SELECT jsonb_build_array('Annotation', 'urn:ontomind:ruleIRI', v_node) WHERE NOT is_blank(v_node)));
        stated := coalesce('["DLSafeRule"]' || v_annotations || (stated - 0), jsonb_build_array('MalformedRule',
            'the SWRL rule is malformed: load its source again, with --replace, to learn how') || v_triples);
        RETURN NEXT;
    END LOOP;
END
$$;

-- States the rules anew, for the same sources. Returns those that are new, which are all suspended.
CREATE FUNCTION restate_old_rules(p_kb kb) RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    v_trees jsonb[];
    v_sources bigint[];
    v_statements tid[] := '{}'::tid[];
    v_old record;
    v_stored record;
    v_touches touch[];
BEGIN
    FOR v_old IN
        SELECT source_id, plain -> 1 AS stated, ARRAY[axiom_id] AS replaced FROM all_statements(p_kb.id)
        WHERE plain ->> 0 = 'OldRule'
        UNION ALL
        SELECT source_id, r.*
        FROM (SELECT DISTINCT source_id FROM all_statements(p_kb.id)
              WHERE plain ->> 0 = 'Triple' AND plain ->> 3 = old_swrl('Imp')) with_rules,
             old_rules_in_triples(p_kb.id, source_id) r
        ORDER BY replaced
    LOOP
        v_trees := v_trees || v_old.stated;
        v_sources := v_sources || v_old.source_id;
        v_statements := v_statements || ARRAY(
            SELECT ctid FROM axiom_statement WHERE axiom_id = ANY (v_old.replaced) AND source_id = v_old.source_id);
    END LOOP;
    IF v_trees IS NULL THEN
        RETURN '{}'::bigint[];
    END IF;
    v_touches := (withdraw_from_sources(p_kb, '{}', v_statements)).touches;
    v_stored := store_trees(p_kb, v_trees, v_sources);
    INSERT INTO suspended_rule SELECT unnest(v_stored.axioms), 'it has not been tried yet';
    PERFORM add_tables_within_budget(p_kb, v_stored.entities);
    v_touches := v_touches || change_axioms(reopen(p_kb), '{}', v_stored.axioms, v_stored.entities, v_stored.newcomers);
    PERFORM publish(reopen(p_kb), settled(reopen(p_kb), v_touches));
    RETURN v_stored.axioms;
END
$$;

-- Returns why they must stay suspended, or NULL.
CREATE FUNCTION start_old_rules(p_kb kb, p_axioms bigint[]) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    v_touches touch[];
BEGIN
    DELETE FROM suspended_rule WHERE axiom_id = ANY (p_axioms);
    v_touches := refresh_clauses(reopen(p_kb), p_axioms);
    p_kb := reopen(p_kb);
    v_touches := settled(p_kb, v_touches);
    PERFORM publish(p_kb, v_touches);
    PERFORM drop_unused_values(p_kb, v_touches);
    RETURN NULL;
-- The users' own constraints and triggers can refuse the new rows too.
EXCEPTION WHEN OTHERS THEN
    RETURN CASE SQLSTATE
        WHEN error_code('inconsistent') THEN 'it contradicts the facts that were stored before the upgrade: '
        ELSE 'the upgrade could not store what follows from it: ' END || SQLERRM;
END
$$;

DO $$
DECLARE
    v_kb kb;
    v_axioms bigint[];
    v_rule axiom;
    v_refusal text;
BEGIN
    FOR v_kb IN
        SELECT held.* FROM knowledge_base k, hold_kb(k.name, p_quietly => true) held
        WHERE (SELECT max(format) FROM format_ledger) < 2
    LOOP
        BEGIN
            v_axioms := restate_old_rules(v_kb);
            CONTINUE WHEN NOT has_any(v_axioms) OR start_old_rules(v_kb, v_axioms) IS NULL;
            -- Of two that clash only together, the earlier works.
            FOR v_rule IN SELECT * FROM axiom WHERE id = ANY (v_axioms) ORDER BY id LOOP
                v_refusal := start_old_rules(v_kb, ARRAY[v_rule.id]);
                CONTINUE WHEN v_refusal IS NULL;
                UPDATE suspended_rule SET reason = v_refusal WHERE axiom_id = v_rule.id;
                RAISE WARNING 'in the knowledge base %, the rule % is not used',
                    v_kb.name, clip(rule_text(v_kb, v_rule.tree), 500)
                    USING DETAIL = v_refusal, HINT = 'Correct the cause, delete the rule, and load its source again.';
            END LOOP;
            PERFORM refresh_clauses(reopen(v_kb), v_axioms);
        EXCEPTION WHEN OTHERS THEN
            UPDATE axiom SET kind = 'DLSafeRule', tree = tree -> 1 WHERE kb_id = v_kb.id AND kind = 'OldRule';
            RAISE WARNING 'the SWRL rules of the knowledge base % are still not used', v_kb.name
                USING DETAIL = SQLERRM, HINT = 'Correct the cause, and then unload and load their sources.';
        END;
    END LOOP;
END
$$;

DROP FUNCTION start_old_rules, restate_old_rules, old_rules_in_triples, old_rule, old_tree, old_restriction, old_list,
    old_swrl, old_object;
