-- How axioms are written as triples, after the W3C's "OWL 2 Mapping to RDF Graphs".

DO $$ BEGIN IF to_regtype('graph_triple') IS NULL THEN

-- The object is a term: see terms.sql.
CREATE TYPE graph_triple AS (subject text, predicate text, object text[]);

END IF; END $$;

-- Whether the IRI is one of RDF's, OWL's or XML Schema's own.
CREATE OR REPLACE FUNCTION is_vocabulary(p_iri text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN split_part(p_iri, '#', 1) || '#' IN (rdf(''), rdfs(''), owl(''), xsd(''));

CREATE OR REPLACE FUNCTION may_annotate(p_iri text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN NOT is_vocabulary(p_iri) OR p_iri IN (
    rdfs('label'), rdfs('comment'), rdfs('seeAlso'), rdfs('isDefinedBy'), owl('deprecated'), owl('versionInfo'),
    owl('priorVersion'), owl('backwardCompatibleWith'), owl('incompatibleWith'));

-- The axioms that are one triple: a link between two operands, or a type of the only one. `family` is the kind of
-- property that the keyword is for.
CREATE OR REPLACE FUNCTION graph_forms()
RETURNS TABLE (keyword text, predicate text, type text, family text, is_mutual boolean) LANGUAGE sql IMMUTABLE AS $$
    SELECT replace(form.keyword, '*', coalesce(family, '')), form.predicate, form.type, family, form.is_mutual
    FROM (VALUES
        ('SubClassOf', rdfs('subClassOf'), NULL, '{NULL}'::text[], false),
        ('EquivalentClasses', owl('equivalentClass'), NULL, '{NULL}', true),
        ('DisjointClasses', owl('disjointWith'), NULL, '{NULL}', true),
        ('SameIndividual', owl('sameAs'), NULL, '{NULL}', true),
        ('DifferentIndividuals', owl('differentFrom'), NULL, '{NULL}', true),
        ('Inverse*Properties', owl('inverseOf'), NULL, '{Object}', true),
        ('Equivalent*Properties', owl('equivalentProperty'), NULL, '{Object,Data}', true),
        ('Disjoint*Properties', owl('propertyDisjointWith'), NULL, '{Object,Data}', true),
        ('Sub*PropertyOf', rdfs('subPropertyOf'), NULL, '{Object,Data,Annotation}', false),
        ('*PropertyDomain', rdfs('domain'), NULL, '{Object,Data,Annotation}', false),
        ('*PropertyRange', rdfs('range'), NULL, '{Object,Data,Annotation}', false),
        ('Functional*Property', rdf('type'), owl('FunctionalProperty'), '{Object,Data}', false)
    ) form (keyword, predicate, type, families, is_mutual), unnest(form.families) family
    UNION ALL
    SELECT trait || 'ObjectProperty', rdf('type'), owl(trait || 'Property'), 'Object', false
    FROM unnest('{InverseFunctional,Reflexive,Irreflexive,Symmetric,Asymmetric,Transitive}'::text[]) trait
$$;

CREATE OR REPLACE FUNCTION graph_declared_keywords() RETURNS SETOF text LANGUAGE sql IMMUTABLE AS $$
    SELECT unnest('{Class,Datatype,ObjectProperty,DataProperty,AnnotationProperty,NamedIndividual}'::text[])
$$;

-- The type that a Declaration gives.
CREATE OR REPLACE FUNCTION graph_declared_type(p_keyword text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE p_keyword WHEN 'Datatype' THEN rdfs('Datatype') WHEN 'DataProperty' THEN owl('DatatypeProperty')
                      ELSE owl(p_keyword) END;

-- An expression is a blank node, whose label is made from its axiom's id and from the expression itself.
CREATE OR REPLACE FUNCTION graph_term(p_operand jsonb, p_axiom bigint) RETURNS text[] LANGUAGE sql IMMUTABLE
RETURN CASE jsonb_typeof(p_operand)
    WHEN 'string' THEN ARRAY[p_operand #>> '{}']
    WHEN 'object' THEN sparql_literal(p_operand ->> 'lexical', p_operand ->> 'datatype', p_operand ->> 'lang')
    WHEN 'number' THEN sparql_literal(p_operand::text, xsd('nonNegativeInteger'))
    WHEN 'array' THEN ARRAY[CASE p_operand WHEN '["List"]' THEN rdf('nil')
                                 ELSE '_:owl' || p_axiom::text || 'x' || md5(p_operand::text) END] END;

-- NULL unless the node is that of an expression.
CREATE OR REPLACE FUNCTION axiom_of_node(p_node text) RETURNS bigint LANGUAGE sql IMMUTABLE
RETURN substring(p_node FROM '^_:owl([0-9]{1,18})x')::bigint;

CREATE OR REPLACE FUNCTION graph_list(p_members jsonb) RETURNS jsonb LANGUAGE sql IMMUTABLE
RETURN '["List"]' || p_members;

-- What an axiom says, with its operands still as trees.
CREATE OR REPLACE FUNCTION graph_links(p_tree jsonb) RETURNS TABLE (subject jsonb, predicate text, object jsonb)
LANGUAGE plpgsql STABLE ROWS 2 AS $$
DECLARE
    v_keyword text := p_tree ->> 0;
BEGIN
    subject := p_tree -> 1;
    predicate := rdf('type');
    IF v_keyword IN ('AnnotationAssertion', 'Triple') THEN
        subject := p_tree -> CASE v_keyword WHEN 'Triple' THEN 1 ELSE 2 END;
        predicate := p_tree ->> CASE v_keyword WHEN 'Triple' THEN 2 ELSE 1 END;
        object := p_tree -> 3;
    ELSIF v_keyword = 'Declaration' THEN
        subject := p_tree -> 1 -> 1;
        object := to_jsonb(graph_declared_type(p_tree -> 1 ->> 0));
    ELSIF v_keyword = 'ClassAssertion' THEN
        subject := p_tree -> 2;
        object := p_tree -> 1;
    ELSIF v_keyword IN ('SubClassOf', 'DatatypeDefinition') THEN
        predicate := CASE v_keyword WHEN 'SubClassOf' THEN rdfs('subClassOf') ELSE owl('equivalentClass') END;
        object := p_tree -> 2;
    ELSIF v_keyword IN ('DisjointUnion', 'HasKey') THEN
        predicate := owl(CASE v_keyword WHEN 'HasKey' THEN 'hasKey' ELSE 'disjointUnionOf' END);
        object := graph_list(CASE v_keyword WHEN 'HasKey' THEN ((p_tree -> 2) - 0) || ((p_tree -> 3) - 0)
                                  ELSE p_tree - 0 - 0 END);
    ELSIF keyword(subject) = 'ObjectPropertyChain' THEN
        predicate := owl('propertyChainAxiom');
        object := graph_list(subject - 0);
        subject := p_tree -> 2;
    ELSIF v_keyword LIKE 'Sub%PropertyOf' THEN
        predicate := rdfs('subPropertyOf');
        object := p_tree -> 2;
    ELSIF v_keyword = 'Ontology' THEN
        subject := coalesce(nullif(subject, 'null'), p_tree);
        RETURN QUERY
        SELECT subject, CASE WHEN place = 2 THEN owl('versionIRI') WHEN operand ->> 0 = 'Import' THEN owl('imports')
                             ELSE operand ->> -2 END,
               CASE place WHEN 2 THEN operand ELSE operand -> -1 END
        FROM operands(p_tree) WHERE place > 1 AND operand <> 'null';
        object := to_jsonb(owl('Ontology'));
    ELSE
        RETURN QUERY
        SELECT one.operand, f.predicate, coalesce(to_jsonb(f.type), other.operand)
        FROM graph_forms() f, operands(p_tree) one, operands(p_tree) other
        WHERE f.keyword = v_keyword
          AND (f.type IS NOT NULL OR one.place < other.place OR (f.is_mutual AND one.place > other.place));
        RETURN;
    END IF;
    RETURN NEXT;
END
$$;

-- The same for the blank node of an expression, a list or a facet.
CREATE OR REPLACE FUNCTION graph_parts(p_tree jsonb) RETURNS TABLE (predicate text, object jsonb)
LANGUAGE plpgsql STABLE ROWS 3 AS $$
DECLARE
    v_is_data boolean := p_tree ->> 0 LIKE 'Data%';
    v_form text := regexp_replace(p_tree ->> 0, '^(Object|Data(?!type))', '');
    v_name text := lower(left(v_form, 1) COLLATE "C") || substr(v_form, 2);
    v_type text := CASE WHEN v_is_data THEN rdfs('Datatype') ELSE owl('Class') END;
BEGIN
    RETURN QUERY
    SELECT pair.key, pair.value FROM jsonb_each(jsonb_strip_nulls(CASE
        WHEN v_form = 'List' AND p_tree -> 1 IS NOT NULL
            THEN jsonb_build_object(rdf('first'), p_tree -> 1, rdf('rest'), p_tree - 1)
        WHEN v_form = 'Facet' THEN jsonb_build_object(p_tree ->> 1, p_tree -> 2)
        WHEN v_form = 'InverseOf' THEN jsonb_build_object(owl(v_name), p_tree -> 1)
        WHEN v_form IN ('IntersectionOf', 'UnionOf', 'OneOf')
            THEN jsonb_build_object(rdf('type'), v_type, owl(v_name), graph_list(p_tree - 0))
        WHEN v_form = 'ComplementOf' THEN jsonb_build_object(rdf('type'), v_type,
            owl(CASE WHEN v_is_data THEN 'datatypeComplementOf' ELSE v_name END), p_tree -> 1)
        WHEN v_form = 'DatatypeRestriction' THEN jsonb_build_object(rdf('type'), v_type,
            owl('onDatatype'), p_tree -> 1, owl('withRestrictions'), graph_list(p_tree - 0 - 0))
        WHEN v_form LIKE '%Cardinality' THEN jsonb_build_object(rdf('type'), owl('Restriction'),
            owl('onProperty'), p_tree -> 2,
            owl(replace(replace(CASE WHEN p_tree -> 3 IS NULL THEN v_name ELSE replace(v_name, 'C', 'QualifiedC') END,
                                'exactC', 'c'), 'exactQ', 'q')), p_tree -> 1,
            owl(CASE WHEN v_is_data THEN 'onDataRange' ELSE 'onClass' END), p_tree -> 3)
        WHEN v_form IN ('SomeValuesFrom', 'AllValuesFrom', 'HasValue', 'HasSelf')
            THEN jsonb_build_object(rdf('type'), owl('Restriction'), owl('onProperty'), p_tree -> 1, owl(v_name),
                coalesce(p_tree -> 2, jsonb_build_object('lexical', 'true', 'datatype', xsd('boolean')))) END)) pair;
END
$$;
