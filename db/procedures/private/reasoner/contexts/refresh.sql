-- Keeps the rules, the role hierarchy and the contexts in step.

-- The roles whose edges a change of these rules must look at again.
CREATE OR REPLACE FUNCTION roles_touched(p_kb kb, p_rules rule[]) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT DISTINCT s.role * direction
        FROM (SELECT DISTINCT role FROM unnest(p_rules)
              WHERE kind IN ('subproperty', 'chain', 'self_test', 'data_test', 'disjoint_roles',
                             'at_most_one', 'at_most_one_value', 'key')
                 OR (kind = 'existential' AND premise = p_kb.id)) r,
             sub_roles(r.role) s, unnest(ARRAY[1, -1]) direction);
END
$$;

-- The contexts in which one of these rules fires, or may.
CREATE OR REPLACE FUNCTION contexts_touched(p_kb kb, p_rules rule[]) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
DECLARE
    c_most_lookups CONSTANT integer := 500;
    v_roles bigint[] := roles_touched(p_kb, p_rules);
    v_bodies concept_set[];
BEGIN
    v_bodies := ARRAY(
        SELECT ROW(rule_body(r))::concept_set
        FROM unnest(p_rules) r
        WHERE r.kind IN ('subclass', 'conjunction', 'witness', 'value', 'self', 'data_witness', 'nominal', 'global')
           OR (r.kind = 'existential' AND r.premise <> p_kb.id)
        UNION
        SELECT ROW(ARRAY[r.premise])::concept_set
        FROM unnest('{axiom,compiled,property}'::rule_origin[]) an_origin,
             unnest('{witness,value,self,data_witness}'::rule_kind[]) a_kind,
             LATERAL (SELECT * FROM rule WHERE kb_id = p_kb.id AND origin = an_origin AND kind = a_kind OFFSET 0) r
        WHERE has_any(v_roles) AND r.role = ANY (v_roles));
    IF cardinality(v_bodies) > c_most_lookups THEN
        v_bodies := ARRAY[ROW(ARRAY[p_kb.id])::concept_set];
    END IF;
    RETURN ARRAY(SELECT DISTINCT c.id FROM unnest(v_bodies) b, contexts_with(b.concepts) c);
END
$$;

-- These contexts, and all that have one of them as a witness, however far down.
-- A recursive query sizes its hash table by a wild estimate, up to work_mem; it grows as needed from a small one.
CREATE OR REPLACE FUNCTION with_dependent_contexts(p_contexts bigint[]) RETURNS bigint[] LANGUAGE plpgsql STABLE
SET work_mem = '256kB' AS $$
BEGIN
    RETURN ARRAY(
        WITH RECURSIVE dependent (id) AS (
            SELECT unnest(p_contexts) UNION SELECT l.context_id FROM dependent d, links_to(d.id) l
        )
        SELECT id FROM dependent);
END
$$;

