-- Writes trees in the Manchester syntax that add_axiom and the readers take.

-- As short_name, but an individual too goes by its local name where that finds it again.
CREATE OR REPLACE FUNCTION shortest_name(p_kb kb, p_iri text) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_name text := short_name(p_kb, p_iri);
    v_local text := nullif(local_name(p_kb.base_iri, p_iri), '');
BEGIN
    IF v_name <> p_iri OR v_local IS NULL OR EXISTS (SELECT FROM entities_by_iri(p_kb.id, p_iri)) THEN
        RETURN v_name;
    END IF;
    BEGIN
        RETURN CASE WHEN individual_iri(p_kb, v_local) = p_iri THEN v_local ELSE v_name END;
    EXCEPTION WHEN SQLSTATE '42K01' THEN
        RETURN v_name;
    END;
END
$$;

CREATE OR REPLACE FUNCTION manchester_name(p_kb kb, p_iri text) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_label text := nullif(opaque_label(p_kb.id, p_iri), '');
    v_name text := shortest_name(p_kb, p_iri);
BEGIN
    RETURN CASE
        WHEN is_blank(p_iri) THEN p_iri
        WHEN v_label IS NULL AND v_name = p_iri THEN '<' || p_iri || '>'
        WHEN v_label IS NULL AND v_name ~ '^\w[\w:./-]*$' AND NOT is_operator(v_name) THEN v_name
        ELSE '''' || regexp_replace(coalesce(v_label, v_name), '[''\\]', '\\\&', 'g') || '''' END;
END
$$;

-- p_is_nested puts brackets round all but a name or a list in braces.
CREATE OR REPLACE FUNCTION manchester_text(p_kb kb, p_tree jsonb, p_is_nested boolean DEFAULT false) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_shape text := regexp_replace(keyword(p_tree), '^(Object|Data(?!type))', '');
    v_parts text[];
    v_text text;
BEGIN
    IF v_shape IS NULL THEN
        RETURN CASE jsonb_typeof(p_tree) WHEN 'string' THEN manchester_name(p_kb, p_tree #>> '{}')
                                         WHEN 'object' THEN value_text(p_tree) ELSE p_tree #>> '{}' END;
    END IF;
    v_parts := ARRAY(SELECT manchester_text(p_kb, operand, true) FROM operands(p_tree));
    v_text := CASE v_shape
        WHEN 'IntersectionOf' THEN array_to_string(v_parts, ' and ')
        WHEN 'UnionOf' THEN array_to_string(v_parts, ' or ')
        WHEN 'ComplementOf' THEN 'not ' || v_parts[1]
        WHEN 'SomeValuesFrom' THEN array_to_string(v_parts, ' some ')
        WHEN 'AllValuesFrom' THEN array_to_string(v_parts, ' only ')
        WHEN 'HasValue' THEN array_to_string(v_parts, ' value ')
        WHEN 'HasSelf' THEN v_parts[1] || ' Self'
        WHEN 'MinCardinality' THEN concat_ws(' ', v_parts[2], 'min', v_parts[1], v_parts[3])
        WHEN 'MaxCardinality' THEN concat_ws(' ', v_parts[2], 'max', v_parts[1], v_parts[3])
        WHEN 'ExactCardinality' THEN concat_ws(' ', v_parts[2], 'exactly', v_parts[1], v_parts[3]) END;
    RETURN coalesce(CASE WHEN p_is_nested THEN '(' || v_text || ')' ELSE v_text END, CASE v_shape
        WHEN 'OneOf' THEN '{' || array_to_string(v_parts, ', ') || '}'
        WHEN 'InverseOf' THEN 'inverse ' || v_parts[1]
        WHEN 'PropertyChain' THEN array_to_string(v_parts, ' o ')
        WHEN 'Properties' THEN nullif(array_to_string(v_parts, ', '), '')
        WHEN 'DatatypeRestriction' THEN v_parts[1] || '[' || array_to_string(v_parts[2:], ', ') || ']'
        WHEN 'Facet' THEN coalesce((SELECT word FROM facet_words() WHERE iri = p_tree ->> 1 LIMIT 1), v_parts[1])
                          || ' ' || v_parts[2] END);
END
$$;

-- What has no line in Manchester syntax is written in functional syntax.
CREATE OR REPLACE FUNCTION manchester_axiom_text(p_kb kb, p_axiom jsonb) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_keyword text := keyword(p_axiom);
    v_parts text[] := ARRAY(SELECT manchester_text(p_kb, operand) FROM operands(p_axiom));
BEGIN
    -- The name that is being defined reads better first.
    IF v_keyword = 'EquivalentClasses' AND keyword(p_axiom -> 1) IS NOT NULL THEN
        v_parts := v_parts[2:] || v_parts[1];
    END IF;
    RETURN coalesce(
        CASE WHEN v_keyword ~ '(Object|Data)PropertyAssertion'
             THEN concat_ws(' ', v_parts[2], 'Facts:', CASE WHEN v_keyword LIKE 'Negative%' THEN 'not' END,
                            v_parts[1], v_parts[3]) END,
        (SELECT CASE WHEN f.is_reversed THEN concat_ws(' ', v_parts[2], f.word, v_parts[1])
                     ELSE concat_ws(' ', v_parts[1], f.word, array_to_string(v_parts[2:], ', ')) END
         FROM infix_forms() f
         WHERE v_keyword IN (replace(f.keyword, '%', 'Object'), replace(f.keyword, '%', 'Data'))
           AND (cardinality(v_parts) = 2 OR f.object LIKE '%*')
         LIMIT 1),
        (SELECT f.word || ': ' || array_to_string(v_parts, ', ') FROM prefix_forms() f
         WHERE v_keyword IN (replace(f.keyword, '%', 'Object'), replace(f.keyword, '%', 'Data'))),
        functional_text(p_kb, p_axiom));
END
$$;
