-- Reads one axiom in Manchester syntax, as Protégé shows it on a line: Bordeaux SubClassOf sugar some Dry.

-- For each word, the sorts on its left and right, and the keyword of the axiom. There, % stands for the family of the
-- property on the left, and so does the sort `kin`. `range` is a class or a data range, by that family. A sort with *
-- is a list. A reversed axiom has the right side first in its tree.
CREATE OR REPLACE FUNCTION infix_forms()
RETURNS TABLE (word text, subject text, object text, keyword text, is_reversed boolean) LANGUAGE sql IMMUTABLE AS $$
    VALUES ('SubClassOf', 'class', 'class', 'SubClassOf', false),
           ('EquivalentTo', 'class', 'class', 'EquivalentClasses', false),
           ('DisjointWith', 'class', 'class', 'DisjointClasses', false),
           ('DisjointUnionOf', 'class_name', 'class*', 'DisjointUnion', false),
           ('HasKey', 'class', 'property*', 'HasKey', false),
           ('SubPropertyOf', 'chain', 'kin', 'Sub%PropertyOf', false),
           ('SubPropertyChain', 'object_property', 'chain', 'SubObjectPropertyOf', true),
           ('EquivalentTo', 'property', 'kin', 'Equivalent%Properties', false),
           ('DisjointWith', 'property', 'kin', 'Disjoint%Properties', false),
           ('InverseOf', 'object_property', 'kin', 'InverseObjectProperties', false),
           ('Domain', 'property', 'class', '%PropertyDomain', false),
           ('Range', 'property', 'range', '%PropertyRange', false),
           ('Characteristics', 'property', 'characteristic', NULL, false),
           ('Type', 'individual', 'class', 'ClassAssertion', true),
           ('Types', 'individual', 'class', 'ClassAssertion', true),
           ('Facts', 'individual', 'fact', NULL, false),
           ('SameAs', 'individual', 'individual', 'SameIndividual', false),
           ('DifferentFrom', 'individual', 'individual', 'DifferentIndividuals', false)
$$;

-- The axioms that start with their word and a colon, as in DisjointClasses: A, B, C.
CREATE OR REPLACE FUNCTION prefix_forms() RETURNS TABLE (word text, object text, keyword text)
LANGUAGE sql IMMUTABLE AS $$
    VALUES ('EquivalentClasses', 'class*', 'EquivalentClasses'), ('DisjointClasses', 'class*', 'DisjointClasses'),
           ('EquivalentProperties', 'kin*', 'Equivalent%Properties'),
           ('DisjointProperties', 'kin*', 'Disjoint%Properties'),
           ('SameIndividual', 'individual*', 'SameIndividual'),
           ('DifferentIndividuals', 'individual*', 'DifferentIndividuals'),
           ('Functional', 'property', 'Functional%Property')
    UNION ALL
    SELECT word, 'object_property', word || 'ObjectProperty'
    FROM unnest('{InverseFunctional,Reflexive,Irreflexive,Symmetric,Asymmetric,Transitive}'::text[]) word
$$;

-- Reads all the tokens from p_at on as one side of an axiom. p_family and p_default come from the other side.
CREATE OR REPLACE FUNCTION manchester_side(
    p_kb kb, p_text text, p_tokens text[], p_at integer, p_sort text, p_asking boolean,
    INOUT p_family text DEFAULT NULL, INOUT p_default text DEFAULT NULL, OUT trees jsonb[], OUT families text[])
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_sort text := rtrim(p_sort, '*');
    v_separator text := CASE WHEN p_sort = 'chain' THEN 'o' WHEN p_sort <> v_sort THEN ',' END;
    v_tree jsonb;
