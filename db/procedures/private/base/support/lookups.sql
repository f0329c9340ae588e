-- Index lookups, to be used laterally. PostgreSQL inlines them, and OFFSET 0 keeps each one the inner side
-- of its loop, whatever the statistics say.

CREATE OR REPLACE FUNCTION entity_by_id(p_id bigint) RETURNS SETOF entity LANGUAGE sql STABLE AS $$
    SELECT * FROM entity WHERE id = p_id OFFSET 0
$$;

-- The second fence keeps the planner from preferring the index on kb_id.
CREATE OR REPLACE FUNCTION entities_by_iri(p_kb bigint, p_iri text) RETURNS SETOF entity LANGUAGE sql STABLE AS $$
    SELECT * FROM (SELECT * FROM entity WHERE iri = p_iri OFFSET 0) e WHERE kb_id = p_kb OFFSET 0
$$;

CREATE OR REPLACE FUNCTION entities_by_local_name(p_kb bigint, p_name text) RETURNS SETOF entity
LANGUAGE sql STABLE AS $$
    SELECT * FROM (SELECT * FROM entity WHERE local_name = p_name OFFSET 0) e WHERE kb_id = p_kb OFFSET 0
$$;

CREATE OR REPLACE FUNCTION individual_by_id(p_id bigint) RETURNS SETOF individual LANGUAGE sql STABLE AS $$
    SELECT * FROM individual WHERE id = p_id OFFSET 0
$$;

CREATE OR REPLACE FUNCTION individual_by_iri(p_kb bigint, p_iri text) RETURNS SETOF individual LANGUAGE sql STABLE AS $$
    SELECT * FROM (SELECT * FROM individual WHERE iri = p_iri OFFSET 0) i WHERE kb_id = p_kb OFFSET 0
$$;

CREATE OR REPLACE FUNCTION literal_by_id(p_id bigint) RETURNS SETOF literal LANGUAGE sql STABLE AS $$
    SELECT * FROM literal WHERE id = p_id LIMIT 1
$$;

CREATE OR REPLACE FUNCTION literals_by_value(p_kb bigint, p_digest uuid) RETURNS SETOF literal LANGUAGE sql STABLE AS $$
    SELECT DISTINCT ON (id) * FROM literal WHERE value_digest = p_digest AND kb_id = p_kb OFFSET 0
$$;

CREATE OR REPLACE FUNCTION axiom_by_id(p_id bigint) RETURNS SETOF axiom LANGUAGE sql STABLE AS $$
    SELECT * FROM axiom WHERE id = p_id OFFSET 0
$$;

CREATE OR REPLACE FUNCTION axiom_by_tree(p_kb bigint, p_tree jsonb) RETURNS SETOF axiom LANGUAGE sql STABLE AS $$
    SELECT * FROM (SELECT * FROM axiom WHERE tree = p_tree OFFSET 0) a WHERE kb_id = p_kb OFFSET 0
$$;

CREATE OR REPLACE FUNCTION assertions_of(p_predicate bigint, p_subject bigint, p_object bigint)
RETURNS SETOF assertion LANGUAGE sql STABLE AS $$
    SELECT * FROM assertion WHERE predicate = p_predicate AND subject = p_subject AND object = p_object OFFSET 0
$$;

CREATE OR REPLACE FUNCTION assertions_about(p_predicate bigint, p_subject bigint)
RETURNS SETOF assertion LANGUAGE sql STABLE AS $$
    SELECT * FROM assertion WHERE predicate = p_predicate AND subject = p_subject OFFSET 0
$$;

CREATE OR REPLACE FUNCTION mapping_by_id(p_id bigint) RETURNS SETOF mapping LANGUAGE sql STABLE AS $$
    SELECT * FROM mapping WHERE id = p_id OFFSET 0
$$;

CREATE OR REPLACE FUNCTION counts_of(p_subject bigint, p_object bigint) RETURNS SETOF mapped_fact
LANGUAGE sql STABLE AS $$
    SELECT * FROM mapped_fact WHERE subject = p_subject AND object = p_object OFFSET 0
$$;

CREATE OR REPLACE FUNCTION counts_by_digest(p_mapping bigint, p_digest uuid) RETURNS SETOF mapped_fact
LANGUAGE sql STABLE AS $$
    SELECT * FROM mapped_fact WHERE mapping_id = p_mapping AND digest = p_digest OFFSET 0
$$;

-- The counts that have the individual as their subject or object; one may come twice.
CREATE OR REPLACE FUNCTION counts_about(p_kb kb, p_id bigint) RETURNS SETOF mapped_fact LANGUAGE sql STABLE AS $$
    (SELECT * FROM mapped_fact WHERE subject = p_id OFFSET 0)
    UNION ALL
    SELECT f.*
    FROM (SELECT DISTINCT predicate FROM mapping WHERE kb_id = (p_kb).id) m, canonical_of(p_id) c,
         edges_from(-m.predicate, c.id) e, names_of(e.y) s, counts_of(s.id, p_id) f
    WHERE e.asserted
