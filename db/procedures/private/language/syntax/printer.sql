-- Writes names, facts and trees for people to read.

-- A class or property goes by its local name where that finds it again. The sums keep the planner from kb_id's index.
CREATE OR REPLACE FUNCTION short_name(p_kb kb, p_iri text, p_local text DEFAULT NULL) RETURNS text
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF starts_with(p_iri, p_kb.base_iri) THEN
        RETURN display_name(p_kb.base_iri, p_iri);
    ELSIF starts_with(p_iri, 'http://www.w3.org/') AND short_datatype(p_iri) <> p_iri THEN
        RETURN short_datatype(p_iri);
    ELSIF p_local IS NULL THEN
        SELECT local_name INTO p_local FROM entity WHERE iri = p_iri AND kb_id + 0 = p_kb.id;
    END IF;
    PERFORM FROM entity WHERE local_name = p_local AND iri <> p_iri AND kb_id + 0 = p_kb.id;
    RETURN CASE WHEN FOUND OR p_local IS NULL THEN p_iri ELSE p_local END;
END
$$;

-- In English or without a language, if there is a choice.
CREATE OR REPLACE FUNCTION label_of(p_kb bigint, p_iri text) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN (
        SELECT tree -> 3 ->> 'lexical'
        FROM (SELECT * FROM axiom
              WHERE tree ->> 2 = p_iri AND kind = 'AnnotationAssertion'
                AND tree ->> 1 IN ('http://www.w3.org/2000/01/rdf-schema#label',
                                   'http://www.w3.org/2004/02/skos/core#prefLabel')
              OFFSET 0) a
        WHERE kb_id = p_kb AND tree -> 3 ? 'lexical'
        ORDER BY coalesce(tree -> 3 ->> 'lang', 'en') ~* '^en(-|$)' DESC, id
        LIMIT 1);
END
$$;

-- The label of a name that ends in a code, such as GO_0008150 or Q42, and so says nothing by itself.
CREATE OR REPLACE FUNCTION opaque_label(p_kb bigint, p_iri text) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    -- Backwards, since a pattern that is anchored at the start is tried only once.
    RETURN CASE WHEN reverse(right(p_iri, 60)) ~ '^([0-9]{3,}[_-]?[A-Za-z]*|[0-9]+[A-Z]?|[0-9a-fA-F-]{32,})[/#:]'
                THEN label_of(p_kb, p_iri) END;
END
$$;

-- "biological_process [GO_0008150]"
CREATE OR REPLACE FUNCTION labelled(p_kb bigint, p_iri text, p_name text) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN coalesce(clip(nullif(opaque_label(p_kb, p_iri), p_name)) || ' [' || p_name || ']', p_name);
END
$$;

CREATE OR REPLACE FUNCTION entity_text(p_kb kb, p_id bigint) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_entity record;
BEGIN
    SELECT iri, name, local_name INTO v_entity FROM entity WHERE id = p_id;
    RETURN CASE WHEN p_id = p_kb.id THEN 'owl:Thing' WHEN p_id = nothing() THEN 'owl:Nothing'
                ELSE labelled(p_kb.id, v_entity.iri,
                    CASE WHEN v_entity.name = v_entity.local_name THEN v_entity.name
                         ELSE short_name(p_kb, v_entity.iri, v_entity.local_name) END) END;
END
$$;

CREATE OR REPLACE FUNCTION literal_text(p_tree jsonb) RETURNS text LANGUAGE sql IMMUTABLE
RETURN '"' || regexp_replace(p_tree ->> 'lexical', '["\\]', '\\\&', 'g') || '"' || CASE
    WHEN p_tree ? 'lang' THEN '@' || (p_tree ->> 'lang')
    WHEN p_tree ->> 'datatype' = xsd('string') THEN ''
    WHEN short_datatype(p_tree ->> 'datatype') <> p_tree ->> 'datatype'
        THEN '^^' || short_datatype(p_tree ->> 'datatype')
    ELSE '^^<' || (p_tree ->> 'datatype') || '>'
END;

-- Integers and booleans need no quotes in a sentence.
CREATE OR REPLACE FUNCTION value_text(p_tree jsonb) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN p_tree ->> 'datatype' IN (xsd('integer'), xsd('boolean'))
                 AND p_tree ->> 'lexical' ~ '^(-?[0-9]+|true|false)$'
            THEN p_tree ->> 'lexical' ELSE literal_text(p_tree) END;

-- An individual or a literal.
CREATE OR REPLACE FUNCTION term_text(p_id bigint) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_found record;
BEGIN
    SELECT kb_id, iri, name INTO v_found FROM individual WHERE id = p_id;
    IF FOUND THEN
        RETURN labelled(v_found.kb_id, v_found.iri, v_found.name);
    END IF;
    RETURN (SELECT value_text(literal_tree(l)) FROM literal_by_id(p_id) l);
END
$$;

CREATE OR REPLACE FUNCTION fact_text(p_kb kb, p_predicate bigint, p_subject bigint, p_object bigint) RETURNS text
LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN entity_text(p_kb, p_predicate) || '(' || term_text(p_subject)
        || CASE WHEN p_object = 0 THEN '' ELSE ', ' || term_text(p_object) END || ')';
END
$$;

-- Functional syntax that add_axiom and delete_axiom read back.
CREATE OR REPLACE FUNCTION functional_text(p_kb kb, p_tree jsonb) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_keyword text := keyword(p_tree);
    v_texts text[] := '{}'::text[];
    v_name text;
BEGIN
    CASE jsonb_typeof(p_tree)
    WHEN 'string' THEN
        v_name := short_name(p_kb, p_tree #>> '{}');
        RETURN CASE WHEN is_blank(p_tree #>> '{}') OR v_name ~ '^[^\s()<>"#:]+$'
                      OR (v_name ~ '^(owl|rdf|rdfs|xsd):\w+$' AND v_name = short_datatype(p_tree #>> '{}'))
                    THEN v_name ELSE '<' || (p_tree #>> '{}') || '>' END;
    WHEN 'object' THEN
        RETURN literal_text(p_tree);
    WHEN 'array' THEN
        IF v_keyword = 'Rule' THEN
            RETURN rule_text(p_kb, p_tree);
        ELSIF v_keyword = 'MalformedRule' THEN
            -- Its node, its label and its names are enough to find it by.
            p_tree := jsonb_build_array(v_keyword, p_tree #> '{2,1}')
                || to_jsonb(ARRAY(SELECT operand -> 3 FROM operands(p_tree)
                                  WHERE operand ->> 2 ~ '#(label|builtin|\w+Predicate)$'));
        END IF;
        FOR v_place IN 1 .. operand_count(p_tree) LOOP
            v_texts := v_texts || functional_text(p_kb, p_tree -> v_place);
        END LOOP;
        RETURN CASE WHEN v_keyword = 'Facet' THEN array_to_string(v_texts, ' ')
                    WHEN v_keyword IN ('ObjectProperties', 'DataProperties')
                    THEN '(' || array_to_string(v_texts, ' ') || ')'
                    ELSE v_keyword || '(' || array_to_string(v_texts, ' ') || ')' END;
    ELSE
        RETURN p_tree #>> '{}';
    END CASE;
END
$$;
