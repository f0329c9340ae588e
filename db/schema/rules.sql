-- The rules that axioms are rewritten as. Each kind is drawn, run and explained in its file under reasoner/rules.
--
-- A concept is a class or a helper. A role is a property or a helper; its negated id is its inverse.

-- The traits, by which all other code asks for kinds:
--
--   is_local             its premises and its conclusion are concepts of one individual
--   tests_a_link         concludes a concept from a link
--   is_rare_support      gives a named individual a concept, and is not existential
--   needs_successor      says that something has a link, to an individual or to a value
--   needs_witness        and in the context of an unnamed individual, that link leads to a witness
--   links_its_subject    concludes a link from a concept
--   leads_to_named       can link an unnamed individual to a named one
--   echoes               a class can imply a link or an equality that implies the class again
--   constrains           a maximum or a key: it looks at all the links of one individual
--   is_maximum           allows one successor only
--   equates              concludes an equality
--   names_individual     a new one must be applied to its target
--   is_passed_up         its premise goes from a witness to its parent, until it reaches a named individual
--   reads_facts          makes contexts depend on facts
--   orders_roles         changes role_inclusion
--   composes_roles       changes which chains imply a role
--   fires_in_contexts    when one comes or goes, the contexts with its premise are looked at again
--   fires_on_edges       and here, the edges of its role
--   is_found_by_role     is looked up by its role
--   joins_edges          an edge can set off more than the concepts of its ends
--   concerns_others      something beyond an individual can rest on its having the premise
--   is_lifted            says what rules/cases.sql may carry from one context to another
--   is_about_classes     of the compiled rules, only those for its own witness and those below can rest on it
--   reads_class_axioms   its compiled rules can rest on any axiom about classes
--   runs_a_clause        is compiled from a clause
--   reads_a_clause_atom  its premise or role stands in the body of a user's rule
--   needs_example        an example individual can show consequences that the contexts do not
CREATE OR REPLACE FUNCTION rule_kinds() RETURNS TABLE (kind text, traits text[]) LANGUAGE sql IMMUTABLE AS $$
    SELECT kind, string_to_array(traits, ' ') FROM (VALUES
        -- premise ⊑ head
        ('subclass', 'is_local fires_in_contexts is_about_classes'),
        -- ⊓ body ⊑ head
        ('conjunction', 'is_local fires_in_contexts is_about_classes'),
        -- ∃role.premise ⊑ head
        ('existential', 'tests_a_link concerns_others is_about_classes'),
        -- premise ⊑ ∃role.filler
        ('witness', 'needs_successor needs_witness fires_in_contexts is_about_classes'),
        -- premise ⊑ ∃role.{target}; filler is the nominal of an individual target
        ('value', 'needs_successor needs_witness links_its_subject leads_to_named echoes fires_in_contexts '
                  'is_found_by_role concerns_others needs_example'),
        -- premise ⊑ ∃role.Self; filler is itself()
        ('self', 'needs_successor needs_witness links_its_subject echoes fires_in_contexts '
                 'is_found_by_role concerns_others needs_example'),
        -- ∃role.Self ⊑ head
        ('self_test', 'tests_a_link is_rare_support fires_on_edges is_found_by_role joins_edges'),
        -- premise ⊑ ∃role.data_range
        ('data_witness', 'needs_successor fires_in_contexts'),
        -- ∃role.data_range ⊑ head
        ('data_test', 'tests_a_link is_rare_support fires_on_edges is_found_by_role'),
        -- role ⊑ head_role
        ('subproperty', 'orders_roles composes_roles fires_on_edges is_found_by_role'),
        -- role ∘ second_role ⊑ head_role
        ('chain', 'fires_on_edges is_found_by_role joins_edges'),
        -- the chain body_roles ⊑ head_role as stated, for normalise/paths.sql
        ('path', 'composes_roles'),
        -- role is transitive; second_role holds its single steps, head_role its longer paths
        ('transitive', 'orders_roles is_found_by_role'),
        -- role ⊓ second_role ⊑ ⊥
        ('disjoint_roles', 'fires_on_edges is_found_by_role joins_edges'),
        -- premise ⊑ ≤1 role.filler
        ('at_most_one', 'constrains is_maximum equates fires_on_edges is_found_by_role joins_edges '
                        'concerns_others needs_example'),
        -- premise ⊑ ≤1 role.data_range
        ('at_most_one_value', 'constrains is_maximum fires_on_edges is_found_by_role joins_edges needs_example'),
        -- premise ⊑ ≥2 role.filler, or role.data_range, for normalise/compiled.sql
        ('at_least_two', ''),
        -- body_roles, of which role is one, identify a premise
        ('key', 'constrains equates fires_on_edges is_found_by_role joins_edges concerns_others needs_example'),
        -- target is a head
        ('member', 'names_individual is_rare_support'),
        -- premise ⊑ {target}
        ('nominal', 'leads_to_named echoes equates names_individual reads_facts fires_in_contexts '
                    'concerns_others needs_example is_rare_support reads_class_axioms'),
        -- target = other_target
        ('same', 'equates names_individual'),
        -- target differs from the other targets of its axiom
        ('different', 'names_individual'),
        -- head stands for ¬premise, for normalise/compiled.sql
        ('complement', 'reads_class_axioms'),
        -- if anything is a premise, then target is a head
        ('tell', 'is_passed_up concerns_others'),
        -- if anything is a premise, then everything is a head
        ('global', 'is_passed_up reads_facts fires_in_contexts needs_example'),
        -- filler is one of the cases of the union premise; with a role, premise stands for ∀role.filler
        ('case', 'is_lifted is_about_classes'),
        -- ∀role.filler ⊑ head
        ('only_test', 'is_lifted is_about_classes'),
        -- one head of a user's rule with its body, for changes/clauses.sql
        ('clause', 'is_about_classes'),
        -- premise, or role, is an atom of a clause
        ('match', 'runs_a_clause reads_a_clause_atom is_found_by_role joins_edges concerns_others is_about_classes'),
        -- the same in a `not` or an aggregate
        ('watch', 'runs_a_clause reads_a_clause_atom is_found_by_role joins_edges is_about_classes'),
        -- a clause concludes head, or head_role
        ('conclusion', 'runs_a_clause is_about_classes'),
        -- a part of the axiom is not used, for this reason
        ('unused', 'needs_example is_about_classes')
    ) declared (kind, traits)
