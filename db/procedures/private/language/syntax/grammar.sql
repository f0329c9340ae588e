-- Axioms as trees: OWL 2 functional syntax in JSON.
--
-- A construct is [keyword, operand, ...]. An IRI or a blank node is a string, a cardinality is a number, and a
-- literal is {"lexical", "datatype", "lang"}. An axiom's annotations come before its operands.

-- For each keyword, its own sort and then those of its operands. * repeats, and ? may be left out.
CREATE OR REPLACE FUNCTION grammar() RETURNS jsonb LANGUAGE sql IMMUTABLE RETURN '{
    "Declaration": ["axiom", "entity"],
    "Class": ["entity", "class_name"],
    "ObjectProperty": ["entity", "object_property_name"],
    "DataProperty": ["entity", "data_property"],
    "AnnotationProperty": ["entity", "annotation_property"],
    "Datatype": ["entity", "datatype"],
    "NamedIndividual": ["entity", "individual"],

    "SubClassOf": ["axiom", "class", "class"],
    "EquivalentClasses": ["axiom", "class", "class", "class*"],
    "DisjointClasses": ["axiom", "class", "class", "class*"],
    "DisjointUnion": ["axiom", "class_name", "class", "class", "class*"],
    "SubObjectPropertyOf": ["axiom", "object_property_or_chain", "object_property"],
    "EquivalentObjectProperties": ["axiom", "object_property", "object_property", "object_property*"],
    "DisjointObjectProperties": ["axiom", "object_property", "object_property", "object_property*"],
    "InverseObjectProperties": ["axiom", "object_property", "object_property"],
    "ObjectPropertyDomain": ["axiom", "object_property", "class"],
    "ObjectPropertyRange": ["axiom", "object_property", "class"],
    "FunctionalObjectProperty": ["axiom", "object_property"],
    "InverseFunctionalObjectProperty": ["axiom", "object_property"],
    "ReflexiveObjectProperty": ["axiom", "object_property"],
    "IrreflexiveObjectProperty": ["axiom", "object_property"],
    "SymmetricObjectProperty": ["axiom", "object_property"],
    "AsymmetricObjectProperty": ["axiom", "object_property"],
    "TransitiveObjectProperty": ["axiom", "object_property"],
    "SubDataPropertyOf": ["axiom", "data_property", "data_property"],
    "EquivalentDataProperties": ["axiom", "data_property", "data_property", "data_property*"],
    "DisjointDataProperties": ["axiom", "data_property", "data_property", "data_property*"],
    "DataPropertyDomain": ["axiom", "data_property", "class"],
    "DataPropertyRange": ["axiom", "data_property", "data_range"],
    "FunctionalDataProperty": ["axiom", "data_property"],
    "DatatypeDefinition": ["axiom", "datatype", "data_range"],
    "HasKey": ["axiom", "class", "object_properties", "data_properties"],
    "SameIndividual": ["axiom", "individual", "individual", "individual*"],
    "DifferentIndividuals": ["axiom", "individual", "individual", "individual*"],
    "ClassAssertion": ["axiom", "class", "individual"],
    "ObjectPropertyAssertion": ["axiom", "object_property", "individual", "individual"],
    "NegativeObjectPropertyAssertion": ["axiom", "object_property", "individual", "individual"],
    "DataPropertyAssertion": ["axiom", "data_property", "individual", "literal"],
    "NegativeDataPropertyAssertion": ["axiom", "data_property", "individual", "literal"],
    "AnnotationAssertion": ["axiom", "annotation_property", "iri", "value"],
    "SubAnnotationPropertyOf": ["axiom", "annotation_property", "annotation_property"],
    "AnnotationPropertyDomain": ["axiom", "annotation_property", "iri"],
    "AnnotationPropertyRange": ["axiom", "annotation_property", "iri"],
    "Annotation": ["annotation", "annotation_property", "value"],

    "DLSafeRule": ["axiom", "body", "head"],
    "Body": ["body", "atom*"],
    "Head": ["head", "atom*"],
    "ClassAtom": ["atom", "class", "individual_or_variable"],
    "DataRangeAtom": ["atom", "data_range", "literal_or_variable"],
    "ObjectPropertyAtom": ["atom", "object_property", "individual_or_variable", "individual_or_variable"],
    "DataPropertyAtom": ["atom", "data_property", "individual_or_variable", "literal_or_variable"],
    "BuiltInAtom": ["atom", "rule_word", "argument_or_variable", "argument_or_variable*"],
    "SameIndividualAtom": ["atom", "individual_or_variable", "individual_or_variable"],
    "DifferentIndividualsAtom": ["atom", "individual_or_variable", "individual_or_variable"],
    "Variable": ["variable", "rule_word"],

    "ObjectIntersectionOf": ["class", "class", "class", "class*"],
    "ObjectUnionOf": ["class", "class", "class", "class*"],
    "ObjectComplementOf": ["class", "class"],
    "ObjectOneOf": ["class", "individual", "individual*"],
    "ObjectSomeValuesFrom": ["class", "object_property", "class"],
    "ObjectAllValuesFrom": ["class", "object_property", "class"],
    "ObjectHasValue": ["class", "object_property", "individual"],
    "ObjectHasSelf": ["class", "object_property"],
    "ObjectMinCardinality": ["class", "number", "object_property", "class?"],
    "ObjectMaxCardinality": ["class", "number", "object_property", "class?"],
    "ObjectExactCardinality": ["class", "number", "object_property", "class?"],
    "DataSomeValuesFrom": ["class", "data_property", "data_range"],
    "DataAllValuesFrom": ["class", "data_property", "data_range"],
    "DataHasValue": ["class", "data_property", "literal"],
    "DataMinCardinality": ["class", "number", "data_property", "data_range?"],
    "DataMaxCardinality": ["class", "number", "data_property", "data_range?"],
    "DataExactCardinality": ["class", "number", "data_property", "data_range?"],

    "ObjectInverseOf": ["object_property", "object_property_name"],
    "ObjectPropertyChain": ["chain", "object_property", "object_property", "object_property*"],
    "ObjectProperties": ["object_properties", "object_property*"],
    "DataProperties": ["data_properties", "data_property*"],
    "DataIntersectionOf": ["data_range", "data_range", "data_range", "data_range*"],
    "DataUnionOf": ["data_range", "data_range", "data_range", "data_range*"],
    "DataComplementOf": ["data_range", "data_range"],
    "DataOneOf": ["data_range", "literal", "literal*"],
    "DatatypeRestriction": ["data_range", "datatype", "facet", "facet*"],
    "Facet": ["facet", "iri", "literal"]
}'::jsonb;

