-- SHA-1, after FIPS 180-4. PostgreSQL has the other digests of SPARQL, but this one only in an extension.

CREATE OR REPLACE FUNCTION sparql_rotated(p_word bigint, p_bits integer) RETURNS bigint
LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN ((p_word << p_bits) | (p_word >> (32 - p_bits))) & 4294967295;

CREATE OR REPLACE FUNCTION sparql_sha1(p_message bytea) RETURNS bytea
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    v_padded pg_catalog.bytea := p_message || decode('80' || repeat('00', 63 - (length(p_message) + 8) % 64), 'hex')
                                || int8send(length(p_message) * 8::bigint);
    v_hash bigint[] := ARRAY[1732584193, 4023233417, 2562383102, 271733878, 3285377520];
    w bigint[] := '{}'::bigint[];
    v bigint[];
BEGIN
    FOR v_start IN 0 .. length(v_padded) - 1 BY 64 LOOP
        v := v_hash;
        FOR t IN 1 .. 80 LOOP
            w[t] := CASE WHEN t <= 16
                         THEN ('x' || encode(substr(v_padded, v_start + 4 * t - 3, 4), 'hex'))::bit(32)::bigint
                         ELSE ontomind_private.sparql_rotated(w[t - 3] # w[t - 8] # w[t - 14] # w[t - 16], 1) END;
            v := ARRAY[(ontomind_private.sparql_rotated(v[1], 5) + v[5] + w[t] + CASE (t - 1) / 20
                            WHEN 0 THEN ((v[2] & v[3]) | ((~v[2]) & v[4])) + 1518500249
                            WHEN 1 THEN (v[2] # v[3] # v[4]) + 1859775393
                            WHEN 2 THEN ((v[2] & v[3]) | (v[2] & v[4]) | (v[3] & v[4])) + 2400959708
                            ELSE (v[2] # v[3] # v[4]) + 3395469782 END) & 4294967295,
                       v[1], ontomind_private.sparql_rotated(v[2], 30), v[3], v[4]];
        END LOOP;
        FOR i IN 1 .. 5 LOOP
            v_hash[i] := (v_hash[i] + v[i]) & 4294967295;
        END LOOP;
    END LOOP;
    RETURN (SELECT string_agg(substr(int8send(word), 5), '' ORDER BY place)
            FROM unnest(v_hash) WITH ORDINALITY words (word, place));
END
$$;