$$;

-- A new label cannot be used in the transaction that adds it. So a migration turns these columns into text, and drops
-- the type.
DO $$ BEGIN IF to_regtype('rule_kind') IS NULL THEN

EXECUTE (SELECT format('CREATE TYPE rule_kind AS ENUM (%s)', string_agg(quote_literal(kind), ', ')) FROM rule_kinds());
IF to_regclass('rule') IS NOT NULL THEN
    ALTER TABLE rule ALTER kind TYPE rule_kind USING kind::rule_kind;
    ALTER TABLE rule_summary ALTER kinds TYPE rule_kind[] USING kinds::rule_kind[];
END IF;

END IF; END $$;

DO $$ BEGIN IF to_regclass('rule') IS NULL THEN

CREATE TYPE rule_origin AS ENUM (
    'axiom',     -- the normal form of its axiom
    'path',      -- follows from its axiom and the property chains: see normalise/paths.sql
    'compiled',  -- follows from its axiom together with others: see normalise/compiled.sql
    'property',  -- comes with a property: its id, as a concept, means ∃property
    'fact',      -- copies a fact about individuals into the contexts
    'context'    -- comes from what a context holds: see rules/tell.sql and rules/cases.sql
);

CREATE TABLE rule (
    id bigint PRIMARY KEY,
    kb_id bigint NOT NULL,
    origin rule_origin NOT NULL,
    axiom_id bigint,
    other_axioms bigint[],
    kind rule_kind NOT NULL,
    premise bigint,  -- the concept that sets it off
    body bigint[],  -- all the concepts that it needs, if those are more than the premise
    role bigint,  -- the role that it is about
    second_role bigint,
    target bigint,  -- the individual or literal that it names
    head bigint,  -- the concept that it concludes
    data_range jsonb,  -- what the values of its role are in
    filler bigint,  -- the concept that its role leads to
    head_role bigint,  -- the role that it concludes
    body_roles bigint[],  -- all the roles that it needs, if those are a list
    other_target bigint,
    reason text,
    plan jsonb  -- for a user's rule: see reasoner/clauses
);

-- Lets a change skip the stages for which its knowledge base has no rules.
CREATE TABLE rule_summary (
    kb_id bigint PRIMARY KEY,
    kinds rule_kind[] NOT NULL,
    qualified_roles bigint[] NOT NULL,  -- at least every role of an existential rule whose premise is not owl:Thing
    swept_to bigint NOT NULL DEFAULT 0,  -- see contexts/sweep.sql
    qualified_counts bigint[] NOT NULL DEFAULT '{}',  -- how many such rules each of those roles has
    witness_roles bigint[] NOT NULL DEFAULT '{}'  -- at least every property along which an axiom makes a witness
);
-- A compressed list would be unpacked each time that it is read from a `kb`.
ALTER TABLE rule_summary ALTER qualified_roles SET STORAGE EXTERNAL, ALTER qualified_counts SET STORAGE EXTERNAL;

END IF; END $$;

-- The kinds that have all these traits. The planner makes a constant of it, so it costs a cached plan nothing, and
-- matches the partial indexes below.
CREATE OR REPLACE FUNCTION kinds_that(VARIADIC p_traits text[]) RETURNS rule_kind[] LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
    v_kinds text[] := ARRAY(SELECT kind FROM ontomind_private.rule_kinds() WHERE p_traits <@ traits);
BEGIN
    IF v_kinds = '{}' THEN
        RAISE 'no kind of rule has the traits %', p_traits;
    END IF;
    RETURN v_kinds::ontomind_private.rule_kind[];
END
$$;

DO $$ BEGIN IF to_regclass('rule_by_premise') IS NULL THEN

CREATE INDEX rule_by_premise ON rule (premise, kind, role) WHERE premise IS NOT NULL;
-- Every concept of every context is looked up for these kinds, and few have such a rule: small indexes are quicker.
CREATE INDEX conjunction_by_premise ON rule (premise) WHERE kind = 'conjunction';
EXECUTE format('CREATE INDEX witness_by_premise ON rule (premise) WHERE kind = ANY (%L)', kinds_that('needs_witness'));
EXECUTE format('CREATE INDEX rule_by_role ON rule (role, kind) WHERE kind = ANY (%L)', kinds_that('is_found_by_role'));
-- The sum keeps the planner from choosing it for a lookup by premise.
CREATE INDEX existential_by_role ON rule ((role + 0)) WHERE kind = 'existential' AND role + 0 IS NOT NULL;
CREATE INDEX rule_by_head ON rule (head, kind) WHERE head IS NOT NULL;
CREATE INDEX rule_by_head_role ON rule (head_role, kind) WHERE head_role IS NOT NULL;
CREATE INDEX rule_by_filler ON rule (filler, kind) WHERE filler IS NOT NULL;
CREATE INDEX rule_by_target ON rule (target) WHERE target IS NOT NULL;
CREATE INDEX rule_by_axiom ON rule (axiom_id) WHERE axiom_id IS NOT NULL;
CREATE INDEX rule_by_origin ON rule (kb_id, origin, kind);

END IF; END $$;