$$;

CREATE OR REPLACE FUNCTION mappings_behind(p_fact fact) RETURNS SETOF mapping LANGUAGE sql STABLE AS $$
    SELECT m.*
    FROM assertions_of((p_fact).predicate, (p_fact).subject, (p_fact).object) a, mapping_by_id(-a.source_id) m
    WHERE is_mapped(a.source_id)
$$;

CREATE OR REPLACE FUNCTION rule_by_id(p_id bigint) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT * FROM rule WHERE id = p_id OFFSET 0
$$;

CREATE OR REPLACE FUNCTION rules_of_kind(p_kb bigint, p_kind rule_kind) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT * FROM rule WHERE kb_id = p_kb AND origin = 'axiom' AND kind = p_kind OFFSET 0
$$;

CREATE OR REPLACE FUNCTION stated_or_compiled(p_kb bigint, p_kind rule_kind) RETURNS SETOF rule
LANGUAGE sql STABLE AS $$
    SELECT * FROM rule WHERE kb_id = p_kb AND origin IN ('axiom', 'compiled') AND kind = p_kind OFFSET 0
$$;

CREATE OR REPLACE FUNCTION rules_that(p_kb bigint, p_trait text) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT r.* FROM unnest(kinds_that(p_trait)) a_kind, rules_of_kind(p_kb, a_kind) r
$$;

CREATE OR REPLACE FUNCTION rules_of_axiom(p_axiom bigint) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT * FROM rule WHERE axiom_id = p_axiom OFFSET 0
$$;

CREATE OR REPLACE FUNCTION rules_from(p_concepts bigint[], p_kind rule_kind) RETURNS SETOF rule
LANGUAGE sql STABLE AS $$
    SELECT * FROM rule WHERE premise = ANY (p_concepts) AND kind = p_kind OFFSET 0
$$;

CREATE OR REPLACE FUNCTION all_rules_from(p_concepts bigint[]) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT * FROM rule WHERE premise = ANY (p_concepts) OFFSET 0
$$;

CREATE OR REPLACE FUNCTION rules_into(p_head bigint, p_kind rule_kind) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT * FROM rule WHERE head = p_head AND kind = p_kind OFFSET 0
$$;

-- The rules that can conclude this concept of any individual, named or not.
CREATE OR REPLACE FUNCTION rules_deriving(p_head bigint) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT * FROM rule
    WHERE head = p_head AND kind = ANY (kinds_that('is_local') || kinds_that('tests_a_link')) OFFSET 0
$$;

CREATE OR REPLACE FUNCTION rules_into_role(p_role bigint, p_kind rule_kind) RETURNS SETOF rule
LANGUAGE sql STABLE AS $$
    SELECT * FROM rule WHERE head_role = p_role AND kind = p_kind OFFSET 0
$$;

CREATE OR REPLACE FUNCTION rules_with_filler(p_concepts bigint[], p_kind rule_kind) RETURNS SETOF rule
LANGUAGE sql STABLE AS $$
    SELECT * FROM rule WHERE filler = ANY (p_concepts) AND kind = p_kind OFFSET 0
$$;

CREATE OR REPLACE FUNCTION rules_about(p_target bigint, p_kind rule_kind) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT * FROM (SELECT * FROM rule WHERE target = p_target OFFSET 0) r WHERE kind = p_kind OFFSET 0
$$;

CREATE OR REPLACE FUNCTION rules_on(p_role bigint, p_kind rule_kind) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT * FROM rule WHERE role = p_role AND kind = p_kind OFFSET 0
$$;

CREATE OR REPLACE FUNCTION super_roles(p_role bigint) RETURNS TABLE (role bigint) LANGUAGE sql STABLE AS $$
    SELECT super FROM role_inclusion WHERE sub = p_role OFFSET 0
$$;

CREATE OR REPLACE FUNCTION sub_roles(p_role bigint) RETURNS TABLE (role bigint) LANGUAGE sql STABLE AS $$
    SELECT sub FROM role_inclusion WHERE super = p_role OFFSET 0
$$;

-- The rules of one kind that a link of this role sets off.
CREATE OR REPLACE FUNCTION rules_above(p_role bigint, p_kind rule_kind) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT r.* FROM super_roles(p_role) s, rules_on(s.role, p_kind) r
$$;

CREATE OR REPLACE FUNCTION maximums_above(p_role bigint) RETURNS SETOF rule LANGUAGE sql STABLE AS $$
    SELECT r.*
    FROM super_roles(p_role) s,
         LATERAL (SELECT * FROM rule WHERE role = s.role AND kind = ANY (kinds_that('is_maximum')) OFFSET 0) r
$$;

CREATE OR REPLACE FUNCTION constraints_above(p_role bigint) RETURNS TABLE (id bigint) LANGUAGE sql STABLE AS $$
    SELECT r.id
    FROM super_roles(p_role) s,
         LATERAL (SELECT id FROM rule WHERE role = s.role AND kind = ANY (kinds_that('constrains')) OFFSET 0) r
$$;

