-- Keeps derived axioms true. A DL reasoner gives no proofs, so each may rest on anything that the reasoner was given.

CREATE OR REPLACE FUNCTION bears_on_hierarchy(p_kind text, p_facts_do boolean) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN is_logical(p_kind) AND grammar() ? p_kind AND NOT is_rule(p_kind)
   AND (p_facts_do OR p_kind !~ 'Assertion$|Individuals?$|^HasKey$');

-- Returns the derived axioms, which the caller must delete.
CREATE OR REPLACE FUNCTION expire_derived(p_kb kb, p_cause text) RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    v_axioms bigint[] := ARRAY(SELECT id FROM derived_axioms(p_kb.id));
BEGIN
    UPDATE knowledge_base SET derived_ids = '{}', derived_from = NULL, classified_digest = NULL WHERE id = p_kb.id;
    IF has_any(v_axioms) AND NOT is_discreet(p_kb) THEN
        PERFORM say(format('withdrew %s, which may rest on %s; run `ontomind classify` again',
                           counted(cardinality(v_axioms), 'derived axiom'), p_cause));
    END IF;
    RETURN v_axioms;
END
$$;

-- The axioms that must go if these do.
CREATE OR REPLACE FUNCTION with_derived(p_kb kb, p_dropped bigint[]) RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    v_cause jsonb := (
        SELECT a.tree FROM unnest(p_dropped) dropped, axiom_by_id(dropped) a
        WHERE bears_on_hierarchy(a.kind, p_kb.derived_from = 'facts') LIMIT 1);
BEGIN
    IF v_cause IS NULL OR p_kb.supposing THEN
        RETURN p_dropped;
    END IF;
    RETURN set_of(p_dropped || expire_derived(p_kb,
        CASE cardinality(p_dropped) WHEN 1 THEN clip(functional_text(p_kb, v_cause), 500)
                                    ELSE 'the deleted axioms' END));
END
$$;

-- For when they may rest on facts, and some have gone. The tables are left for the caller to publish.
CREATE OR REPLACE FUNCTION withdraw_derived(p_kb kb, p_cause text) RETURNS touch[] LANGUAGE plpgsql AS $$
BEGIN
    p_kb.is_whole := widen_hold(p_kb, p_if_free => false);
    p_kb.derived_from := NULL;
    RETURN change_axioms(reopen(p_kb), expire_derived(p_kb, p_cause), '{}', '{}', '{}');
END
$$;

-- Call it before the trees are stored. Returns how many of them are derived so far.
CREATE OR REPLACE FUNCTION announce_adoption(p_kb kb, p_trees jsonb[]) RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
    v_adopted jsonb[] := ARRAY(
        SELECT a.tree FROM unnest(p_trees) given, axiom_by_tree(p_kb.id, without_annotations(given)) a
        WHERE is_derived(a.id) AND NOT p_kb.supposing);
BEGIN
    PERFORM say(format('%s was %s, and is now asserted', clip(functional_text(p_kb, tree), 500), derived_mark()))
    FROM unnest(v_adopted[:max_notices()]) tree;
    RETURN cardinality(v_adopted);
END
$$;
