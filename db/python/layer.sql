-- The optional PL/Python layer. `ontomind install-python` fills in the folder and the release; a superuser runs it.
--
-- The functions run with their caller's rights, and only the owner of the installation may call them. They have a
-- schema of their own, which db/install.sql leaves alone. private/features/python/layer.sql is their one caller.

BEGIN;
SET LOCAL client_min_messages = warning;
SET LOCAL search_path = pg_catalog, pg_temp;

-- Calls nothing of the installation's, whose owner could make it do anything with a superuser's rights.
DO $$
DECLARE
    v_version regprocedure := to_regprocedure('ontomind.version()');
BEGIN
    IF v_version IS NULL THEN
        RAISE 'OntoMinD is not installed in database "%"', current_database()
            USING ERRCODE = '55000', HINT = 'Run `ontomind install` first, as its owner.';
    ELSIF strpos(pg_get_functiondef(v_version), quote_literal('@RELEASE@')) = 0 THEN
        RAISE 'this layer is for OntoMinD @RELEASE@, and the database has another release'
            USING ERRCODE = '55000', HINT = 'Run `ontomind install` first, as its owner.';
    ELSIF EXISTS (SELECT FROM pg_namespace n JOIN pg_roles r ON r.oid = n.nspowner
                  WHERE n.nspname = 'ontomind_python' AND NOT r.rolsuper) THEN
        RAISE 'the layer needs the schema name ontomind_python, which is taken'
            USING ERRCODE = '42P06', HINT = 'Rename that schema.';
    END IF;
END
$$;

CREATE EXTENSION IF NOT EXISTS plpython3u;
CREATE SCHEMA IF NOT EXISTS ontomind_python;
COMMENT ON SCHEMA ontomind_python IS 'Internal to OntoMinD: made by `ontomind install-python`.';

-- Makes the package importable in this session. Returns why it cannot serve that release of the SQL, or NULL.
CREATE OR REPLACE FUNCTION ontomind_python.start(release text) RETURNS text LANGUAGE plpython3u STABLE AS $python$
import os
import sys

folder = @FOLDER@
if release != "@RELEASE@":
    return f"it is from release @RELEASE@, and the SQL is from release {release}"
loaded = sys.modules.get("ontomind") or sys.modules.get("ontomind_cli")  # The latter in release 0.1.
if loaded and not loaded.__file__.startswith(folder + os.sep):
    return "this session has loaded an earlier layer, and must reconnect"
if folder not in sys.path:
    if not os.access(os.path.join(folder, "ontomind", "__init__.py"), os.R_OK):
        return f"the server's account cannot read {folder}"
    sys.path.insert(0, folder)
try:
    import pyoxigraph  # The one library that is built for a certain Python.
    import ontomind.plpython.entries
except ImportError as error:
    return f"the server's Python {sys.version.split()[0]} cannot import from {folder}: {error}"
$python$;

CREATE OR REPLACE FUNCTION ontomind_python.compile_query(kb text, query text, existential boolean, lasting boolean)
RETURNS jsonb LANGUAGE plpython3u STABLE AS $python$
from ontomind.plpython import entries

return entries.compile_query(plpy, kb, query, existential, lasting)
$python$;

CREATE OR REPLACE FUNCTION ontomind_python.stage_document(document text, syntax text, source text, background jsonb)
RETURNS jsonb LANGUAGE plpython3u AS $python$
from ontomind.plpython import entries

return entries.stage_document(plpy, document, syntax, source, background)
$python$;

DO $$
DECLARE
    v_owner regrole := (SELECT proowner FROM pg_proc WHERE oid = to_regprocedure('ontomind.version()'));
    v_problem text := ontomind_python.start('@RELEASE@');
    -- Default privileges may have let others in.
    v_others text := concat_ws(', ', 'PUBLIC', (
        SELECT string_agg(DISTINCT a.grantee::regrole::text, ', ')
        FROM pg_namespace n JOIN pg_proc p ON p.pronamespace = n.oid, aclexplode(n.nspacl || p.proacl) a
        WHERE n.nspname = 'ontomind_python' AND a.grantee NOT IN (0, n.nspowner, p.proowner)));
BEGIN
    IF v_problem IS NOT NULL THEN
        RAISE 'the PL/Python layer cannot start: %', v_problem USING ERRCODE = '55000',
            HINT = 'Run this on the server''s machine, with a --folder that it can read and the --python that it uses.';
    END IF;
    EXECUTE format('REVOKE ALL ON SCHEMA ontomind_python FROM %s', v_others);
    EXECUTE format('REVOKE ALL ON ALL FUNCTIONS IN SCHEMA ontomind_python FROM %s', v_others);
    EXECUTE format('GRANT USAGE ON SCHEMA ontomind_python TO %s', v_owner);
    EXECUTE format('GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA ontomind_python TO %s', v_owner);
END
$$;

COMMIT;