-- NULL for anything but a construct.
CREATE OR REPLACE FUNCTION keyword(p_tree jsonb) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE WHEN jsonb_typeof(p_tree) = 'array' THEN p_tree ->> 0 END;

CREATE OR REPLACE FUNCTION operand_count(p_tree jsonb) RETURNS integer LANGUAGE sql IMMUTABLE
RETURN CASE WHEN jsonb_typeof(p_tree) = 'array' THEN jsonb_array_length(p_tree) - 1 ELSE 0 END;

CREATE OR REPLACE FUNCTION operands(p_tree jsonb) RETURNS TABLE (operand jsonb, place integer)
LANGUAGE sql IMMUTABLE AS $$
    SELECT value, ordinality::integer
    FROM jsonb_array_elements(CASE WHEN jsonb_typeof(p_tree) = 'array' THEN p_tree - 0 ELSE '[]' END) WITH ORDINALITY
$$;

CREATE OR REPLACE FUNCTION construct(p_keyword text, VARIADIC p_operands jsonb[]) RETURNS jsonb LANGUAGE sql STABLE
RETURN to_jsonb(p_keyword) || to_jsonb(p_operands);

CREATE OR REPLACE FUNCTION thing_tree() RETURNS jsonb LANGUAGE sql IMMUTABLE RETURN ('"' || owl('Thing') || '"')::jsonb;
CREATE OR REPLACE FUNCTION nothing_tree() RETURNS jsonb LANGUAGE sql IMMUTABLE
RETURN ('"' || owl('Nothing') || '"')::jsonb;
CREATE OR REPLACE FUNCTION any_literal_tree() RETURNS jsonb LANGUAGE sql IMMUTABLE
RETURN ('"' || rdfs('Literal') || '"')::jsonb;

CREATE OR REPLACE FUNCTION inverse_tree(p_property jsonb) RETURNS jsonb LANGUAGE sql STABLE
RETURN CASE keyword(p_property) WHEN 'ObjectInverseOf' THEN p_property -> 1
                                ELSE construct('ObjectInverseOf', p_property) END;

CREATE OR REPLACE FUNCTION operand_sort(p_keyword text, p_place integer) RETURNS text LANGUAGE sql IMMUTABLE
RETURN rtrim(coalesce(grammar() -> p_keyword ->> p_place,
                      CASE WHEN grammar() -> p_keyword ->> -1 LIKE '%*' THEN grammar() -> p_keyword ->> -1 END), '*?');

