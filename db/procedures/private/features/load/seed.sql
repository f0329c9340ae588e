-- The first round of a large load, on whole sets. All its edges are stored at once, and each new node is written once,
-- with the classes that its own facts give it. That is all there is to most facts; the rest go on to the batches.

-- Under the other rules, a node's classes can do more than travel along its edges.
CREATE OR REPLACE FUNCTION may_seed(p_kb kb) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN has_any((p_kb).unfilled)
   AND NOT (has_equality(p_kb) OR has_echoes(p_kb) OR contexts_read_facts(p_kb) OR has_clauses(p_kb));

-- The properties whose links do more than give a domain and a range, or have rows to publish.
CREATE OR REPLACE FUNCTION busy_properties(p_kb kb) RETURNS bigint[] LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN ARRAY(
        SELECT DISTINCT abs(own) FROM unnest(roles_of(p_kb.id)) own, super_roles(own) s
        WHERE s.role = ANY (p_kb.qualified_roles)
           OR (is_named(p_kb.id, s.role) AND s.role <> ALL (p_kb.unfilled))
           OR EXISTS (SELECT FROM rule
                      WHERE role = s.role AND kind = ANY (kinds_that('fires_on_edges')) AND kind <> 'subproperty'
                      OFFSET 0));
END
$$;

-- In the order of the index, which then has full pages.
CREATE OR REPLACE FUNCTION store_new_edges() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO edge SELECT -predicate, object, subject, true FROM pg_temp.load_new WHERE object <> 0 ORDER BY 1, 2, 3;
    INSERT INTO edge SELECT predicate, subject, object, true FROM pg_temp.load_new WHERE object <> 0;
END
$$;

-- Returns the individuals that it leaves to the batches: those that have a node, or need rows in a table at once.
CREATE OR REPLACE FUNCTION seed_nodes(p_kb kb) RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    v_links bigint[] := ARRAY(SELECT id FROM entity WHERE kb_id = p_kb.id AND kind = 'object_property');
    v_left bigint[] := '{}'::bigint[];
    v_alike record;
    v_stated bigint[];
    v_given bigint[];
    v_context context;
BEGIN
    FOR v_alike IN
        SELECT array_agg(id) AS nodes, predicates, EXISTS (SELECT FROM node_by_id(id)) AS is_stored
        FROM (SELECT id, array_agg(predicate) AS predicates
              FROM (SELECT subject, predicate FROM pg_temp.load_new
                    UNION
                    SELECT object, -predicate FROM pg_temp.load_new WHERE predicate IN (SELECT unnest(v_links))
                    ORDER BY 1, 2) used (id, predicate)
              GROUP BY id) described
        GROUP BY 2, 3
    LOOP
        IF NOT v_alike.is_stored THEN
            v_stated := ARRAY(SELECT id FROM unnest(v_alike.predicates) own, entity_by_id(own) WHERE kind = 'class');
            v_given := ARRAY(
                SELECT head FROM unnest(v_alike.predicates) own, fired_existentials(p_kb, own, ARRAY[p_kb.id]));
            v_context := context_for(p_kb, set_of(p_kb.id || v_stated || v_given));
        END IF;
        IF v_alike.is_stored OR nothing() = ANY (v_context.concepts)
           OR NOT named_among(p_kb.id, v_context.concepts) <@ p_kb.unfilled THEN
            v_left := v_left || v_alike.nodes;
            CONTINUE;
        END IF;
        INSERT INTO node (id, context_id, stated, given, shown_stated, shown_inferred)
        SELECT unnest(v_alike.nodes), v_context.id, stated, given, stated,
               (SELECT inferred_classes(p_kb, v_context, v_stated, v_given))
        FROM set_of(v_stated) stated, set_of(v_given) given;
    END LOOP;
    RETURN v_left;
END
$$;
