-- Replaces the names in a user's tree with IRIs, and checks its literals.

CREATE OR REPLACE FUNCTION resolve_name(p_kb kb, p_name text, p_sort text, p_declaring boolean) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_kind entity_kind := sort_kind(p_sort);
BEGIN
    IF v_kind = 'annotation_property' OR (p_declaring AND v_kind IS NOT NULL) THEN
        RETURN coalesce((find_entity(p_kb, p_name, ARRAY[v_kind])).iri,
                        (read_name(p_kb, p_name, kind_in_words(ARRAY[v_kind]))).iri);
    ELSIF v_kind = 'datatype' THEN
        RETURN datatype_iri(p_kb, p_name);
    ELSIF v_kind IS NOT NULL THEN
        RETURN (require_entity(p_kb, p_name, ARRAY[v_kind])).iri;
    ELSIF is_blank(p_name) THEN
        RETURN p_name;
    ELSIF p_sort = 'rule_word' THEN
        RETURN (read_name(p_kb, regexp_replace(p_name, '^swrlb:', swrl_built_in('')), 'variable or built-in')).iri;
    ELSIF p_sort ~ '^(individual|argument)' THEN
        RETURN individual_iri(p_kb, p_name);
    END IF;
    RETURN coalesce((find_entity(p_kb, p_name, enum_range(NULL::entity_kind))).iri, individual_iri(p_kb, p_name));
END
$$;

-- The constructors cannot know whether a property is an object or a data property; this decides.
CREATE OR REPLACE FUNCTION settle_restriction(p_kb kb, p_tree jsonb) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_property entity;
    v_filler jsonb := p_tree -> 2;
BEGIN
    IF keyword(p_tree -> 1) IS NULL THEN
        v_property := require_property(p_kb, p_tree ->> 1);
    END IF;
    IF v_property.kind IS DISTINCT FROM 'data_property' THEN
        RETURN construct('Object' || keyword(p_tree), p_tree -> 1,
            CASE WHEN keyword(p_tree) = 'HasValue' THEN v_filler -> 'lexical' ELSE v_filler END);
    END IF;

    IF keyword(p_tree) = 'HasValue' THEN
        v_filler := jsonb_build_object('lexical', v_filler -> 'lexical',
            'datatype', '<' || chosen_datatype(p_kb, v_property.id, NULL, NULL, v_filler ->> 'natural') || '>');
    ELSIF v_filler = '"owl:Thing"' THEN
        v_filler := any_literal_tree();
    ELSIF keyword(v_filler) = 'ObjectComplementOf' THEN
        v_filler := construct('DataComplementOf', v_filler -> 1);
    END IF;
    RETURN construct('Data' || keyword(p_tree), p_tree -> 1, v_filler);
END
$$;

CREATE OR REPLACE FUNCTION resolve_tree(p_kb kb, p_tree jsonb, p_sort text, p_declaring boolean DEFAULT false)
RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_operands jsonb[] := '{}'::jsonb[];
    v_operand jsonb;
    v_place integer := 0;