CREATE OR REPLACE FUNCTION fewest_operands(p_keyword text) RETURNS integer LANGUAGE sql IMMUTABLE
RETURN jsonb_array_length(grammar() -> p_keyword)
    - CASE WHEN right(grammar() -> p_keyword ->> -1, 1) IN ('*', '?') THEN 2 ELSE 1 END;

-- A restriction on several data properties at once. Files may have one, though OWL 2 defines no range for it.
CREATE OR REPLACE FUNCTION is_n_ary(p_tree jsonb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN operand_count(p_tree) > 2 AND p_tree ->> 0 IN ('DataSomeValuesFrom', 'DataAllValuesFrom');

-- Looks at the tree's own shape only, not at its operands.
CREATE OR REPLACE FUNCTION fits_sort(p_tree jsonb, p_sort text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN coalesce(CASE jsonb_typeof(p_tree)
    WHEN 'array' THEN grammar() -> (p_tree ->> 0) ->> 0 = p_sort
        OR (p_sort = 'object_property_or_chain' AND p_tree ->> 0 IN ('ObjectInverseOf', 'ObjectPropertyChain'))
        OR (p_tree ->> 0 = 'Variable' AND p_sort LIKE '%variable')
    WHEN 'string' THEN p_sort NOT IN ('axiom', 'entity', 'number', 'literal', 'facet', 'object_properties',
                                      'data_properties', 'body', 'head', 'atom', 'literal_or_variable')
    WHEN 'object' THEN p_sort IN ('literal', 'value', 'literal_or_variable', 'argument_or_variable')
        AND p_tree ?& '{lexical,datatype}'
    WHEN 'number' THEN p_sort = 'number'
END, false);

-- What a name in that place is the name of; NULL for an individual or a plain IRI.
CREATE OR REPLACE FUNCTION sort_kind(p_sort text) RETURNS entity_kind LANGUAGE sql IMMUTABLE
RETURN CASE
    WHEN p_sort IN ('class', 'class_name') THEN 'class'::entity_kind
    WHEN p_sort IN ('object_property', 'object_property_name', 'object_property_or_chain') THEN 'object_property'
    WHEN p_sort = 'data_property' THEN 'data_property'
    WHEN p_sort = 'annotation_property' THEN 'annotation_property'
    WHEN p_sort IN ('datatype', 'data_range') THEN 'datatype'
END;

CREATE OR REPLACE FUNCTION without_annotations(p_tree jsonb) RETURNS jsonb LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
    WHILE keyword(p_tree -> 1) = 'Annotation' LOOP
        p_tree := p_tree - 1;
    END LOOP;
    RETURN p_tree;
END
$$;

-- Every part of a tree without annotations, itself included, with the sort that its place asks for.
CREATE OR REPLACE FUNCTION parts(p_tree jsonb, p_sort text) RETURNS TABLE (part jsonb, sort text, depth integer)
LANGUAGE sql IMMUTABLE AS $$
    WITH RECURSIVE walk (part, sort, depth) AS (
        SELECT p_tree, p_sort, 0
        UNION ALL
        SELECT o.operand, operand_sort(w.part ->> 0, o.place), w.depth + 1
        FROM walk w, operands(w.part) o
        WHERE jsonb_typeof(w.part) = 'array' AND grammar() ? (w.part ->> 0)
    )
    SELECT * FROM walk
$$;

-- Sorts the operands whose order means nothing, so that one axiom has one tree.
CREATE OR REPLACE FUNCTION canonical(p_tree jsonb) RETURNS jsonb LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_keyword text := keyword(p_tree);
    v_operands jsonb[] := '{}'::jsonb[];
BEGIN
    IF v_keyword IS NULL OR NOT grammar() ? v_keyword THEN
        RETURN p_tree;
    END IF;
    FOR v_place IN 1 .. operand_count(p_tree) LOOP
        v_operands[v_place] := CASE WHEN keyword(p_tree -> v_place) IS NULL THEN p_tree -> v_place
                                    ELSE canonical(p_tree -> v_place) END;
    END LOOP;
    IF (grammar() -> v_keyword ->> -1 LIKE '%*' AND v_keyword !~ 'Chain|Body|Head|Atom')
       OR v_keyword = 'InverseObjectProperties' THEN
        v_operands := ARRAY(
            SELECT operand
            FROM unnest(v_operands) WITH ORDINALITY AS given (operand, place)
            ORDER BY place = 1 AND v_keyword IN ('DisjointUnion', 'DatatypeRestriction') DESC,
                     operand::text COLLATE "C");
    END IF;
    RETURN construct(v_keyword, VARIADIC v_operands);
END
$$;
