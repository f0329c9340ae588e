-- The values that the reasoner's stages hand to each other.

DO $$ BEGIN IF to_regtype('fact') IS NULL THEN

-- A knowledge base, opened for one call. While `supposing`, the changes will be rolled back. While `loading`, a
-- clash does not stop the reasoning, so that the load can list them all. While `discreet`, nothing is explained,
-- as for a writer who may not read; if that is NULL, is_discreet finds out.
-- The tables of the `unfilled` are left alone, for load/fill.sql.
-- The individuals from `first_supposed` upwards exist only for a question.
-- If it `is_whole`, there is no other writer, and nothing else needs a lock.
CREATE TYPE kb AS (
    id bigint, name text, base_iri text, unique_names boolean, kinds rule_kind[], qualified_roles bigint[],
    supposing boolean, loading boolean, discreet boolean, written_directly boolean, is_whole boolean,
    unfilled bigint[], derived_from text, qualified_counts bigint[], first_supposed bigint);

-- Each includes those before it.
CREATE TYPE kb_right AS ENUM ('read', 'write', 'ontology');

-- As in assertion: object is 0 in a class fact.
CREATE TYPE fact AS (predicate bigint, subject bigint, object bigint);

-- What a statement has written to the fact tables.
CREATE TYPE direct_change AS (deleted fact[], added assertion[]);

-- A fact of a new row, before its names have ids. last_iri is the place of the last of those among the row's.
CREATE TYPE draft_fact AS (
    mapping_id bigint, predicate bigint, kind entity_kind, digest uuid, subject_text text, last_iri integer,
    value literal);

-- An axiom as a source stated it, the same without annotations, and the names in it. The first is NULL for an axiom
-- that is known to be plain and canonical.
CREATE TYPE statement AS (
    source_id bigint, stated jsonb, plain jsonb, kinds entity_kind[], iris text[], declares boolean[]);

-- A concept for a node's seed. A NULL concept only asks for the node's context to be looked up anew.
CREATE TYPE typing AS (node bigint, concept bigint, stated boolean);

-- Each of these nodes has gained, or may be losing, all of these concepts.
CREATE TYPE shift AS (nodes bigint[], concepts bigint[]);

-- One way in which a concept comes to a node: a rule, the node or literal at the other end, and the edge to it.
-- A `firm` one rests on assertions alone, so for a node without equals it cannot be part of a cycle.
CREATE TYPE support AS (rule_id bigint, other bigint, role bigint, asserted boolean, firm boolean);

CREATE TYPE concept_set AS (concepts bigint[]);

-- Nodes that are alike in all that decides their context.
CREATE TYPE node_group AS (
    nodes bigint[], stated bigint[], given bigint[], seed bigint[], context_id bigint, is_stored boolean);

CREATE TYPE touch_kind AS ENUM (
    'node',      -- x may have other classes now
    'fact',      -- the property fact p(x, y) may have other flags now
    'echo',      -- x keeps its classes, but their reasons have changed
    'context',   -- the context x has changed, and held `concepts` before
    'doubted',   -- x lost one reason for each of `concepts`
    'ungiven',   -- p left the given concepts of x
    'unasserted', -- the asserted edge (p, x, y) was taken out
    'underived', -- the derived edge (p, x, y) was taken out
    'suspected', -- x has a clash, which may yet go: see facts/levels.sql
    'merged',    -- a rule found that x = y
    'parted',    -- a reason for x = y was taken out
    'dissolved'  -- the group of x lost a reason for its equalities
);
CREATE TYPE touch AS (kind touch_kind, p bigint, x bigint, y bigint, concepts bigint[]);

-- The row that a table should hold; neither flag means none.
CREATE TYPE fact_row AS (predicate bigint, subject bigint, object bigint, asserted boolean, inferred boolean);

CREATE TYPE class_state AS (node bigint, stated bigint[], inferred bigint[]);

CREATE TYPE row_change_kind AS ENUM ('inserted', 'updated', 'deleted');
CREATE TYPE row_change AS (
    kind row_change_kind, predicate bigint, subject bigint, object bigint, asserted boolean, inferred boolean);

-- For the plan in changes/few_facts.sql: a link that comes or goes, seen from x, with the concepts that it gives x.
-- `maximums` are the roles of the maximums that count it. It `is_read` by a clause.
CREATE TYPE link_end AS (
    role bigint, x bigint, y bigint, asserted boolean, comes boolean, heads bigint[], maximums bigint[],
        is_read boolean);

-- What that plan will write. It `is_recipe` if it holds for any change of the same shape. If it
-- `sets_off` clauses, they see the links, and the `gains` of the nodes, which were as `before`.
CREATE TYPE small_change AS (
    nodes node[], steps row_change[], doubted touch[], is_recipe boolean, sets_off boolean, gains shift[],
        before node[]);

-- The FROM and WHERE of some conditions of a rule: see clauses/sql.sql.
CREATE TYPE compiled_step AS (sources text[], filters text[], scope jsonb);

-- See clauses/dependencies.sql.
CREATE TYPE dependency AS (id bigint, unnamed boolean, path bigint[]);

-- A step of the automaton of a role, with the axioms that it rests on.
CREATE TYPE transition AS (source text, role bigint, destination text, axioms bigint[]);

CREATE TYPE goal_kind AS ENUM (
    'type',    -- the subject is a p
    'link',    -- p(x, y)
    'reach',   -- the last step of the trail is a p link
    'subrole', -- x ⊑ p
    'same',    -- x = y
    'shared',  -- x and y have a value of p in common
    'condition' -- a part of a user's rule that is no atom: see explain/clauses.sql
);

-- A statement to prove. Its subject is x (0 for any instance of a context), followed along the trail to
-- unnamed individuals. The trail is a context, then (role, filler, context) for each step.
CREATE TYPE goal AS (kind goal_kind, p bigint, x bigint, y bigint, trail bigint[], words text);

-- One way to conclude a goal.
CREATE TYPE inference AS (name text, rule_id bigint, premises goal[]);

-- What a proof may not use, and how hard to look for one.
CREATE TYPE search AS (without_fact fact, without_axiom bigint, breadth integer);

-- Something to tell in a notice; the lowest ranks come first.
CREATE TYPE news AS (rank integer, verb text, goal goal);

CREATE TYPE proof_node AS (goal goal, name text, rule_id bigint, premises integer[], proved boolean);

END IF; END $$;

-- Apart from the rest, which a change of format drops and creates anew.
DO $$ BEGIN IF to_regtype('ontomind.proof_step') IS NULL THEN

CREATE TYPE ontomind.proof_step AS (step integer, depth integer, conclusion text, rule text, axiom text, reason text);

END IF; END $$;

-- Users' views depend on it, through facts_of, so it outlives a change of format.
DO $$ BEGIN IF to_regtype('stored_fact') IS NULL THEN

CREATE TYPE stored_fact AS (subject bigint, object bigint, value_key uuid);

END IF; END $$;

-- Likewise, through moved_facts.
DO $$ BEGIN IF to_regtype('moved_fact') IS NULL THEN

CREATE TYPE moved_fact AS (
    subject bigint, object bigint, value_key uuid, lexical text, datatype text, lang text, as_number numeric);

END IF; END $$;
