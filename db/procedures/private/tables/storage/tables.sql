-- The tables that users see: one for each class and property, and three overflow tables for the rest.

CREATE OR REPLACE FUNCTION overflow_table(p_kind entity_kind) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE p_kind WHEN 'class' THEN 'overflow_class_fact' WHEN 'object_property' THEN 'overflow_object_fact'
                   WHEN 'data_property' THEN 'overflow_data_fact' END;

-- Where the facts of a class or property live.
CREATE OR REPLACE FUNCTION fact_table(p_kb kb, p_kind entity_kind, p_table_name text) RETURNS text LANGUAGE sql STABLE
RETURN format('%I.%I', (p_kb).name, coalesce(p_table_name, overflow_table(p_kind)));

-- The same for a writer. A policy that binds the owner would hide rows from the reasoner, which would leave them stale.
CREATE OR REPLACE FUNCTION writable_table(p_kb kb, p_kind entity_kind, p_table_name text) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_table text := fact_table(p_kb, p_kind, p_table_name);
BEGIN
    IF row_security_active(v_table) THEN
        PERFORM fail('not_supported',
            format('row-level security is forced on %s, so the reasoner cannot keep its rows', v_table),
            p_hint => format('Its policies still bind other roles after ALTER TABLE %s NO FORCE ROW LEVEL SECURITY.',
                             v_table));
    END IF;
    RETURN v_table;
END
$$;

CREATE OR REPLACE FUNCTION subject_column(p_kind entity_kind) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE p_kind WHEN 'class' THEN 'indiv_id' ELSE 'domain' END;

CREATE OR REPLACE FUNCTION object_column(p_kind entity_kind) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE p_kind WHEN 'object_property' THEN 'range' WHEN 'data_property' THEN 'value_id' END;

-- The local name in lower case, cut to 63 bytes. If that is taken or reserved, or had to be cut, the first free
-- suffix of _2, _3, … goes on. Only A to Z are lowered, as PostgreSQL does with an unquoted name.
CREATE OR REPLACE FUNCTION free_table_name(p_kb kb, p_local_name text) RETURNS text LANGUAGE plpgsql STABLE AS $$
DECLARE
    v_stem text := lower(left(p_local_name, 64) COLLATE "C");
    v_name text := v_stem;
    v_number integer := 1;
BEGIN
    WHILE v_name = '' OR octet_length(v_name) > 63
          -- quote_ident is the quick test: it leaves all but keywords and odd names alone.
          OR (quote_ident(v_name) <> v_name
              AND EXISTS (SELECT FROM pg_get_keywords() WHERE word = v_name AND catcode IN ('R', 'T')))
          OR to_regclass(format('%I.%I', p_kb.name, v_name)) IS NOT NULL
          OR EXISTS (SELECT FROM pg_type
                     WHERE oid = to_regtype(format('%I.%I', p_kb.name, v_name)) AND typcategory <> 'A')
          OR EXISTS (SELECT FROM entity WHERE table_name = v_name AND kb_id = p_kb.id)
    LOOP
        v_number := v_number + 1;
        WHILE octet_length(v_stem || '_' || v_number) > 63 LOOP
            v_stem := left(v_stem, -1);
        END LOOP;
        v_name := v_stem || '_' || v_number;
    END LOOP;
    RETURN v_name;
END
$$;

-- With no key and no triggers yet.
CREATE OR REPLACE FUNCTION create_bare_table(p_kb kb, p_kind entity_kind, p_table_name text) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format($sql$
        CREATE TABLE %s (
            fact_id bigint NOT NULL,
            %s,
            asserted boolean NOT NULL DEFAULT true,
            inferred boolean NOT NULL DEFAULT false
            %s
        )$sql$,
        fact_table(p_kb, p_kind, p_table_name),
        CASE p_kind WHEN 'class' THEN 'indiv_id bigint NOT NULL'
                    WHEN 'object_property' THEN 'domain bigint NOT NULL, range bigint NOT NULL'
                    ELSE 'domain bigint NOT NULL, range text NOT NULL' END,
        concat(CASE p_kind WHEN 'data_property' THEN $sql$,
                   datatype text NOT NULL, lang text, as_number numeric, as_time timestamptz,
                   value_id bigint NOT NULL, value_key uuid NOT NULL$sql$ END,
               CASE WHEN p_table_name IS NULL THEN ', resource_id bigint' END));
END
$$;

-- Spares a comment of the user's, and a relation that the user has dropped or given away.
CREATE OR REPLACE FUNCTION comment_unless_set(p_relation text, p_comment text) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    v_kind text := (
        SELECT CASE relkind WHEN 'r' THEN 'TABLE' WHEN 'v' THEN 'VIEW' END FROM pg_class
        WHERE oid = to_regclass(p_relation) AND pg_has_role(relowner, 'USAGE')
          AND obj_description(oid, 'pg_class') IS NULL);
