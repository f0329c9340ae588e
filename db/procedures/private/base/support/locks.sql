-- The means of locking. reasoner/facts/locks.sql decides what a change of facts locks with them.
--
-- A writer holds the gate of its knowledge base until it ends: shared for facts, and whole for anything else. It also
-- updates one of the knowledge base's slots, which is how a writer with an older snapshot learns of its commit.

CREATE OR REPLACE FUNCTION gate_key(p_name text, p_use integer) RETURNS bigint LANGUAGE sql IMMUTABLE
RETURN hashtextextended('ontomind ' || p_name COLLATE "C", p_use);

CREATE OR REPLACE FUNCTION max_writers() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 128;

CREATE OR REPLACE FUNCTION add_slots(p_name text) RETURNS void LANGUAGE sql AS $$
    INSERT INTO writer_lock (name, slot) SELECT p_name, generate_series(0, max_writers() - 1);
$$;

CREATE OR REPLACE FUNCTION slot_setting(p_kb bigint) RETURNS text LANGUAGE sql IMMUTABLE
RETURN 'ontomind_private.slot_' || p_kb::text;

-- Anyone can change a setting, so it only says where to look.
CREATE OR REPLACE FUNCTION own_slot(p_kb kb) RETURNS SETOF writer_lock LANGUAGE sql STABLE AS $$
    SELECT * FROM writer_lock
    WHERE name = (p_kb).name AND slot = nullif(current_setting(slot_setting((p_kb).id), true), '')::integer
      AND holder = transaction_mark()
$$;

CREATE OR REPLACE FUNCTION has_fixed_snapshot() RETURNS boolean LANGUAGE sql STABLE
RETURN current_setting('transaction_isolation') IN ('repeatable read', 'serializable');