BEGIN
    IF keyword(p_tree) IN ('SomeValuesFrom', 'AllValuesFrom', 'HasValue') THEN
        p_tree := settle_restriction(p_kb, p_tree);
    END IF;
    IF NOT fits_sort(p_tree, p_sort)
       OR (keyword(p_tree) IS NOT NULL AND operand_count(p_tree) < fewest_operands(keyword(p_tree))) THEN
        PERFORM fail('bad_value', format('%s(...) stands where %s belongs', keyword(p_tree), sort_in_words(p_sort)));
    ELSIF is_n_ary(p_tree) THEN
        PERFORM fail('not_supported', 'a restriction on several data properties at once has no meaning in OWL 2');
    END IF;

    CASE jsonb_typeof(p_tree)
    WHEN 'string' THEN
        RETURN to_jsonb(resolve_name(p_kb, p_tree #>> '{}', p_sort, p_declaring));
    WHEN 'object' THEN
        RETURN literal_tree(
            valid_literal(p_tree ->> 'lexical', datatype_iri(p_kb, p_tree ->> 'datatype'), p_tree ->> 'lang'));
    WHEN 'number' THEN
        RETURN p_tree;
    ELSE
        FOR v_operand IN SELECT operand FROM operands(p_tree) LOOP
            IF keyword(v_operand) = 'Annotation' THEN
                v_operands := v_operands || resolve_tree(p_kb, v_operand, 'annotation');
                CONTINUE;
            END IF;
            v_place := v_place + 1;
            v_operands := v_operands || resolve_tree(p_kb, v_operand, operand_sort(keyword(p_tree), v_place),
                p_sort = 'entity' OR (keyword(p_tree) = 'DatatypeDefinition' AND v_place = 1)
                -- A rule with an unknown name is kept, and listed as unused.
                OR (keyword(p_tree) = 'DLSafeRule' OR p_declaring)
                   AND operand_sort(keyword(p_tree), v_place) !~ '^data(type|_range)');
        END LOOP;
        RETURN construct(keyword(p_tree), VARIADIC v_operands);
    END CASE;
END
$$;

-- An argument that is a name or a constructor's result, as a tree with its names unresolved.
CREATE OR REPLACE FUNCTION argument_tree(p_argument text, p_what text) RETURNS jsonb LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_expression text := unwrapped('expression', required(p_argument, p_what));
BEGIN
    IF p_argument = '' THEN
        PERFORM fail('bad_value', format('%s is empty', p_what));
    ELSIF v_expression IS NULL THEN
        RETURN to_jsonb(p_argument);
    END IF;
    BEGIN
        RETURN v_expression::jsonb;
    EXCEPTION WHEN invalid_text_representation THEN
        PERFORM fail('bad_value', format('%s is not something that a constructor returned', p_what));
        RETURN NULL;
    END;
END
$$;

CREATE OR REPLACE FUNCTION limit_nesting(p_tree jsonb) RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF jsonb_path_exists(p_tree, format('strict $.**{%s}', max_nesting())::jsonpath) THEN
        PERFORM fail('limit', format('the expression is nested more than %s levels deep', max_nesting()));
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION expression_text(p_tree jsonb) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM limit_nesting(p_tree);
    RETURN CASE WHEN keyword(p_tree) IS NULL THEN p_tree #>> '{}' ELSE wrapped('expression', p_tree::text) END;
END
$$;

CREATE OR REPLACE FUNCTION list_expression(p_keyword text, p_arguments text[], p_what text) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_operands jsonb[] := ARRAY(SELECT argument_tree(argument, p_what) FROM unnest(p_arguments) argument);
BEGIN
    IF NOT has_any(v_operands) THEN
        PERFORM fail('bad_value', format('%s is missing', p_what));
    END IF;
    RETURN expression_text(CASE WHEN cardinality(v_operands) < fewest_operands(p_keyword) THEN v_operands[1]
                                ELSE construct(p_keyword, VARIADIC v_operands) END);
END
$$;

-- sub ⊑ super, or sub ⊑ ¬super, for object or data properties.
CREATE OR REPLACE FUNCTION p_inclusion_tree(p_kb kb, p_sub text, p_super text) RETURNS jsonb
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_sub jsonb := argument_tree(p_sub, 'the sub-property');
    v_super jsonb := argument_tree(p_super, 'the super-property');
    v_family text := 'Object';
BEGIN
    IF keyword(v_sub) IS NULL AND (require_property(p_kb, p_sub)).kind = 'data_property' THEN
        v_family := 'Data';
    END IF;
    RETURN resolve_tree(p_kb, CASE keyword(v_super)
        WHEN 'ObjectComplementOf' THEN construct('Disjoint' || v_family || 'Properties', v_sub, v_super -> 1)
        ELSE construct('Sub' || v_family || 'PropertyOf', v_sub, v_super) END, 'axiom');
END
$$;