BEGIN
    IF v_kind IS NOT NULL THEN
        EXECUTE format('COMMENT ON %s %s IS %L', v_kind, p_relation, p_comment);
    END IF;
END
$$;

CREATE OR REPLACE FUNCTION table_comment(p_kind entity_kind, p_entity bigint) RETURNS text LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN format(CASE p_kind
        WHEN 'class' THEN 'The members of %s. indiv_id is an id in a_resource.'
        WHEN 'object_property' THEN 'The links of %s. domain and range are ids in a_resource.'
        ELSE 'The values of %s. domain is an id in a_resource, and range is the value as text.' END,
        coalesce((SELECT format('the %s %s', replace(p_kind::text, '_', ' '), clip(name)) FROM entity_by_id(p_entity)),
                 format('each %s that has no table, by its resource_id', replace(p_kind::text, '_', ' '))));
END
$$;

-- p_entity is NULL for an overflow table. Index names have capitals, so they can never block a table's name.
CREATE OR REPLACE FUNCTION finish_table(p_kb kb, p_kind entity_kind, p_table_name text, p_entity bigint) RETURNS void
LANGUAGE plpgsql AS $$
DECLARE
    v_table text := fact_table(p_kb, p_kind, p_table_name);
    v_label text := coalesce(p_entity::text, p_kind::text);
    v_shared_key text := CASE WHEN p_entity IS NULL THEN 'resource_id' END;
BEGIN
    EXECUTE format('ALTER TABLE %s ADD CONSTRAINT %I PRIMARY KEY (%s), REPLICA IDENTITY DEFAULT',
        v_table, 'Key_' || v_label, concat_ws(', ', v_shared_key, subject_column(p_kind), object_column(p_kind)));
    IF p_kind = 'object_property' THEN
        EXECUTE format('CREATE INDEX %I ON %s (%s)',
            'Range_' || v_label, v_table, concat_ws(', ', v_shared_key, 'range, domain'));
    END IF;
    PERFORM comment_unless_set(v_table, table_comment(p_kind, p_entity));
    PERFORM attach_triggers(v_table, p_entity);
    PERFORM share_new_table(p_kb.name, v_table::regclass);
END
$$;

CREATE OR REPLACE FUNCTION create_fact_table(p_kb kb, p_kind entity_kind, p_table_name text, p_entity bigint)
RETURNS void LANGUAGE plpgsql AS $$
BEGIN
    PERFORM create_bare_table(p_kb, p_kind, p_table_name);
    -- A load finishes its tables once they are full. Until then a published one has no key to name its rows by.
    IF p_kb.loading THEN
        EXECUTE format('ALTER TABLE %s REPLICA IDENTITY FULL', fact_table(p_kb, p_kind, p_table_name));
    ELSE
        PERFORM finish_table(p_kb, p_kind, p_table_name, p_entity);
    END IF;
END
$$;

-- Gives an entity its own table, and moves its rows there from the overflow table.
CREATE OR REPLACE FUNCTION add_own_table(
    p_kb kb, p_entity entity, p_has_rows boolean, p_is_unasked boolean DEFAULT false)
RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    v_name text := free_table_name(p_kb, p_entity.local_name);
BEGIN
    PERFORM create_fact_table(p_kb, p_entity.kind, v_name, p_entity.id);
    UPDATE entity SET table_name = v_name, table_is_unasked = p_is_unasked WHERE id = p_entity.id;
    DELETE FROM recipe WHERE kb_id = p_kb.id;
    IF p_has_rows AND EXISTS (SELECT FROM pg_constraint
                              WHERE confrelid = to_regclass(fact_table(p_kb, p_entity.kind, NULL))) THEN
        EXECUTE format('SELECT EXISTS (SELECT FROM %s WHERE resource_id = %s)',
                       fact_table(p_kb, p_entity.kind, NULL), p_entity.id) INTO p_has_rows;
        IF p_has_rows THEN
            PERFORM fail('in_use',
                format('the facts of %s cannot leave %s: a foreign key of yours would see them go',
                       clip(p_entity.name), fact_table(p_kb, p_entity.kind, NULL)),
                p_hint => 'Drop that first, and make it again on the new table.');
        END IF;
    ELSIF p_has_rows THEN
        PERFORM run_as_engine(p_kb, format($sql$
            WITH moved AS (DELETE FROM %1$s WHERE resource_id = %2$s RETURNING *)
            INSERT INTO %3$s (%4$s) SELECT %4$s FROM moved$sql$,
            writable_table(p_kb, p_entity.kind, NULL), p_entity.id, fact_table(p_kb, p_entity.kind, v_name),
            'fact_id, asserted, inferred, ' || fact_columns(p_entity.kind)));
    END IF;
    RETURN v_name;
