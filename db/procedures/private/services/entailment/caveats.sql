-- Says where the axioms, though each is used, are mixed in a way that may lose answers.

-- A rule that is turned off loses no answer.
CREATE OR REPLACE FUNCTION has_unused_axioms(p_kb kb) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN 'unused' = ANY (p_kb.kinds)
       AND EXISTS (SELECT FROM rules_of_kind(p_kb.id, 'unused') WHERE reason <> turned_off_reason());
END
$$;

CREATE OR REPLACE FUNCTION caveats(p_kb kb) RETURNS SETOF text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_has_witnesses boolean := EXISTS (SELECT FROM rules_of_kind(p_kb.id, 'witness'));
BEGIN
    IF has_unused_axioms(p_kb) THEN
        RETURN NEXT 'some axioms are not used in full: see tbox_qry.unused_axioms()';
    END IF;
    IF EXISTS (SELECT FROM rules_of_kind(p_kb.id, 'witness') w, rules_above(w.role, 'at_most_one'))
       OR EXISTS (SELECT FROM rules_of_kind(p_kb.id, 'witness') w, rules_above(-w.role, 'at_most_one')) THEN
        RETURN NEXT 'a property has both "some" and "at most one": an unnamed individual is not merged with another';
    END IF;
    IF EXISTS (SELECT FROM rules_of_kind(p_kb.id, 'data_witness') w, rules_above(w.role, 'at_most_one_value') m
               WHERE keyword(w.data_range) <> 'DataOneOf' OR m.data_range <> any_literal_tree()
               GROUP BY m.id
               HAVING count(DISTINCT w.data_range) > 2 OR bool_or(m.data_range <> any_literal_tree()))
       OR EXISTS (SELECT FROM value_pairs(p_kb.id) OFFSET max_pairs()) THEN
        RETURN NEXT 'a data property has "at most one" and several "some": '
            'what only these say together about its value may be missing';
    END IF;
    IF EXISTS (SELECT FROM limited_values(p_kb.id)) THEN
        RETURN NEXT 'a data property has both "some" and "only": '
            'what follows about an unnamed value from the "only" of several classes, or from a choice, may be missing';
    END IF;
    IF EXISTS (SELECT FROM conditional_classes(p_kb)) THEN
        RETURN NEXT 'an instance of some class would change what is known of a named individual: '
            'the views, the tree and '
            'read-only sessions may lack a superclass that tbox_qry.get_superclasses finds on the primary';
    END IF;
    IF EXISTS (SELECT FROM rules_of_kind(p_kb.id, 'path') p, generate_series(2, cardinality(p.body_roles)) place,
                           sub_roles(p.body_roles[place - 1]) there
               WHERE v_has_witnesses AND p.body_roles <> ARRAY[p.head_role, p.head_role]
                 AND is_sub_role(-there.role, p.body_roles[place])) THEN
        RETURN NEXT 'a property chain can turn back on itself: '
            'a link that needs a long detour through unnamed individuals may be missing';
    END IF;
    IF EXISTS (SELECT FROM rules_of_kind(p_kb.id, 'conclusion') WHERE plan @? '$.body[*] ? (@."is" == "different")')
       AND NOT p_kb.unique_names THEN
        RETURN NEXT 'a SWRL rule asks whether two individuals differ: it sees only what DifferentIndividuals states';
    END IF;
    IF v_has_witnesses AND has_irregular_chains(p_kb.id) THEN
        RETURN NEXT 'property chains are recursive in a way that OWL 2 forbids: '
            'they are followed in full only among named individuals';
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION may_be_incomplete(p_kb kb) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF has_unused_axioms(p_kb) THEN
        RETURN true;
    END IF;
    RETURN EXISTS (SELECT FROM caveats(p_kb));
END
$$;

CREATE OR REPLACE FUNCTION say_if_incomplete(p_kb kb, p_outcome text) RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF explaining() AND may_be_incomplete(p_kb) THEN
        RAISE NOTICE '%: some axioms of % are used only in part', p_outcome, escaped(p_kb.name)
            USING HINT = '`ontomind classify` completes the class hierarchy. `ontomind stats` says what is left out.';
    END IF;
END
$$;

-- The steps as rows. Where there are none, that must not be taken for a "no".
CREATE OR REPLACE FUNCTION proof_rows(p_kb kb, p_steps ontomind.proof_step[]) RETURNS SETOF ontomind.proof_step
LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF NOT has_any(p_steps) THEN
        PERFORM say_if_incomplete(p_kb, 'not proved, though it may still follow');
    END IF;
    RETURN QUERY SELECT * FROM unnest(p_steps);
END
$$;

-- What a notice says of a fact or an axiom that is neither asserted nor inferred.
CREATE OR REPLACE FUNCTION absence_words(p_kb kb) RETURNS text LANGUAGE sql STABLE
RETURN CASE WHEN explaining() AND may_be_incomplete(p_kb) THEN 'is not asserted, and not proved'
            ELSE 'does not hold' END;
