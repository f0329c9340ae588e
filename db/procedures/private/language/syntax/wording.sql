-- Says axioms in plain words.

-- A name, a literal, a property expression or a data range, as a noun.
CREATE OR REPLACE FUNCTION noun(p_kb kb, p_tree jsonb) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_nouns text[];
BEGIN
    IF jsonb_typeof(p_tree) = 'string' THEN
        RETURN labelled(p_kb.id, p_tree #>> '{}', clip(short_name(p_kb, p_tree #>> '{}')));
    ELSIF jsonb_typeof(p_tree) = 'object' THEN
        RETURN clip(value_text(p_tree));
    END IF;
    v_nouns := nouns(p_kb, p_tree);
    RETURN CASE keyword(p_tree)
        WHEN 'ObjectInverseOf' THEN 'inverse ' || v_nouns[1]
        WHEN 'DataComplementOf' THEN 'anything but ' || v_nouns[1]
        WHEN 'DataIntersectionOf' THEN 'both ' || listing(v_nouns)
        WHEN 'DatatypeRestriction' THEN v_nouns[1] || ' ' || listing(v_nouns[2:])
        WHEN 'Facet' THEN coalesce('{"xsd:minInclusive": ">=", "xsd:minExclusive": ">", "xsd:maxInclusive": "<=",
            "xsd:maxExclusive": "<"}'::jsonb ->> v_nouns[1], 'with ' || split_part(v_nouns[1], ':', -1))
            || ' ' || v_nouns[2]
        ELSE listing(v_nouns, 'or')
    END;
END
$$;

CREATE OR REPLACE FUNCTION nouns(p_kb kb, p_tree jsonb) RETURNS text[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(SELECT noun(p_kb, operand) FROM operands(p_tree));
END
$$;

-- "p(x, y)", for a property or its inverse.
CREATE OR REPLACE FUNCTION atom_words(p_kb kb, p_property jsonb, p_x text, p_y text) RETURNS text LANGUAGE sql STABLE
RETURN CASE keyword(p_property) WHEN 'ObjectInverseOf' THEN format('%s(%s, %s)', noun(p_kb, p_property -> 1), p_y, p_x)
                                ELSE format('%s(%s, %s)', noun(p_kb, p_property), p_x, p_y) END;

-- Many properties are named like verbs, and "has a worksFor value" reads where "has a worksFor" does not.
CREATE OR REPLACE FUNCTION property_noun(p_name text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN p_name || CASE
    WHEN p_name COLLATE "C" ~ ('\m(has|is|was|[a-z]+[^isu]s|[a-z]+[^e]ed|from|in|to)([A-Z_]|\M)'
                               || '|(Of|By|For|In|To|From|With|On|At|[_ ](of|by|for|in|to|from|with|on|at))\M')
    THEN ' value' ELSE '' END;

-- What can be said of an instance of the class: "is a Wine", "has a sugar that is a Dry".
CREATE OR REPLACE FUNCTION class_words(p_kb kb, p_class jsonb) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_keyword text := keyword(p_class);
    v_counts boolean := v_keyword LIKE '%Cardinality';
    v_property jsonb := p_class -> CASE WHEN v_counts THEN 2 ELSE 1 END;
    v_filler jsonb := p_class -> CASE WHEN v_counts THEN 3 ELSE 2 END;
    v_inverse boolean := coalesce(keyword(v_property) = 'ObjectInverseOf', false);
    v_name text;
    v_amount text;
    v_that text;
BEGIN
    IF v_keyword IS NULL THEN
        RETURN CASE p_class WHEN thing_tree() THEN 'exists' WHEN nothing_tree() THEN 'cannot exist'
                            ELSE 'is ' || with_article(noun(p_kb, p_class)) END;
    ELSIF v_keyword IN ('ObjectIntersectionOf', 'ObjectUnionOf') THEN
        RETURN listing(ARRAY(
            SELECT CASE WHEN keyword(operand) IN ('ObjectIntersectionOf', 'ObjectUnionOf')
                        THEN '(' || class_words(p_kb, operand) || ')' ELSE class_words(p_kb, operand) END
            FROM operands(p_class)), CASE v_keyword WHEN 'ObjectUnionOf' THEN 'or' ELSE 'and' END);
    ELSIF v_keyword = 'ObjectOneOf' THEN
        RETURN 'is ' || noun(p_kb, p_class);
    ELSIF v_keyword = 'ObjectComplementOf' THEN
        v_that := class_words(p_kb, p_class -> 1);
        RETURN CASE WHEN keyword(p_class -> 1) IN ('ObjectIntersectionOf', 'ObjectUnionOf') OR v_that !~ '^(is|has) '
                    THEN 'is not something that ' || v_that
                    ELSE regexp_replace(regexp_replace(v_that, '^is ', 'is not '), '^has ', 'does not have ') END;
    END IF;

    v_name := property_noun(noun(p_kb, CASE WHEN v_inverse THEN v_property -> 1 ELSE v_property END));
    IF v_keyword = 'ObjectHasSelf' THEN
        RETURN 'is its own ' || v_name;
    ELSIF v_keyword LIKE '%HasValue' THEN
        RETURN format(CASE WHEN v_inverse THEN 'is the %s of %s' ELSE 'has the %s %s' END,
                      v_name, noun(p_kb, v_filler));
    END IF;
    v_that := CASE WHEN v_filler IS NULL OR v_filler IN (thing_tree(), any_literal_tree()) THEN ''
                   WHEN v_keyword LIKE 'Data%' THEN ' that is ' || noun(p_kb, v_filler)
                   ELSE ' that ' || class_words(p_kb, v_filler) END;
    v_amount := CASE WHEN v_keyword LIKE '%Min%' THEN 'at least '
                     WHEN v_keyword LIKE '%Max%' THEN 'at most '
                     ELSE 'exactly ' END
             || (p_class ->> 1);
    RETURN CASE
        WHEN v_counts AND v_inverse
            THEN format('is the %s of %s thing%s', v_name, v_amount, CASE WHEN p_class ->> 1 <> '1' THEN 's' END)
        WHEN v_counts THEN format('has %s %s', v_amount, v_name)
        WHEN v_keyword LIKE '%Some%' AND v_inverse THEN format('is the %s of something', v_name)
        WHEN v_keyword LIKE '%Some%' THEN 'has ' || with_article(v_name)
        WHEN v_inverse THEN format('can only be the %s of something', v_name)
        ELSE 'can only have ' || with_article(v_name)
    END || v_that;
END
$$;

CREATE OR REPLACE FUNCTION inclusion_words(p_kb kb, p_sub jsonb, p_super jsonb) RETURNS text LANGUAGE sql STABLE
RETURN CASE
    WHEN p_super = nothing_tree() THEN 'nothing ' || class_words(p_kb, p_sub)
    WHEN p_sub = thing_tree() THEN 'everything ' || class_words(p_kb, p_super)
    WHEN keyword(p_sub) IS NULL AND keyword(p_super) = 'ObjectComplementOf'
        THEN format('no %s %s', noun(p_kb, p_sub), class_words(p_kb, p_super -> 1))
    WHEN keyword(p_sub) IS NULL THEN format('every %s %s', noun(p_kb, p_sub), class_words(p_kb, p_super))
    ELSE format('whatever %s %s', class_words(p_kb, p_sub), class_words(p_kb, p_super))
END;

CREATE OR REPLACE FUNCTION axiom_words(p_kb kb, p_axiom jsonb) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_first jsonb := p_axiom -> 1;
    v_second jsonb := p_axiom -> 2;
    v_xy text;
BEGIN
    CASE keyword(p_axiom)
    WHEN 'SubClassOf', 'ObjectPropertyDomain', 'ObjectPropertyRange', 'DataPropertyDomain', 'FunctionalObjectProperty',
         'InverseFunctionalObjectProperty', 'FunctionalDataProperty', 'ReflexiveObjectProperty',
         'IrreflexiveObjectProperty' THEN
        RETURN (SELECT inclusion_words(p_kb, sub, super) FROM class_inclusions(p_axiom));
    WHEN 'EquivalentClasses' THEN
        RETURN 'something ' || (SELECT string_agg(class_words(p_kb, operand), ' exactly when it ')
                                FROM operands(p_axiom));
    WHEN 'DisjointClasses' THEN
        RETURN CASE WHEN operand_count(p_axiom) = 2
                    THEN inclusion_words(p_kb, v_first, construct('ObjectComplementOf', v_second))
                    ELSE 'at most one of these is true of anything: it '
                         || listing(ARRAY(SELECT class_words(p_kb, operand) FROM operands(p_axiom)), 'or') END;
    WHEN 'DisjointUnion' THEN
        RETURN format('something %s exactly when it %s, and nothing is two of these',
            class_words(p_kb, v_first), class_words(p_kb, '["ObjectUnionOf"]' || (p_axiom - 0 - 0)));
    WHEN 'ClassAssertion' THEN
        RETURN noun(p_kb, v_second) || ' ' || class_words(p_kb, v_first);
    WHEN 'Rule', 'DLSafeRule' THEN
        RETURN rule_text(p_kb, p_axiom);
    WHEN 'HasKey' THEN
        RETURN format('whatever %s is identified by its %s', class_words(p_kb, v_first),
            listing(nouns(p_kb, v_second) || nouns(p_kb, p_axiom -> 3)));
    WHEN 'SameIndividual' THEN
        RETURN listing(nouns(p_kb, p_axiom)) || ' are the same';
    WHEN 'DifferentIndividuals' THEN
        RETURN listing(nouns(p_kb, p_axiom)) || ' are different';
    WHEN 'NegativeObjectPropertyAssertion', 'NegativeDataPropertyAssertion' THEN
        RETURN atom_words(p_kb, v_first, noun(p_kb, v_second), noun(p_kb, p_axiom -> 3)) || ' is false';
    WHEN 'DataPropertyRange' THEN
        RETURN format('every value of %s is %s', noun(p_kb, v_first), noun(p_kb, v_second));
    WHEN 'EquivalentObjectProperties', 'EquivalentDataProperties' THEN
        RETURN listing(nouns(p_kb, p_axiom)) || ' mean the same';
    WHEN 'DisjointObjectProperties', 'DisjointDataProperties' THEN
        RETURN listing(nouns(p_kb, p_axiom)) || ' never link the same pair';
    WHEN 'InverseObjectProperties' THEN
        RETURN format('%s means the same as %s',
                      atom_words(p_kb, v_first, 'x', 'y'), atom_words(p_kb, v_second, 'y', 'x'));
    WHEN 'SymmetricObjectProperty' THEN
        RETURN noun(p_kb, v_first) || ' always holds both ways';
    WHEN 'AsymmetricObjectProperty' THEN
        RETURN noun(p_kb, v_first) || ' never holds both ways';
    WHEN 'TransitiveObjectProperty' THEN
        RETURN format('%s and %s imply %s', atom_words(p_kb, v_first, 'x', 'y'), atom_words(p_kb, v_first, 'y', 'z'),
            atom_words(p_kb, v_first, 'x', 'z'));
    WHEN 'SubObjectPropertyOf', 'SubDataPropertyOf' THEN
        IF keyword(v_first) = 'ObjectPropertyChain' THEN
            v_xy := listing(ARRAY(
                SELECT atom_words(p_kb, operand, 'x' || place, 'x' || place + 1) FROM operands(v_first)));
            RETURN format('%s imply %s', v_xy, atom_words(p_kb, v_second, 'x1', 'x' || jsonb_array_length(v_first)));
        END IF;
        RETURN format('%s implies %s', atom_words(p_kb, v_first, 'x', 'y'), atom_words(p_kb, v_second, 'x', 'y'));
    ELSE
        RETURN functional_text(p_kb, p_axiom);
    END CASE;
END
$$;