CREATE OR REPLACE FUNCTION context_by_id(p_id bigint) RETURNS SETOF context LANGUAGE sql STABLE AS $$
    SELECT * FROM context WHERE id = p_id OFFSET 0
$$;

CREATE OR REPLACE FUNCTION context_by_seed(p_seed bigint[]) RETURNS SETOF context LANGUAGE sql STABLE AS $$
    SELECT * FROM context WHERE seed = p_seed LIMIT 1
$$;

CREATE OR REPLACE FUNCTION context_by_root(p_concept bigint) RETURNS SETOF context LANGUAGE sql STABLE AS $$
    SELECT * FROM context WHERE root = p_concept LIMIT 1
$$;

CREATE OR REPLACE FUNCTION contexts_with(p_concepts bigint[]) RETURNS SETOF context LANGUAGE sql STABLE AS $$
    SELECT * FROM context WHERE concepts @> p_concepts OFFSET 0
$$;

CREATE OR REPLACE FUNCTION links_from(p_context bigint) RETURNS SETOF context_link LANGUAGE sql STABLE AS $$
    SELECT * FROM context_link WHERE context_id = p_context OFFSET 0
$$;

CREATE OR REPLACE FUNCTION links_to(p_witness bigint) RETURNS SETOF context_link LANGUAGE sql STABLE AS $$
    SELECT * FROM context_link WHERE witness_id = p_witness OFFSET 0
$$;

CREATE OR REPLACE FUNCTION node_by_id(p_id bigint) RETURNS SETOF node LANGUAGE sql STABLE AS $$
    SELECT * FROM node WHERE id = p_id OFFSET 0
$$;

CREATE OR REPLACE FUNCTION nodes_in(p_context bigint) RETURNS SETOF node LANGUAGE sql STABLE AS $$
    SELECT * FROM node WHERE context_id = p_context OFFSET 0
$$;

-- No rows for a node without equals.
CREATE OR REPLACE FUNCTION group_members(p_canonical bigint) RETURNS SETOF node LANGUAGE sql STABLE AS $$
    SELECT * FROM node WHERE canonical_id = p_canonical OFFSET 0
$$;

-- The canonical node or literal itself, and its aliases.
CREATE OR REPLACE FUNCTION names_of(p_canonical bigint) RETURNS TABLE (id bigint) LANGUAGE sql STABLE AS $$
    SELECT p_canonical UNION ALL SELECT m.id FROM group_members(p_canonical) m WHERE m.id <> p_canonical
$$;

CREATE OR REPLACE FUNCTION canonical_of(p_id bigint) RETURNS TABLE (id bigint) LANGUAGE sql STABLE AS $$
    SELECT coalesce((SELECT n.canonical_id FROM node n WHERE n.id = p_id), p_id) OFFSET 0
$$;

-- A node, or a literal and the others with its value.
CREATE OR REPLACE FUNCTION equal_terms(p_id bigint) RETURNS TABLE (id bigint) LANGUAGE sql STABLE AS $$
    SELECT p_id
    UNION ALL
    SELECT other.id FROM literal_by_id(p_id) l, literals_by_value(l.kb_id, l.value_digest) other WHERE other.id <> p_id
$$;

CREATE OR REPLACE FUNCTION context_of(p_canonical bigint) RETURNS SETOF context LANGUAGE sql STABLE AS $$
    SELECT c.* FROM node_by_id(p_canonical) n, context_by_id(n.context_id) c
$$;

CREATE OR REPLACE FUNCTION edges_from(p_role bigint, p_x bigint) RETURNS SETOF edge LANGUAGE sql STABLE AS $$
    SELECT * FROM edge WHERE role = p_role AND x = p_x OFFSET 0
$$;

CREATE OR REPLACE FUNCTION edges_between(p_role bigint, p_x bigint, p_y bigint) RETURNS SETOF edge
LANGUAGE sql STABLE AS $$
    SELECT * FROM edge WHERE role = p_role AND x = p_x AND y = p_y OFFSET 0
$$;

CREATE OR REPLACE FUNCTION edges_with(p_role bigint) RETURNS SETOF edge LANGUAGE sql STABLE AS $$
    SELECT * FROM edge WHERE role = p_role OFFSET 0
$$;

-- The edges that make role(x, _) true.
CREATE OR REPLACE FUNCTION successors(p_role bigint, p_x bigint) RETURNS SETOF edge LANGUAGE sql STABLE AS $$
    SELECT e.* FROM sub_roles(p_role) s, edges_from(s.role, p_x) e
$$;

-- The edges that make role(x, y) true.
CREATE OR REPLACE FUNCTION connections(p_role bigint, p_x bigint, p_y bigint) RETURNS SETOF edge
LANGUAGE sql STABLE AS $$
    SELECT e.* FROM sub_roles(p_role) s, edges_between(s.role, p_x, p_y) e
$$;

CREATE OR REPLACE FUNCTION roles_of(p_kb bigint) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(SELECT sub FROM role_inclusion WHERE kb_id = p_kb AND sub = super);
END
$$;