CREATE OR REPLACE FUNCTION refresh_roles(p_kb kb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    WITH RECURSIVE stated (sub, super) AS (
        SELECT role, role FROM rules_of_kind(p_kb.id, 'subproperty')
        UNION
        SELECT s.sub, r.head FROM stated s, rules_on(s.super, 'subproperty') r
    ), step (sub, super) AS (
        -- The single steps of a transitive role are its links, but for those that transitivity made.
        SELECT s.sub, t.second_role * direction
        FROM (SELECT * FROM stated UNION SELECT role * direction, role * direction
              FROM rules_of_kind(p_kb.id, 'transitive'), unnest(ARRAY[1, -1]) direction) s,
             rules_on(abs(s.super), 'transitive') t,
             LATERAL (SELECT CASE WHEN s.super > 0 THEN 1 ELSE -1 END) d (direction)
        WHERE NOT EXISTS (SELECT FROM rules_into(abs(s.sub), 'transitive'))
    ), wanted AS (
        SELECT * FROM stated WHERE sub <> super UNION SELECT * FROM step
    ), present AS (
        SELECT sub, super FROM role_inclusion WHERE kb_id = p_kb.id AND sub <> super
    ), removed AS (
        DELETE FROM role_inclusion WHERE ctid = ANY (ARRAY(
            SELECT (SELECT i.ctid FROM role_inclusion i WHERE i.sub = stale.sub AND i.super = stale.super)
            FROM (SELECT * FROM present EXCEPT SELECT * FROM wanted) stale))
    )
    INSERT INTO role_inclusion (kb_id, sub, super)
    SELECT p_kb.id, * FROM (SELECT * FROM wanted EXCEPT SELECT * FROM present) fresh;
END
$$;

-- Writes a change of rules, and returns the knowledge base as it then is.
CREATE OR REPLACE FUNCTION store_rules(p_kb kb, p_removed rule[], p_added rule[]) RETURNS kb LANGUAGE plpgsql AS $$
DECLARE
    c_many CONSTANT integer := 2000;
    v_summary rule_summary;
BEGIN
    DELETE FROM rule WHERE id = ANY (ARRAY(SELECT id FROM unnest(p_removed)));
    INSERT INTO rule SELECT * FROM unnest(p_added);
    IF cardinality(p_added) > c_many THEN
        PERFORM analyse_quietly('rule');
    END IF;
    IF EXISTS (SELECT FROM unnest(p_removed || p_added) WHERE kind IN ('subproperty', 'transitive')) THEN
        PERFORM refresh_roles(p_kb);
    END IF;

    v_summary.kinds := ARRAY(
        SELECT a_kind FROM unnest(enum_range(NULL::rule_kind)) a_kind
        WHERE EXISTS (SELECT FROM unnest('{axiom,path,compiled,property}'::rule_origin[]) an_origin,
                      LATERAL (SELECT FROM rule
                               WHERE kb_id = p_kb.id AND origin = an_origin AND kind = a_kind LIMIT 1) r));
    v_summary.qualified_roles := set_of(p_kb.qualified_roles
        || ARRAY(SELECT role FROM unnest(p_added) WHERE kind = 'existential' AND premise <> p_kb.id));
    UPDATE rule_summary SET kinds = v_summary.kinds, qualified_roles = v_summary.qualified_roles
    WHERE kb_id = p_kb.id AND (kinds, qualified_roles) <> (v_summary.kinds, v_summary.qualified_roles);
    RETURN reopen(p_kb);
END
$$;

-- Applies new rules to the contexts in which they fire.
CREATE OR REPLACE FUNCTION extend_contexts(p_kb kb, p_contexts bigint[]) RETURNS touch[] LANGUAGE plpgsql AS $$
DECLARE
    v_changed shift[];
    v_touches touch[];
BEGIN
    SELECT array_agg(ROW(ARRAY[id], gained)::shift), array_agg(ROW('context', NULL, id, NULL, before)::touch)
    INTO v_changed, v_touches
    FROM grow_contexts(ARRAY(
        SELECT ROW(ARRAY[c.id], c.concepts)::shift
        FROM unnest(p_contexts) wanted, context_by_id(wanted) c), true);
    RETURN v_touches || ARRAY(SELECT t FROM saturate_contexts(p_kb, v_changed) t);
END
$$;

-- Works the contexts out again from their seeds. Those that nothing needs any more are dropped.
-- p_contexts must include all that depend on them.
CREATE OR REPLACE FUNCTION reset_contexts(p_kb kb, p_contexts bigint[]) RETURNS touch[] LANGUAGE plpgsql AS $$
DECLARE
    v_changed shift[];
    v_touches touch[];
BEGIN
    DELETE FROM context_link WHERE context_id = ANY (p_contexts);
    DELETE FROM context
    WHERE id = ANY (p_contexts) AND (root IS NULL OR is_helper(root)) AND NOT EXISTS (SELECT FROM nodes_in(context.id));

    v_touches := ARRAY(SELECT ROW('context', NULL, id, NULL, concepts)::touch FROM context WHERE id = ANY (p_contexts));
    WITH reset AS (
        UPDATE context SET concepts = close_locally('{}', seed) WHERE id = ANY (p_contexts) RETURNING id, concepts
    )
    SELECT array_agg(ROW(ARRAY[id], concepts)::shift) INTO v_changed FROM reset;
    PERFORM count(*) FROM saturate_contexts(p_kb, v_changed);
    RETURN v_touches;
END
$$;
