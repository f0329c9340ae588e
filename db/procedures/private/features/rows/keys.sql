-- What the catalog says about the keys of a business table.

CREATE OR REPLACE FUNCTION column_names(p_relation regclass, p_numbers smallint[]) RETURNS text[] LANGUAGE sql STABLE
RETURN ARRAY(SELECT a.attname::text FROM unnest(p_numbers) WITH ORDINALITY n (number, place)
             JOIN pg_attribute a ON a.attrelid = p_relation AND a.attnum = n.number ORDER BY n.place);

CREATE OR REPLACE FUNCTION column_named(p_relation regclass, p_name text) RETURNS SETOF pg_attribute
LANGUAGE sql STABLE AS $$
    SELECT * FROM pg_attribute WHERE attrelid = p_relation AND attname = p_name::name AND attnum > 0
$$;

-- Below any domains.
CREATE OR REPLACE FUNCTION column_type(p_relation regclass, p_name text) RETURNS regtype LANGUAGE sql STABLE AS $$
    WITH RECURSIVE below (id, depth) AS (
        SELECT atttypid, 0 FROM column_named(p_relation, p_name)
        UNION ALL
        SELECT t.typbasetype, b.depth + 1 FROM below b JOIN pg_type t ON t.oid = b.id AND t.typtype = 'd'
    )
    SELECT id::regtype FROM below ORDER BY depth DESC LIMIT 1
$$;

-- Equal keys must have one name, and PostgreSQL offers no text that stands for all that a collation equates.
CREATE OR REPLACE FUNCTION check_collations(p_relation regclass, p_key text[]) RETURNS void
LANGUAGE plpgsql STABLE AS $$
BEGIN
    PERFORM fail('not_supported',
        format('the key %I of %s cannot name rows: under its collation %I, one key has several spellings',
               name, p_relation, c.collname),
        p_hint => 'Use another key, such as an integer id, or give the column the type citext or a deterministic '
                  'collation.')
    FROM unnest(p_key) name, column_named(p_relation, name) a JOIN pg_collation c ON c.oid = a.attcollation
    WHERE NOT c.collisdeterministic;
END
$$;

CREATE OR REPLACE FUNCTION identifier_pattern() RETURNS text LANGUAGE sql IMMUTABLE
RETURN '(?:"(?:[^"]|"")+"|[A-Za-z_\u0080-\U0010FFFF][A-Za-z0-9_$\u0080-\U0010FFFF]*)';

-- The names in "hall, spot"; NULL if the text is anything but such a list.
CREATE OR REPLACE FUNCTION listed_columns(p_text text) RETURNS text[] LANGUAGE sql STABLE
RETURN CASE WHEN p_text ~ format('^[\s(]*(?:%1$s\.)?%1$s(?:\s*,\s*(?:%1$s\.)?%1$s)*[\s)]*$', identifier_pattern())
            THEN ARRAY(SELECT (parse_ident(found[1]))[1]
                       FROM regexp_matches(p_text, format('(?:%1$s\.)?(%1$s)', identifier_pattern()), 'g') found) END;

CREATE OR REPLACE FUNCTION columns_text(p_columns text[]) RETURNS text LANGUAGE sql STABLE
RETURN each_formatted('%I', p_columns);

CREATE OR REPLACE FUNCTION is_same_set(p_one text[], p_other text[]) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN p_one @> p_other AND p_one <@ p_other;

CREATE OR REPLACE FUNCTION unique_keys(p_relation regclass) RETURNS TABLE (columns text[], is_primary boolean)
LANGUAGE sql STABLE AS $$
    SELECT column_names(p_relation, (indkey::smallint[])[:indnkeyatts - 1]), indisprimary FROM pg_index
    WHERE indrelid = p_relation AND indisunique AND indisvalid AND indpred IS NULL AND indexprs IS NULL
$$;

-- The table itself, and those that it is a partition of.
CREATE OR REPLACE FUNCTION with_ancestors(p_relation regclass) RETURNS regclass[] LANGUAGE sql STABLE
RETURN p_relation || ARRAY(SELECT relid FROM pg_partition_ancestors(p_relation) WHERE relid <> p_relation);

-- Where foreign keys lead from these columns, step by step. `columns` are in the order of p_columns.
CREATE OR REPLACE FUNCTION referenced_keys(p_relation regclass, p_columns text[])
RETURNS TABLE (relation regclass, columns text[], steps integer) LANGUAGE sql STABLE AS $$
    WITH RECURSIVE reached (relation, columns, passed) AS (
        SELECT p_relation, p_columns COLLATE "C", '{}'::oid[]
        UNION ALL
        SELECT k.confrelid::regclass,
               ARRAY(SELECT (column_names(k.confrelid, k.confkey))[array_position(own.columns, name)]
                     FROM unnest(r.columns) name) COLLATE "C", r.passed || k.oid
        FROM reached r JOIN pg_constraint k ON k.conrelid = r.relation AND k.contype = 'f' AND k.oid <> ALL (r.passed),
             column_names(k.conrelid, k.conkey) own (columns)
        WHERE is_same_set(own.columns, r.columns)
    )
    SELECT relation, columns, cardinality(passed) FROM reached
$$;