END
$$;

CREATE OR REPLACE FUNCTION fact_columns(p_kind entity_kind) RETURNS text LANGUAGE sql IMMUTABLE
RETURN CASE p_kind WHEN 'class' THEN 'indiv_id' WHEN 'object_property' THEN 'domain, range'
                   ELSE 'domain, value_id, range, datatype, lang, as_number, as_time, value_key' END;

-- Each table of the knowledge base; `entity` is NULL for an overflow table.
CREATE OR REPLACE FUNCTION fact_tables(p_kb kb)
RETURNS TABLE (relation text, kind entity_kind, table_name text, entity bigint) LANGUAGE sql STABLE AS $$
    SELECT fact_table(p_kb, t.kind, t.table_name), t.*
    FROM (SELECT kind, table_name, id FROM entity WHERE table_name IS NOT NULL AND kb_id = (p_kb).id
          UNION ALL
          SELECT unnest('{class,object_property,data_property}'::entity_kind[]), NULL, NULL) t
$$;

-- Foreign keys count, since triggers enforce them.
CREATE OR REPLACE FUNCTION has_users_triggers(p_table text) RETURNS boolean LANGUAGE plpgsql STABLE AS $$
BEGIN
    RETURN EXISTS (SELECT FROM pg_trigger WHERE tgrelid = to_regclass(p_table) AND tgname NOT LIKE '~ontomind\_%');
END
$$;

-- The rows that the tables hold, whether or not they should.
CREATE OR REPLACE FUNCTION stored_rows(p_kb kb) RETURNS SETOF fact_row
LANGUAGE plpgsql STABLE SET enable_seqscan = on AS $$
DECLARE
    v_table record;
BEGIN
    FOR v_table IN SELECT * FROM fact_tables(p_kb) WHERE to_regclass(relation) IS NOT NULL LOOP
        RETURN QUERY EXECUTE format('SELECT %s::bigint, %s, %s::bigint, asserted, inferred FROM %s',
            coalesce(v_table.entity::text, 'resource_id'), subject_column(v_table.kind),
            coalesce(object_column(v_table.kind), '0'), v_table.relation);
    END LOOP;
END
$$;

-- The names sort last, so that these triggers see a row as the user's own BEFORE triggers leave it.
CREATE OR REPLACE FUNCTION attach_triggers(p_table text, p_entity bigint) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    -- See engine_mark. It calls nothing of ours, since a writer may have a privilege on the table and no right.
    c_marked CONSTANT text := $sql$
        current_setting('ontomind_private.writing', true) = concat(pg_current_xact_id(), ':', pg_trigger_depth())
        AND has_schema_privilege('ontomind_private', 'CREATE')$sql$;
    c_not_ours CONSTANT text := format('(%s) IS NOT TRUE', c_marked);
    -- Another role's session can forge the mark, and then have the owner's function or a cascade do the writing.
    -- In a cascade it can do so between two rows.
    c_may_forge CONSTANT text := $sql$NOT has_schema_privilege(session_user, 'ontomind_private', 'CREATE')$sql$;
    c_perhaps_not_ours CONSTANT text := c_not_ours || ' OR ' || c_may_forge;
BEGIN
    IF p_entity IS NULL THEN
        EXECUTE format($sql$
            CREATE OR REPLACE TRIGGER "~ontomind_begin" BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON %1$s
                FOR EACH STATEMENT WHEN (%2$s) EXECUTE FUNCTION before_fact_statement()
        $sql$, p_table, c_perhaps_not_ours);
        RETURN;
    END IF;
    EXECUTE format($sql$
        CREATE OR REPLACE TRIGGER "~ontomind_begin" BEFORE INSERT OR UPDATE OR DELETE OR TRUNCATE ON %1$s
            FOR EACH STATEMENT WHEN (%4$s) EXECUTE FUNCTION before_fact_statement(%3$s);
        CREATE OR REPLACE TRIGGER "~ontomind_check" BEFORE UPDATE OR DELETE ON %1$s
            FOR EACH ROW WHEN (%5$s AND %6$s) EXECUTE FUNCTION check_mark_for_row();
        CREATE OR REPLACE TRIGGER "~ontomind_row" BEFORE INSERT OR UPDATE OR DELETE ON %1$s
            FOR EACH ROW WHEN (%2$s) EXECUTE FUNCTION before_fact_row(%3$s);
        CREATE OR REPLACE TRIGGER "~ontomind_end" AFTER INSERT OR DELETE ON %1$s
            FOR EACH STATEMENT WHEN (%2$s) EXECUTE FUNCTION after_fact_statement()
    $sql$, p_table, c_not_ours, p_entity, c_perhaps_not_ours, c_may_forge, c_marked);
END
$$;
