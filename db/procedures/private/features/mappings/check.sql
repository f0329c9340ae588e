-- Checks what a mapping is made of. The routines named author_ run as the mapping's author, on the author's path.

CREATE OR REPLACE FUNCTION check_mappable(p_relation regclass, p_author name) RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF why_unmappable(required(p_relation, 'the table')) IS NOT NULL THEN
        PERFORM fail('not_supported', format('%s cannot be mapped: %s', p_relation, why_unmappable(p_relation)));
    ELSIF NOT has_table_privilege(p_author, p_relation, 'TRIGGER')
       OR NOT has_table_privilege(p_author, p_relation, 'SELECT') THEN
        PERFORM fail('not_allowed', format('mapping %s needs the privileges SELECT and TRIGGER on it', p_relation));
    END IF;
END
$$;

-- An older snapshot would miss the rows that were committed just before the triggers were there.
CREATE OR REPLACE FUNCTION require_fresh_snapshots(p_what text DEFAULT 'a table can be mapped or refreshed')
RETURNS void LANGUAGE plpgsql STABLE AS $$
BEGIN
    IF has_fixed_snapshot() THEN
        PERFORM fail('not_supported', p_what || ' only at READ COMMITTED',
            p_hint => 'Start the transaction with BEGIN ISOLATION LEVEL READ COMMITTED.');
    END IF;
END
$$;

-- A cursor takes one statement only, and text that closes a bracket cannot fit both kinds.
CREATE OR REPLACE FUNCTION author_check_expression(p_relation regclass, p_expression text) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    v_cursor pg_catalog.refcursor;
    v_type pg_catalog.regtype;
BEGIN
    OPEN v_cursor FOR EXECUTE pg_catalog.format(
        E'SELECT pg_catalog.pg_typeof((SELECT (%s\n) FROM %s LIMIT 0))', p_expression, p_relation);
    FETCH v_cursor INTO v_type;
    CLOSE v_cursor;
    IF v_type::pg_catalog.oid = 'pg_catalog.record'::pg_catalog.regtype::pg_catalog.oid THEN
        RAISE invalid_cursor_definition;
    END IF;
    OPEN v_cursor FOR EXECUTE pg_catalog.format(E'SELECT ARRAY[%s\n] FROM %s LIMIT 0', p_expression, p_relation);
    CLOSE v_cursor;
EXCEPTION WHEN invalid_cursor_definition THEN
    RAISE 'this is more than one expression: %', p_expression USING ERRCODE = '42601',
        HINT = 'Several columns name a row only if they are the key of an identified table, or a foreign key to one.';
WHEN undefined_column THEN
    RAISE '% cannot be mapped: %', p_relation, SQLERRM USING ERRCODE = '42703',
        HINT = 'Use the table''s own columns, and put a constant in single quotes.';
END
$$;

-- A row must give the same fact when it is deleted as it gave when it was inserted. The catalog records no
-- dependency on a built-in function, so this reads the stored query tree.
CREATE OR REPLACE FUNCTION check_repeatable(p_view regclass) RETURNS void LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_tree text := (SELECT ev_action::text FROM pg_rewrite WHERE ev_class = p_view);
    v_function text := (
        SELECT min(p.proname::text) FROM regexp_matches(v_tree, ' :(?:op)?funcid ([0-9]+) ', 'g') called, pg_proc p
        WHERE p.oid = called[1]::oid
          AND (p.provolatile = 'v' OR (p.pronamespace = 'pg_catalog'::regnamespace AND (
              p.proname IN ('now', 'statement_timestamp', 'transaction_timestamp', 'current_setting', 'pg_backend_pid',
                            'txid_current', 'pg_current_xact_id', 'session_user', 'system_user', 'inet_client_addr')
              OR (p.proname = 'age' AND p.pronargs = 1)))));
    v_problem text := CASE
        WHEN v_tree LIKE '% :hasSubLinks true %' THEN 'a subquery'
        WHEN v_tree ~ ' :has(Aggs|WindowFuncs) true ' THEN 'an aggregate'
        WHEN v_tree LIKE '% :varattno 0 %' THEN 'the whole row; name its columns'
        WHEN v_tree LIKE '% :varattno -%' THEN 'a system column'
        WHEN v_tree ~ '\{SQLVALUEFUNCTION :op [0-8] ' THEN 'the current time'
        WHEN v_tree LIKE '%{SQLVALUEFUNCTION :op 12 %' THEN 'session_user'
        WHEN EXISTS (SELECT FROM pg_rewrite r JOIN pg_depend d ON d.classid = 'pg_rewrite'::regclass AND d.objid = r.oid
                     JOIN pg_attribute a ON a.attrelid = d.refobjid AND a.attnum = d.refobjsubid
                     WHERE r.ev_class = p_view AND a.attgenerated = 'v')
        THEN 'a virtual column, which triggers cannot see; give its expression'
        ELSE v_function || '(), whose result can change' END;
BEGIN
    IF v_problem IS NOT NULL THEN
        PERFORM fail('not_supported', 'a mapping cannot use ' || v_problem,
            'Its expressions must depend on the one row alone, since nothing else is followed.',
            'Keep the value in a column. A function of your own must be declared IMMUTABLE or STABLE.');
    END IF;
END
$$;