-- Follows every lock. Under a fixed snapshot, it fails with 40001 if another writer has committed since.
CREATE OR REPLACE FUNCTION check_snapshot(p_kb kb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    IF has_fixed_snapshot() THEN
        PERFORM FROM writer_lock WHERE name = p_kb.name AND xmax <> xmin AND xmax <> '0' FOR SHARE SKIP LOCKED;
    END IF;
END
$$;

-- For a transaction's first write.
CREATE OR REPLACE FUNCTION pass_gate(p_kb kb, p_whole boolean) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_first integer := pg_backend_pid() % (max_writers() / 2);
    v_done text;
BEGIN
    -- The installer locks this table first too.
    LOCK writer_lock IN ROW EXCLUSIVE MODE;
    IF p_whole THEN
        PERFORM pg_advisory_xact_lock(gate_key(p_kb.name, 0));
    ELSE
        v_done := pg_advisory_xact_lock_shared(gate_key(p_kb.name, 0));
    END IF;
    v_done := pg_current_xact_id();
    UPDATE writer_lock SET holder = transaction_mark(), is_whole = p_whole
    WHERE name = p_kb.name
      AND slot = coalesce((SELECT slot FROM writer_lock WHERE name = p_kb.name AND slot >= v_first
                           LIMIT 1 FOR UPDATE SKIP LOCKED), v_first)
    RETURNING set_config(slot_setting(p_kb.id), slot::text, true) INTO v_done;
    IF has_fixed_snapshot() THEN
        PERFORM check_snapshot(p_kb);
    END IF;
END
$$;

-- From shared to whole. With p_if_free, it does not wait, and says whether it has got there.
CREATE OR REPLACE FUNCTION widen_hold(p_kb kb, p_if_free boolean) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    IF p_kb.is_whole THEN
        RETURN true;
    ELSIF NOT pg_try_advisory_xact_lock(gate_key(p_kb.name, 0)) THEN
        IF p_if_free THEN
            RETURN false;
        -- Each would wait for the other to end.
        ELSIF NOT pg_try_advisory_xact_lock(gate_key(p_kb.name, 1)) THEN
            RAISE 'could not serialize access: this transaction and another have both changed facts of %, and now need '
                  'all of it', p_kb.name
                USING ERRCODE = '40001', HINT = 'Retry the transaction, with its axioms and loads before its facts.';
        END IF;
        PERFORM pg_advisory_xact_lock(gate_key(p_kb.name, 0));
    END IF;
    UPDATE writer_lock SET is_whole = true WHERE name = p_kb.name AND slot = (SELECT slot FROM own_slot(p_kb));
    PERFORM check_snapshot(p_kb);
    RETURN true;
END
$$;

-- A change of very many facts is quicker with one lock than with theirs, but it does not queue for it.
CREATE OR REPLACE FUNCTION held_for(p_kb kb, p_facts bigint) RETURNS kb LANGUAGE plpgsql AS $$
DECLARE
    c_many CONSTANT integer := 1000;
BEGIN
    IF p_facts > c_many THEN
        p_kb.is_whole := widen_hold(p_kb, p_if_free => true);
    END IF;
    RETURN p_kb;
END
$$;

-- Two writers who bring in one name deadlock if the first goes on to a business row that the second has locked. The
-- server would take a second to see that, while others pile up behind them, and might end the first, only for the next
-- in line to take its place. So the second gives up at once. A transaction flags its first few claims for this.
CREATE OR REPLACE FUNCTION give_way_if_deadlocked(p_flag bigint) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    FOR v_try IN 1 .. 40 LOOP
        IF EXISTS (
            WITH RECURSIVE blocker (pid) AS (
                SELECT pid FROM pg_locks
                WHERE locktype = 'advisory' AND granted AND (classid::bigint << 32 | objid::bigint) = p_flag
                  AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
                UNION
                SELECT unnest(pg_blocking_pids(pid)) FROM blocker)
            SELECT FROM blocker WHERE pid = pg_backend_pid())
        THEN
            RAISE 'deadlock detected' USING ERRCODE = '40P01', HINT = 'Retry the transaction.',
                DETAIL = 'Another transaction is adding the same name or link, and waits for a lock of this one.';
        END IF;
        PERFORM pg_sleep(0.005);
        EXIT WHEN pg_try_advisory_xact_lock(p_flag);
    END LOOP;
END
$$;

-- Locks things that have no row, such as a new name, until the transaction ends. Whoever inserts the same key waits
-- for that, although the row is deleted at once. Unlike advisory locks, there may be any number of these.
CREATE OR REPLACE FUNCTION claim(p_kb kb, p_keys text[]) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_keys bigint[];
    v_key text;
    v_hash bigint;
    v_place tid;
BEGIN
    IF p_kb.is_whole OR NOT has_any(p_keys) THEN
        RETURN;
    END IF;
    FOREACH v_key IN ARRAY p_keys LOOP
        v_keys := v_keys || hashtextextended(v_key COLLATE "C", p_kb.id);
    END LOOP;
    FOREACH v_hash IN ARRAY set_of(CASE WHEN v_keys[1] = ALL (v_keys) THEN v_keys[:1]
                                        WHEN v_keys <@ v_keys[:2] THEN v_keys[:2] ELSE v_keys END) LOOP
        IF length(current_setting('ontomind_private.flags', true)) >= few() THEN
            NULL;
        ELSIF pg_try_advisory_xact_lock(v_hash) THEN
            v_key := set_config('ontomind_private.flags',
                                concat(current_setting('ontomind_private.flags', true), '.'), true);
        ELSE
            PERFORM give_way_if_deadlocked(v_hash);
        END IF;
        INSERT INTO claim VALUES (v_hash) RETURNING ctid INTO v_place;
        DELETE FROM claim WHERE ctid = v_place;
    END LOOP;
    IF has_fixed_snapshot() THEN
        PERFORM check_snapshot(p_kb);
    END IF;
END
$$;

-- Tidying up never waits for another writer. What it had to leave is tried again with the next deletion.
CREATE OR REPLACE FUNCTION take_loose_ends(p_kb kb, p_is_literal boolean) RETURNS bigint[] LANGUAGE plpgsql AS $$
DECLARE
    v_ids bigint[];
BEGIN
    WITH taken AS (
        DELETE FROM loose_end WHERE ctid = ANY (ARRAY(
            SELECT ctid FROM loose_end WHERE kb_id = p_kb.id AND is_literal = p_is_literal FOR UPDATE SKIP LOCKED))
        RETURNING id
    )
    SELECT array_agg(id) INTO v_ids FROM taken;
    RETURN v_ids;
END
$$;
