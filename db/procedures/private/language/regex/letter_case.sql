-- Upper and lower case by Unicode 14, since PostgreSQL's follow the database's locale.
--
-- The tables are made by immutable functions, which the planner runs once for each plan.

CREATE OR REPLACE FUNCTION sparql_hex_character(p_code text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN chr(('x' || lpad(p_code, 8, '0'))::bit(32)::integer);

-- From each character that changes to what it becomes.
CREATE OR REPLACE FUNCTION sparql_case_table(p_upper boolean) RETURNS jsonb LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (
    SELECT jsonb_object_agg(letter, changed) FROM (
        -- Runs of capitals that pair with small letters: the first, the last, the step, and the way to the small one.
        SELECT chr(CASE WHEN p_upper THEN code + (run ->> 3)::integer ELSE code END),
               chr(CASE WHEN p_upper THEN code ELSE code + (run ->> 3)::integer END)
        FROM jsonb_array_elements(jsonb
            '[[65,90,1,32],[192,214,1,32],[216,222,1,32],[256,302,2,1],[306,310,2,1],[313,327,2,1],[330,374,2,1],'
            '[376,376,1,-121],[377,381,2,1],[385,385,1,210],[386,388,2,1],[390,390,1,206],[391,391,1,1],'
            '[393,394,1,205],[395,395,1,1],[398,398,1,79],[399,399,1,202],[400,400,1,203],[401,401,1,1],'
            '[403,403,1,205],[404,404,1,207],[406,406,1,211],[407,407,1,209],[408,408,1,1],[412,412,1,211],'
            '[413,413,1,213],[415,415,1,214],[416,420,2,1],[422,422,1,218],[423,423,1,1],[425,425,1,218],'
            '[428,428,1,1],[430,430,1,218],[431,431,1,1],[433,434,1,217],[435,437,2,1],[439,439,1,219],'
            '[440,440,1,1],[444,444,1,1],[452,452,1,2],[455,455,1,2],[458,458,1,2],[461,475,2,1],[478,494,2,1],'
            '[497,497,1,2],[500,500,1,1],[502,502,1,-97],[503,503,1,-56],[504,542,2,1],[544,544,1,-130],'
            '[546,562,2,1],[570,570,1,10795],[571,571,1,1],[573,573,1,-163],[574,574,1,10792],[577,577,1,1],'
            '[579,579,1,-195],[580,580,1,69],[581,581,1,71],[582,590,2,1],[880,882,2,1],[886,886,1,1],'
            '[895,895,1,116],[902,902,1,38],[904,906,1,37],[908,908,1,64],[910,911,1,63],[913,929,1,32],'
            '[931,939,1,32],[975,975,1,8],[984,1006,2,1],[1015,1015,1,1],[1017,1017,1,-7],[1018,1018,1,1],'
            '[1021,1023,1,-130],[1024,1039,1,80],[1040,1071,1,32],[1120,1152,2,1],[1162,1214,2,1],[1216,1216,1,15],'
            '[1217,1229,2,1],[1232,1326,2,1],[1329,1366,1,48],[4256,4293,1,7264],[4295,4295,1,7264],'
            '[4301,4301,1,7264],[5024,5103,1,38864],[5104,5109,1,8],[7312,7354,1,-3008],[7357,7359,1,-3008],'
            '[7680,7828,2,1],[7840,7934,2,1],[7944,7951,1,-8],[7960,7965,1,-8],[7976,7983,1,-8],[7992,7999,1,-8],'
            '[8008,8013,1,-8],[8025,8031,2,-8],[8040,8047,1,-8],[8120,8121,1,-8],[8122,8123,1,-74],'
            '[8136,8139,1,-86],[8152,8153,1,-8],[8154,8155,1,-100],[8168,8169,1,-8],[8170,8171,1,-112],'
            '[8172,8172,1,-7],[8184,8185,1,-128],[8186,8187,1,-126],[8498,8498,1,28],[8544,8559,1,16],'
            '[8579,8579,1,1],[9398,9423,1,26],[11264,11311,1,48],[11360,11360,1,1],[11362,11362,1,-10743],'
            '[11363,11363,1,-3814],[11364,11364,1,-10727],[11367,11371,2,1],[11373,11373,1,-10780],'
            '[11374,11374,1,-10749],[11375,11375,1,-10783],[11376,11376,1,-10782],[11378,11378,1,1],'
            '[11381,11381,1,1],[11390,11391,1,-10815],[11392,11490,2,1],[11499,11501,2,1],[11506,11506,1,1],'
            '[42560,42604,2,1],[42624,42650,2,1],[42786,42798,2,1],[42802,42862,2,1],[42873,42875,2,1],'
            '[42877,42877,1,-35332],[42878,42886,2,1],[42891,42891,1,1],[42893,42893,1,-42280],[42896,42898,2,1],'
            '[42902,42920,2,1],[42922,42922,1,-42308],[42923,42923,1,-42319],[42924,42924,1,-42315],'
            '[42925,42925,1,-42305],[42926,42926,1,-42308],[42928,42928,1,-42258],[42929,42929,1,-42282],'
            '[42930,42930,1,-42261],[42931,42931,1,928],[42932,42946,2,1],[42948,42948,1,-48],'
            '[42949,42949,1,-42307],[42950,42950,1,-35384],[42951,42953,2,1],[42960,42960,1,1],[42966,42968,2,1],'
            '[42997,42997,1,1],[65313,65338,1,32],[66560,66599,1,40],[66736,66771,1,40],[66928,66938,1,39],'
            '[66940,66954,1,39],[66956,66962,1,39],[66964,66965,1,39],[68736,68786,1,64],[71840,71871,1,32],'
            '[93760,93791,1,32],[125184,125217,1,34]]') run,
            generate_series((run ->> 0)::integer, (run ->> 1)::integer, (run ->> 2)::integer) code
        UNION ALL
        -- Those that change one way only, or become several.
        SELECT sparql_hex_character(split_part(entry, ':', 1)),
               array_to_string(ARRAY(SELECT sparql_hex_character(string_to_table(split_part(entry, ':', 2), '+'))), '')
        FROM string_to_table(CASE WHEN p_upper THEN
            'b5:39c df:53+53 131:49 149:2bc+4e 17f:53 1c5:1c4 1c8:1c7 1cb:1ca 1f0:4a+30c 1f2:1f1 345:399 '
            '390:399+308+301 3b0:3a5+308+301 3c2:3a3 3d0:392 3d1:398 3d5:3a6 3d6:3a0 3f0:39a 3f1:3a1 3f5:395 '
            '587:535+552 1c80:412 1c81:414 1c82:41e 1c83:421 1c84:422 1c85:422 1c86:42a 1c87:462 1c88:a64a '
            '1e96:48+331 1e97:54+308 1e98:57+30a 1e99:59+30a 1e9a:41+2be 1e9b:1e60 1f50:3a5+313 1f52:3a5+313+300 '
            '1f54:3a5+313+301 1f56:3a5+313+342 1f80:1f08+399 1f81:1f09+399 1f82:1f0a+399 1f83:1f0b+399 '
            '1f84:1f0c+399 1f85:1f0d+399 1f86:1f0e+399 1f87:1f0f+399 1f88:1f08+399 1f89:1f09+399 1f8a:1f0a+399 '
            '1f8b:1f0b+399 1f8c:1f0c+399 1f8d:1f0d+399 1f8e:1f0e+399 1f8f:1f0f+399 1f90:1f28+399 1f91:1f29+399 '
            '1f92:1f2a+399 1f93:1f2b+399 1f94:1f2c+399 1f95:1f2d+399 1f96:1f2e+399 1f97:1f2f+399 1f98:1f28+399 '
            '1f99:1f29+399 1f9a:1f2a+399 1f9b:1f2b+399 1f9c:1f2c+399 1f9d:1f2d+399 1f9e:1f2e+399 1f9f:1f2f+399 '
            '1fa0:1f68+399 1fa1:1f69+399 1fa2:1f6a+399 1fa3:1f6b+399 1fa4:1f6c+399 1fa5:1f6d+399 1fa6:1f6e+399 '
            '1fa7:1f6f+399 1fa8:1f68+399 1fa9:1f69+399 1faa:1f6a+399 1fab:1f6b+399 1fac:1f6c+399 1fad:1f6d+399 '
            '1fae:1f6e+399 1faf:1f6f+399 1fb2:1fba+399 1fb3:391+399 1fb4:386+399 1fb6:391+342 1fb7:391+342+399 '
            '1fbc:391+399 1fbe:399 1fc2:1fca+399 1fc3:397+399 1fc4:389+399 1fc6:397+342 1fc7:397+342+399 '
            '1fcc:397+399 1fd2:399+308+300 1fd3:399+308+301 1fd6:399+342 1fd7:399+308+342 1fe2:3a5+308+300 '
            '1fe3:3a5+308+301 1fe4:3a1+313 1fe6:3a5+342 1fe7:3a5+308+342 1ff2:1ffa+399 1ff3:3a9+399 1ff4:38f+399 '
            '1ff6:3a9+342 1ff7:3a9+342+399 1ffc:3a9+399 fb00:46+46 fb01:46+49 fb02:46+4c fb03:46+46+49 '
            'fb04:46+46+4c fb05:53+54 fb06:53+54 fb13:544+546 fb14:544+535 fb15:544+53b fb16:54e+546 fb17:544+53d'
        ELSE
            '130:69+307 1c5:1c6 1c8:1c9 1cb:1cc 1f2:1f3 3f4:3b8 1e9e:df 1f88:1f80 1f89:1f81 1f8a:1f82 1f8b:1f83 '
            '1f8c:1f84 1f8d:1f85 1f8e:1f86 1f8f:1f87 1f98:1f90 1f99:1f91 1f9a:1f92 1f9b:1f93 1f9c:1f94 1f9d:1f95 '
            '1f9e:1f96 1f9f:1f97 1fa8:1fa0 1fa9:1fa1 1faa:1fa2 1fab:1fa3 1fac:1fa4 1fad:1fa5 1fae:1fa6 1faf:1fa7 '
            '1fbc:1fb3 1fcc:1fc3 1ffc:1ff3 2126:3c9 212a:6b 212b:e5'
        END, ' ') entry) letters (letter, changed));

CREATE OR REPLACE FUNCTION sparql_in_case(p_text text, p_upper boolean) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    -- What may stand between the letters of a word: marks, apostrophes and the like.
    c_between CONSTANT pg_catalog.text := '[''.:^`\u00AD\u00B7\u0300-\u036F\u0384\u0387\u2018\u2019]*';
    c_letter CONSTANT pg_catalog.text :=
        '[A-Za-z\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u02AF\u0386\u0388-\u0481'
        '\u048A-\u052F\u1E00-\u1FBC\u1FC2-\u1FCC\u1FD0-\u1FDB\u1FE0-\u1FEC\u1FF2-\u1FFC]';
BEGIN
    IF octet_length(p_text) = length(p_text) THEN
        RETURN CASE WHEN p_upper THEN upper(p_text COLLATE "C") ELSE lower(p_text COLLATE "C") END;
    ELSIF NOT p_upper AND strpos(p_text, 'Σ') > 0 THEN
        -- Sigma has a form of its own at the end of a word.
        p_text := regexp_replace(p_text, format('(?<=%1$s%2$s)Σ(?!%2$s%1$s)', c_letter, c_between), 'ς', 'g');
    END IF;
    RETURN (SELECT coalesce(string_agg(coalesce(
                       CASE WHEN p_upper THEN ontomind_private.sparql_case_table(true) ->> letter
                            ELSE ontomind_private.sparql_case_table(false) ->> letter END, letter), ''), '')
            FROM string_to_table(p_text, NULL) letter);
END
$$;

-- From each letter to the others that have its upper or its lower case, which XPath calls its case variants.
CREATE OR REPLACE FUNCTION sparql_case_variants() RETURNS jsonb LANGUAGE sql IMMUTABLE PARALLEL SAFE
RETURN (
    WITH alike AS (
        SELECT array_agg(key) || CASE WHEN length(value) = 1 THEN ARRAY[value] END AS letters
        FROM unnest('{true,false}'::boolean[]) is_upper, jsonb_each_text(sparql_case_table(is_upper))
        GROUP BY is_upper, value
    )
    SELECT jsonb_object_agg(letter, others)
    FROM (SELECT letter, string_agg(DISTINCT other COLLATE "C", '') AS others
          FROM alike, unnest(letters) letter, unnest(letters) other WHERE other <> letter GROUP BY letter) variants);

-- What stands between the brackets of one of PostgreSQL's expressions, with the case variants of the characters and
-- ranges that it lists. Those of a class, which come as codes or by name, have none.
CREATE OR REPLACE FUNCTION sparql_regex_in_any_case(p_listed text) RETURNS text
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE AS $$
DECLARE
    c_last_letter CONSTANT integer := 125251;
BEGIN
    RETURN regexp_replace(p_listed, '(?<!\\)((?:\\\\)*)-$', '\1\\-') || (
        SELECT coalesce(string_agg(ontomind_private.sparql_case_variants() ->> chr(code), ''), '')
        FROM regexp_matches(regexp_replace(p_listed, '^\^', ''),
                 '\\U.{8}-\\U.{8}|\\u.{4}|\\x..|\[:[a-z]+:\]|(\\.|[^\\])(?:-(\\[^ux]|[^\\]))?', 'g') item,
             -- An escaped letter stands for a control.
             LATERAL (SELECT ascii(regexp_replace(regexp_replace(item[1], '^\\[a-zA-Z]', ' '), '^\\', '')),
                             ascii(regexp_replace(regexp_replace(item[2], '^\\[a-zA-Z]', ' '), '^\\', ''))
                     ) ends (first, last),
             generate_series(first, least(coalesce(last, first), c_last_letter)) code
        WHERE code NOT BETWEEN 55296 AND 57343);
END
$$;
