-- From the arguments of tbox_add and tbox_del to changes of axioms.

-- The inclusions between named properties, to compare before and after a change.
CREATE OR REPLACE FUNCTION subrole_goals(p_kb kb, p_trees jsonb[]) RETURNS goal[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT subrole_goal(super, sub) FROM role_inclusion
        WHERE kb_id = p_kb.id AND sub <> super AND is_named(p_kb.id, sub) AND NOT is_helper(super)
          AND explaining()
          AND EXISTS (SELECT FROM unnest(p_trees) tree, property_inclusions(without_annotations(tree))));
END
$$;

-- Returns how many of the axioms, facts among them, were new.
CREATE OR REPLACE FUNCTION add_axioms(p_kb kb, p_trees jsonb[], p_allow_unsatisfiable boolean) RETURNS integer
LANGUAGE plpgsql AS $$
DECLARE
    v_subroles goal[] := subrole_goals(p_kb, p_trees);
    v_adopted integer := CASE WHEN p_kb.derived_from IS NULL THEN 0 ELSE announce_adoption(p_kb, p_trees) END;
    v_stored record := store_trees(p_kb, p_trees,
        array_fill(CASE WHEN p_kb.supposing THEN supposed_source() ELSE direct_source() END,
                   ARRAY[cardinality(p_trees)]));
    v_touches touch[];
    v_emptied bigint[];
    v_count integer := cardinality(v_stored.axioms) + v_adopted;
BEGIN
    PERFORM required(p_allow_unsatisfiable, 'allow_unsatisfiable');
    IF has_any(v_stored.entities) AND NOT p_kb.supposing THEN
        PERFORM add_tables_within_budget(p_kb, v_stored.entities);
        PERFORM announce_table(p_kb, e, 'created the') FROM unnest(v_stored.entities) wanted, entity_by_id(wanted) e;
    END IF;

    IF has_any(v_stored.axioms) THEN
        v_touches := change_axioms(p_kb, '{}', v_stored.axioms, v_stored.entities, v_stored.newcomers);
        p_kb := reopen(p_kb);
        v_emptied := ARRAY(
            SELECT class FROM classes_touched(p_kb, v_touches)
            WHERE nothing() = ANY (after) AND nothing() <> ALL (before));
        IF has_any(v_emptied) AND NOT p_allow_unsatisfiable THEN
            PERFORM refuse_unsatisfiable(p_kb, v_emptied);
        END IF;
        IF NOT p_kb.supposing THEN
            PERFORM publish_axioms(p_kb, v_touches, p_trees, v_subroles, NULL);
            PERFORM warn_of_unused(p_kb, v_stored.axioms);
        END IF;
    END IF;
    IF has_any(v_stored.assertions) THEN
        v_count := v_count + (change_facts(reopen(p_kb), '{}', v_stored.assertions, v_stored.newcomers)).added;
    END IF;

    IF v_count = 0 AND NOT p_kb.supposing THEN
        PERFORM say_unchanged(
            cardinality(p_trees), cardinality(p_trees), CASE WHEN states_rule(p_trees[1]) THEN 'the rule'
                ELSE functional_text(p_kb, p_trees[1]) END, 'is already asserted');
    END IF;
    RETURN v_count;
END
$$;

