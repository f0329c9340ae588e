-- Who may read which document, through nested groups and nested folders. Run it in a database that has OntoMinD:
--
--     psql -d DATABASE -f examples/access_control.sql
--
-- Use an ordinary role, since no row-level security binds a superuser.

CALL ontomind.create_kb('access');
SET ontomind.kb = access;
SET search_path = public, ontomind;
SET ontomind.explain = off;

CREATE SCHEMA office;
CREATE TABLE office.usr (id integer PRIMARY KEY, login text);
CREATE TABLE office.grp (id integer PRIMARY KEY, name text, parent_id integer REFERENCES office.grp);
CREATE TABLE office.member (
    usr_id integer REFERENCES office.usr, grp_id integer REFERENCES office.grp, PRIMARY KEY (usr_id, grp_id));
CREATE TABLE office.folder (id integer PRIMARY KEY, name text, parent_id integer REFERENCES office.folder);
CREATE TABLE office.share (
    grp_id integer REFERENCES office.grp, folder_id integer REFERENCES office.folder, PRIMARY KEY (grp_id, folder_id));
CREATE TABLE office.document (id integer PRIMARY KEY, title text, folder_id integer REFERENCES office.folder);

INSERT INTO office.usr VALUES (1, 'ann'), (2, 'bob'), (3, 'guest');
INSERT INTO office.grp VALUES (1, 'staff', NULL), (2, 'engineering', 1), (3, 'databases', 2), (4, 'finance', 1);
INSERT INTO office.member VALUES (1, 3), (2, 4);
INSERT INTO office.folder VALUES (1, 'company', NULL), (2, 'designs', NULL), (3, 'storage', 2), (4, 'accounts', NULL);
INSERT INTO office.share VALUES (1, 1), (2, 2), (4, 4);
INSERT INTO office.document VALUES (1, 'Handbook', 1), (2, 'Backup plan', 3), (3, 'Payroll', 4);

-- A member reads what its group reads, and whoever reads a folder reads the folders inside it.
CALL tbox_add.add_object_property('memberOf');
CALL tbox_add.add_object_property('holds');
CALL tbox_add.add_object_property('reads');
CALL tbox_add.add_axiom('SubObjectPropertyOf(ObjectPropertyChain(memberOf reads) reads)');
CALL tbox_add.add_axiom('SubObjectPropertyOf(ObjectPropertyChain(reads holds) reads)');

-- User 3, group 3 and folder 3 are three individuals. The documents need not be any.
CALL identify('office.usr');
CALL identify('office.grp');
CALL identify('office.folder');
CALL map_property('memberOf', 'office.member', subject => 'usr_id', object => 'grp_id');
CALL map_property('memberOf', 'office.grp', subject => 'id', object => 'parent_id');
CALL map_property('holds', 'office.folder', subject => 'parent_id', object => 'id');
CALL map_property('reads', 'office.share', subject => 'grp_id', object => 'folder_id');

-- The view has the ids of a user and a folder. The application says who its user is, in the setting office.usr_id.
CALL create_key_view('office.readable', 'reads', 'office.usr', object_relation => 'office.folder');

-- FORCE binds even you, the table's owner. An application's role needs SELECT on the table and the view, and no right
-- on the knowledge base.
ALTER TABLE office.document ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
CREATE POLICY readable ON office.document FOR SELECT USING (EXISTS (
    SELECT FROM office.readable
    WHERE subject_id = nullif(current_setting('office.usr_id', true), '')::integer AND object_id = folder_id));

-- Ann is in databases, which is in engineering, which is in staff. Bob is in finance, and the guest in no group.
SET office.usr_id = 1;
SELECT 'ann' AS who, title FROM office.document ORDER BY id;
SET office.usr_id = 2;
SELECT 'bob' AS who, title FROM office.document ORDER BY id;
SET office.usr_id = 3;
SELECT 'guest' AS who, title FROM office.document ORDER BY id;

-- Why may Ann read the folder storage?
SELECT conclusion, reason
FROM abox_qry.explain_property_fact(name_of('office.usr', 1), name_of('office.folder', 3), 'reads');

-- One UPDATE moves her group to finance, and what she may read changes with it.
UPDATE office.grp SET parent_id = 4 WHERE id = 3;
SET office.usr_id = 1;
SELECT 'ann, moved' AS who, title FROM office.document ORDER BY id;
