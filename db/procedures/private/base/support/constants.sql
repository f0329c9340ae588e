-- Fixed ids, IRIs and limits.

CREATE OR REPLACE FUNCTION nothing() RETURNS bigint LANGUAGE sql IMMUTABLE RETURN 0::bigint;

-- Marks the seed of a context that describes no particular individual.
CREATE OR REPLACE FUNCTION unnamed() RETURNS bigint LANGUAGE sql IMMUTABLE RETURN 1::bigint;

-- The filler of a context's link to itself.
CREATE OR REPLACE FUNCTION itself() RETURNS bigint LANGUAGE sql IMMUTABLE RETURN 2::bigint;

CREATE OR REPLACE FUNCTION direct_source() RETURNS bigint LANGUAGE sql IMMUTABLE RETURN 0::bigint;

-- The source of what is only supposed, to be rolled back.
CREATE OR REPLACE FUNCTION supposed_source() RETURNS bigint LANGUAGE sql IMMUTABLE RETURN -1::bigint;

CREATE OR REPLACE FUNCTION mapping_source(p_mapping bigint) RETURNS bigint LANGUAGE sql IMMUTABLE RETURN -p_mapping;

CREATE OR REPLACE FUNCTION is_mapped(p_source bigint) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN p_source < supposed_source();

-- The batch of a note that waits for its counterpart: see count_fewer.
CREATE OR REPLACE FUNCTION unmatched_batch() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 2147483647;

CREATE OR REPLACE FUNCTION is_helper(p_id bigint) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN abs(p_id) >= 4611686018427387904;

-- True of a user's class or property: not of a helper, an inverse, owl:Thing or a constant.
CREATE OR REPLACE FUNCTION is_named(p_kb bigint, p_id bigint) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN p_id > p_kb AND p_id < 4611686018427387904;

CREATE OR REPLACE FUNCTION owl(p_name text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN 'http://www.w3.org/2002/07/owl#' || p_name;

CREATE OR REPLACE FUNCTION rdf(p_name text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN 'http://www.w3.org/1999/02/22-rdf-syntax-ns#' || p_name;

CREATE OR REPLACE FUNCTION rdfs(p_name text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN 'http://www.w3.org/2000/01/rdf-schema#' || p_name;

CREATE OR REPLACE FUNCTION xsd(p_name text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN 'http://www.w3.org/2001/XMLSchema#' || p_name;

CREATE OR REPLACE FUNCTION short_datatype(p_datatype text) RETURNS text LANGUAGE sql IMMUTABLE
RETURN replace(replace(replace(replace(
    p_datatype, xsd(''), 'xsd:'), rdf(''), 'rdf:'), rdfs(''), 'rdfs:'), owl(''), 'owl:');

-- The classes and properties that every ontology has. They get no entity and no table.
CREATE OR REPLACE FUNCTION is_built_in(p_iri text) RETURNS boolean LANGUAGE sql IMMUTABLE
RETURN p_iri IN (owl('Thing'), owl('Nothing'), owl('topObjectProperty'), owl('bottomObjectProperty'),
                 owl('topDataProperty'), owl('bottomDataProperty'));

CREATE OR REPLACE FUNCTION max_nesting() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 100;

CREATE OR REPLACE FUNCTION max_equals() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 5000;

CREATE OR REPLACE FUNCTION max_transitions() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 5000;

CREATE OR REPLACE FUNCTION max_notices() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 20;

-- So many facts or names are quicker one by one than as a set.
CREATE OR REPLACE FUNCTION few() RETURNS integer LANGUAGE sql IMMUTABLE RETURN 12;