BEGIN
    LOOP
        IF v_sort IN ('class', 'range') THEN
            SELECT * INTO p_at, v_tree FROM manchester_description(p_kb, p_text, p_tokens, p_asking,
                CASE v_sort WHEN 'range' THEN p_family ELSE 'Object' END, p_default, 0, p_at);
        ELSIF v_sort IN ('individual', 'literal', 'class_name') THEN
            v_tree := manchester_term(p_kb, p_text, p_tokens, p_at, v_sort, p_asking, p_default);
            p_at := p_at + 1;
        ELSE
            SELECT * INTO p_at, v_tree, p_family, p_default FROM manchester_property(p_kb, p_text, p_tokens,
                CASE WHEN v_sort = 'chain' AND 'o' = ANY (p_tokens[p_at + 1:]) THEN 'object_property'
                     WHEN v_sort = 'kin' AND p_family = 'Data' THEN 'data_property'
                     WHEN v_sort IN ('kin', 'chain') AND p_family = 'Object' THEN 'object_property'
                     WHEN v_sort IN ('kin', 'chain') THEN 'property' ELSE v_sort END, p_at);
            families := families || p_family;
        END IF;
        trees := trees || v_tree;
        EXIT WHEN p_at > cardinality(p_tokens);
        IF p_tokens[p_at] IS DISTINCT FROM v_separator THEN
            PERFORM fail_expecting(p_text, p_at, listing(array_remove(
                CASE WHEN v_sort IN ('class', 'range') THEN '{"\"and\"","\"or\""}'::text[] END
                || ARRAY['"' || v_separator || '"', 'the end'], NULL), 'or'));
        END IF;
        p_at := p_at + 1;
    END LOOP;
    IF p_sort = 'chain' THEN
        trees := ARRAY[joined('ObjectPropertyChain', trees)];
    END IF;
    PERFORM limit_nesting(tree) FROM unnest(trees) tree;
END
$$;

-- The place of the axiom's word. One that stands where a name belongs is a name, as in Range SubClassOf Domain.
CREATE OR REPLACE FUNCTION infix_place(p_tokens text[], p_from integer) RETURNS integer LANGUAGE sql IMMUTABLE
RETURN (SELECT min(place) FROM generate_series(p_from + 1, cardinality(p_tokens)) place
        WHERE as_keyword(p_tokens[place]) IN (SELECT as_keyword(word) FROM infix_forms())
          AND p_tokens[place - 1] NOT IN ('not', 'inverse', '(', '{', ',')
          AND (place = p_from + 1 OR p_tokens[place - 1] NOT IN ('and', 'or', 'that', 'some', 'only', 'value', 'o')));

-- x Facts: p y, or x Facts: not p y, from after the word.
CREATE OR REPLACE FUNCTION manchester_fact(p_kb kb, p_text text, p_tokens text[], p_at integer, p_subject jsonb)
RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_is_denied boolean := is_prefix_word(p_tokens[p_at], 'not');
    v_property record := manchester_property(p_kb, p_text, p_tokens, 'property', p_at + v_is_denied::integer);
BEGIN
    RETURN construct(concat(CASE WHEN v_is_denied THEN 'Negative' END, v_property.family, 'PropertyAssertion'),
        v_property.tree, p_subject, (manchester_side(p_kb, p_text, p_tokens, v_property.p_at,
            member_sort(v_property.family), false, NULL, v_property.datatype)).trees[1]);
END
$$;

CREATE OR REPLACE FUNCTION infix_axiom(p_kb kb, p_text text, p_tokens text[], p_from integer) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_place integer := infix_place(p_tokens, p_from);
    v_is_property boolean;
    v_form record;
    v_left record;
    v_right record;
    v_keyword text;
