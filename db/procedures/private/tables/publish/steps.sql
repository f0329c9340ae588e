-- Writes a few changes that are known already. A plain VALUES takes half the time of a SELECT to plan.

CREATE OR REPLACE FUNCTION term_sql(p_id bigint, p_terms bigint[]) RETURNS text LANGUAGE sql IMMUTABLE
RETURN coalesce('%' || array_position(p_terms, p_id)::text || '$s', p_id::text);

-- The statement takes these literals as $1. With p_terms, the steps must be insertions, and it is a template for
-- format(), whose arguments are such terms and then a fact_id for each step. Without, it first finds tables for the
-- names that get their first rows.
CREATE OR REPLACE FUNCTION steps_sql(
    p_kb kb, p_steps row_change[], p_terms bigint[], OUT statement text, OUT literals bigint[])
LANGUAGE plpgsql AS $$
DECLARE
    v_may_find_tables boolean := p_terms IS NULL;
    v_step row_change;
    v_entity entity;
    v_clause text;
    v_deletions text;
    v_clauses text[] := '{}'::text[];
BEGIN
    FOREACH v_step IN ARRAY p_steps LOOP
        SELECT * INTO v_entity FROM entity WHERE id = v_step.predicate;
        IF v_entity.table_name IS NULL AND v_step.kind = 'inserted' AND v_may_find_tables THEN
            v_may_find_tables := false;
            PERFORM find_tables_for_first_rows(p_kb,
                ARRAY(SELECT predicate FROM unnest(p_steps) WHERE kind = 'inserted'));
            SELECT * INTO v_entity FROM entity WHERE id = v_step.predicate;
        END IF;
        IF v_step.kind <> 'inserted' THEN
            v_clause := write_clause(p_kb, v_entity, v_step.kind, v_step.asserted, v_step.inferred,
                                     ARRAY[v_step.subject], ARRAY[v_step.object]);
        ELSE
            IF v_entity.kind = 'data_property' THEN
                literals := literals || v_step.object;
            END IF;
            v_clause := insert_head(p_kb, v_entity);
            IF p_terms IS NULL THEN
                v_clause := v_clause || ' VALUES (' || nextval('fact_id');
            ELSE
                v_clause := format('%s VALUES (%%%s$s', replace(v_clause, '%', '%%'),
                                   cardinality(p_terms) + cardinality(v_clauses) + 1);
            END IF;
            v_clause := concat_ws(', ', v_clause,
                v_step.asserted::text, v_step.inferred::text,
                CASE WHEN v_entity.table_name IS NULL THEN v_entity.id END,
                term_sql(v_step.subject, p_terms), term_sql(nullif(v_step.object, 0), p_terms),
                CASE v_entity.kind WHEN 'data_property' THEN format(
                    '%1$s.lexical, %1$s.datatype, %1$s.lang, %1$s.as_number, %1$s.as_time, %1$s.value_digest',
                    '$1[' || cardinality(literals) || ']') END) || ')';
        END IF;
        IF v_step.kind = 'deleted' THEN
            v_deletions := concat_ws(' UNION ALL ', v_deletions, 'TABLE w' || cardinality(v_clauses));
        END IF;
        v_clauses := v_clauses || ('w' || cardinality(v_clauses) || ' AS (' || v_clause || ')');
    END LOOP;
    -- Deletions run first, as in write_rows.
    IF v_deletions IS NULL OR cardinality(v_clauses) = 1 THEN
        v_clauses := v_clauses[:cardinality(v_clauses) - 1];
    ELSE
        v_clause := v_deletions;
    END IF;
    statement := coalesce('WITH ' || nullif(array_to_string(v_clauses, ', '), '') || ' ', '') || v_clause;
END
$$;

CREATE OR REPLACE FUNCTION literals_by_id(p_ids bigint[]) RETURNS literal[] LANGUAGE plpgsql STABLE STRICT AS $$
BEGIN
    RETURN ARRAY(SELECT l FROM unnest(p_ids) wanted, literal_by_id(wanted) l);
END
$$;