CREATE OR REPLACE FUNCTION warn_of_unused(p_kb kb, p_axioms bigint[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_unused record;
BEGIN
    FOR v_unused IN
        SELECT a.tree, r.reason
        FROM unnest(p_axioms) wanted, axiom_by_id(wanted) a, rules_of_axiom(a.id) r
        WHERE r.kind = 'unused'
    LOOP
        PERFORM warn(format('%s is stored, but not used in full: %s',
            clip(functional_text(p_kb, v_unused.tree), 500), v_unused.reason));
    END LOOP;
END
$$;

-- p_cause names what was deleted.
CREATE OR REPLACE FUNCTION publish_axioms(
    p_kb kb, p_touches touch[], p_trees jsonb[], p_subroles_before goal[], p_cause text)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_changes row_change[];
BEGIN
    p_touches := settled(p_kb, p_touches);
    v_changes := publish(p_kb, p_touches);
    IF explaining() THEN
        PERFORM announce(p_kb, v_changes, p_touches, '{}', p_cause, p_subroles_before, subrole_goals(p_kb, p_trees));
    END IF;
    PERFORM drop_unused_values(p_kb, p_touches);
END
$$;

CREATE OR REPLACE FUNCTION delete_axioms(p_kb kb, p_axioms bigint[], p_cause text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_trees jsonb[] := ARRAY(SELECT a.tree FROM unnest(p_axioms) wanted, axiom_by_id(wanted) a);
    v_literals bigint[] := ARRAY(
        SELECT r.target FROM unnest(p_axioms) wanted, rules_of_axiom(wanted) r WHERE r.kind = 'value');
    v_subroles goal[] := subrole_goals(p_kb, v_trees);
    v_touches touch[] := change_axioms(p_kb, p_axioms, '{}', '{}', '{}');
BEGIN
    PERFORM publish_axioms(reopen(p_kb), v_touches, v_trees, v_subroles, p_cause);
    PERFORM drop_unused_literals(p_kb, v_literals);
END
$$;

-- A fact of owl:Thing or the like, which a writer can state, although it is kept as an axiom.
CREATE OR REPLACE FUNCTION is_built_in_fact(p_tree jsonb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN keyword(p_tree) ~ '^(Class|ObjectProperty|DataProperty)Assertion' AND is_built_in(p_tree ->> 1);

-- Returns whether the axiom or fact was asserted.
CREATE OR REPLACE FUNCTION delete_axiom_tree(p_kb kb, p_tree jsonb) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
    v_tree jsonb := canonical(without_annotations(p_tree));
    v_text text := clip(functional_text(p_kb, v_tree), 500);
    v_axioms bigint[];
    v_fact fact;
BEGIN
    IF is_fact_tree(v_tree) THEN
        v_fact := fact_in_tree(p_kb.id, v_tree);
        IF v_fact IS NOT NULL AND (change_facts(p_kb, ARRAY[v_fact], '{}', '{}')).deleted > 0 THEN
            RETURN true;
        END IF;
    ELSE
        v_axioms := ARRAY(SELECT a.id FROM axiom_by_tree(p_kb.id, v_tree) a WHERE NOT is_derived(a.id));
        IF NOT has_any(v_axioms) THEN
            v_axioms := ARRAY(
                SELECT a.id FROM unnest(other_spellings(v_tree)) spelling, axiom_by_tree(p_kb.id, spelling) a);
        END IF;
        IF has_any(v_axioms) THEN
            PERFORM require_right(p_kb.name, 'ontology')
            WHERE is_logical(keyword(v_tree)) AND NOT is_built_in_fact(v_tree);
            PERFORM delete_axioms(p_kb, v_axioms, v_text);
            RETURN true;
        ELSIF is_logical(keyword(v_tree)) AND is_entailed(p_kb, v_tree) THEN
            PERFORM refuse_discreetly(p_kb, 'only_inferred', 'delete an axiom that only follows in %s');
            PERFORM refuse_deleting_axiom(v_text, explain_axiom(p_kb, v_tree));
        END IF;
    END IF;
    PERFORM say(format('%s %s; nothing changed', v_text, absence_words(p_kb)));
    RETURN false;
END
$$;

-- The axioms that say exactly what this inclusion says, in OWL's other words for it.
CREATE OR REPLACE FUNCTION other_spellings(p_tree jsonb) RETURNS jsonb[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_sub jsonb := p_tree -> 1;
    v_super jsonb := p_tree -> 2;
BEGIN
    RETURN CASE WHEN keyword(p_tree) = 'SubClassOf' THEN array_remove(ARRAY[
        CASE WHEN keyword(v_super) = 'ObjectComplementOf'
             THEN canonical(construct('DisjointClasses', v_sub, v_super -> 1)) END,
        CASE WHEN keyword(v_sub) = 'ObjectSomeValuesFrom' AND v_sub -> 2 = thing_tree()
             THEN construct('ObjectPropertyDomain', v_sub -> 1, v_super) END,
        CASE WHEN keyword(v_sub) = 'ObjectSomeValuesFrom' AND v_sub -> 2 = thing_tree()
             THEN construct('ObjectPropertyRange', inverse_tree(v_sub -> 1), v_super) END,
        CASE WHEN keyword(v_sub) = 'DataSomeValuesFrom' AND v_sub -> 2 = any_literal_tree()
             THEN construct('DataPropertyDomain', v_sub -> 1, v_super) END], NULL)
        WHEN keyword(p_tree) = 'DLSafeRule' THEN ARRAY[turned_off(p_tree)] END;
END
$$;