BEGIN
    IF v_place IS NULL THEN
        PERFORM fail_expecting(p_text, CASE WHEN NOT is_term(p_tokens[p_from]) THEN p_from
                                            WHEN is_operator(p_tokens[p_from + 1]) THEN cardinality(p_tokens) + 1
                                            ELSE p_from + 1 END,
                               'an axiom, with a word such as SubClassOf, EquivalentTo or Type');
    END IF;
    v_is_property := CASE
        WHEN as_keyword(p_tokens[v_place]) NOT IN ('equivalentto', 'disjointwith') THEN NULL
        WHEN v_place = p_from + 1 THEN token_iri(p_kb, p_tokens[p_from], 'property') IS NOT NULL
                                       AND token_iri(p_kb, p_tokens[p_from], 'class') IS NULL
        ELSE is_prefix_word(p_tokens[p_from], 'inverse')
             AND NOT EXISTS (SELECT FROM unnest(p_tokens[:v_place]) token WHERE is_restricting(token)) END;
    SELECT * INTO v_form FROM infix_forms()
    WHERE as_keyword(word) = as_keyword(p_tokens[v_place]) AND (subject = 'property') = v_is_property IS NOT FALSE;
    v_left := manchester_side(p_kb, p_text, p_tokens[:v_place - 1], p_from, v_form.subject, false);

    IF v_form.object = 'fact' THEN
        RETURN manchester_fact(p_kb, p_text, p_tokens, v_place + 1, v_left.trees[1]);
    ELSIF v_form.object = 'characteristic' THEN
        SELECT replace(f.keyword, '%', v_left.p_family) INTO v_keyword FROM prefix_forms() f
        WHERE as_keyword(word) = as_keyword(p_tokens[v_place + 1])
          AND object IN ('property', as_keyword(v_left.p_family) || '_property');
        IF v_keyword IS NULL THEN
            PERFORM fail_expecting(p_text, v_place + 1,
                CASE v_left.p_family WHEN 'Data' THEN 'Functional' ELSE 'a characteristic such as Transitive' END);
        ELSIF cardinality(p_tokens) > v_place + 1 THEN
            PERFORM fail_expecting(p_text, v_place + 2, 'the end');
        END IF;
        RETURN construct(v_keyword, v_left.trees[1]);
    END IF;

    v_right := manchester_side(
        p_kb, p_text, p_tokens, v_place + 1, v_form.object, false, v_left.p_family, v_left.p_default);
    IF v_form.keyword = 'HasKey' THEN
        v_right.trees := ARRAY(
            SELECT jsonb_build_array(wanted || 'Properties')
                   || coalesce(jsonb_agg(tree) FILTER (WHERE family = wanted), '[]')
            FROM unnest('{Object,Data}'::text[]) wanted, unnest(v_right.trees, v_right.families) key (tree, family)
            GROUP BY wanted ORDER BY wanted DESC);
    END IF;
    RETURN construct(replace(v_form.keyword, '%', coalesce(v_left.p_family, '')), VARIADIC
        CASE WHEN v_form.is_reversed THEN v_right.trees || v_left.trees ELSE v_left.trees || v_right.trees END);
END
$$;

CREATE OR REPLACE FUNCTION manchester_axiom(p_kb kb, p_text text) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_tokens text[] := manchester_words(p_text);
    v_frame text := CASE v_tokens[1] WHEN 'Individual:' THEN 'NamedIndividual'
                    ELSE substring(v_tokens[1] FROM '^(Class|Datatype|(?:Object|Data|Annotation)Property):$') END;
    v_form record;
    v_side record;
    v_tree jsonb;
BEGIN
    SELECT * INTO v_form FROM prefix_forms()
    WHERE as_keyword(word) = as_keyword(v_tokens[1]) AND v_tokens[1] LIKE '%:';
    IF FOUND THEN
        v_side := manchester_side(p_kb, p_text, v_tokens, 2, v_form.object, false);
        v_tree := construct(replace(v_form.keyword, '%', coalesce(v_side.p_family, '')), VARIADIC v_side.trees);
    ELSIF v_frame IS NOT NULL AND cardinality(v_tokens) = 2 AND is_term(v_tokens[2]) THEN
        RETURN resolve_tree(
            p_kb, construct('Declaration', construct(v_frame, to_jsonb(token_text(v_tokens[2])))), 'axiom');
    ELSE
        v_tree := infix_axiom(p_kb, p_text, v_tokens, CASE WHEN v_frame IS NULL THEN 1 ELSE 2 END);
    END IF;
    IF operand_count(v_tree) < fewest_operands(keyword(v_tree)) THEN
        PERFORM fail_expecting(p_text, cardinality(v_tokens) + 1, '"," and one more');
    END IF;
    RETURN v_tree;
END
$$;
