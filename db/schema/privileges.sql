-- Pins the settings of the routines that can be entered from outside, and closes everything to those without a right.
--
-- Private routines inherit these settings. They keep one generic plan each, which must stay good however
-- much a table grows within a transaction; so the planner may reach a table only through an index.
-- A routine that sets its own search path does too little to need more, and each setting costs time.
-- The low page cost makes it prefer plain index scans to bitmap scans, which never mark dead entries.

CALL take_inventory();

DO $$
DECLARE
    v_signature text;
    -- Their grants may have come from default privileges that were meant for business tables.
    v_closed oid[] := ARRAY(
        SELECT grantee FROM backup_grants()
        INTERSECT
        SELECT grantee FROM pg_default_acl, aclexplode(defaclacl)
        WHERE pg_get_userbyid(defaclrole) = current_user AND defaclnamespace = 0 AND defaclobjtype = 'r');
BEGIN
    FOR v_signature IN
        SELECT signature FROM our_routines() JOIN pg_proc ON oid = to_regprocedure(signature)
        WHERE is_entry AND NOT coalesce('search_path=ontomind_private, pg_temp' = ANY (proconfig), false)
    LOOP
        EXECUTE format($sql$
            ALTER ROUTINE %s
                SET search_path = ontomind_private, pg_temp
                SET standard_conforming_strings = on
                SET array_nulls = on
                SET quote_all_identifiers = off
                SET gin_fuzzy_search_limit = 0
                SET gin_pending_list_limit = '256kB'
                SET plan_cache_mode = force_generic_plan
                SET enable_seqscan = off
                SET enable_hashjoin = off
                SET enable_mergejoin = off
                SET enable_memoize = off
                SET random_page_cost = 0.25
                SET max_parallel_workers_per_gather = 0
                SET jit = off
                SET work_mem = '64MB'
        $sql$, v_signature);
    END LOOP;
    -- Views run these as their reader, who must not choose what the names in them mean.
    FOR v_signature IN
        SELECT oid::regprocedure FROM view_routines() r JOIN pg_proc ON oid = r
        WHERE NOT prosecdef AND prosqlbody IS NULL
    LOOP
        EXECUTE format('ALTER FUNCTION %s SET search_path = ontomind_private, pg_temp', v_signature);
    END LOOP;
    PERFORM align_shared_privileges(v_closed);
    IF has_any(v_closed) AND EXISTS (SELECT FROM format_ledger) THEN
        PERFORM warn(format('the private tables are now closed to %s', listing(v_closed::regrole[]::text[])),
            'To let a role make backups, make it a member of pg_read_all_data.');
    END IF;
END
$$;
