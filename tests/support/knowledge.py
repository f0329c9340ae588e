"""Short ways to fill and read a knowledge base."""

import re
from contextlib import contextmanager

import psycopg
import pytest
from psycopg import sql


class Knowledge:
    def __init__(self, connection):
        self.db = connection
        self.notices = []
        connection.add_notice_handler(lambda notice: self.notices.append(notice.message_primary))

    def run(self, statement, *values):
        """Runs a statement, and returns its notices."""
        self.notices.clear()
        self.db.execute(statement, values or None)
        return list(self.notices)

    def rows(self, query, *values):
        return self.db.execute(query, values or None).fetchall()

    def column(self, query, *values):
        return [row[0] for row in self.rows(query, *values)]

    def value(self, query, *values):
        [value] = self.column(query, *values)
        return value

    def declare(self, classes="", properties="", data=""):
        for routine, names in (("class", classes), ("object_property", properties), ("data_property", data)):
            for name in names.split():
                self.run(f"CALL tbox_add.add_{routine}(%s)", name)

    def add(self, *statements):
        """Takes axioms in functional syntax, rules, and facts such as `Wine(Petrus)` and `sugar(Petrus, dry)`."""
        return [notice for statement in statements for notice in self._change("add", statement)]

    def delete(self, *statements):
        return [notice for statement in statements for notice in self._change("delete", statement)]

    def _change(self, verb, statement):
        if " <- " in statement:
            return self.run(f"CALL tbox_{verb[:3]}.{verb}_rule(%s)", statement)
        fact = re.fullmatch(r"(?!\w*Property\()(\w+)\((\w+)(?:, (\S+))?\)", statement)
        if not fact:
            return self.run(f"CALL tbox_{verb[:3]}.{verb}_axiom(%s)", statement)
        if fact[3] is None:
            return self.run(f"CALL abox_{verb[:3]}.{verb}_class_fact(%s, %s)", fact[2], fact[1])
        return self.run(f"CALL abox_{verb[:3]}.{verb}_property_fact(%s, %s, %s)", fact[2], fact[3], fact[1])

    def table(self, name):
        """A table's rows, each with its flags: `a` for asserted, `i` for inferred."""
        relation = sql.SQL(self.value("SELECT tbox_qry.table_of(%s)::text", name))
        kind = self.column(
            "SELECT kind FROM property WHERE to_regclass(quote_ident(table_name)) = tbox_qry.table_of(%s)", name
        )
        individual = "(SELECT name FROM a_resource WHERE resource_id = t.{})".format
        key = {
            (): individual("indiv_id"),
            ("object",): f"{individual('domain')} || ',' || {individual('range')}",
            ("data",): f"{individual('domain')} || ',' || t.range",
        }[tuple(kind)]
        query = sql.SQL("SELECT {}, asserted, inferred FROM {} t").format(sql.SQL(key), relation)
        return {row: "a" * asserted + "i" * inferred for row, asserted, inferred in self.db.execute(query)}

    def entails(self, axiom):
        return self.value("SELECT tbox_qry.entails(%s)", axiom)

    def differences(self):
        return self.rows("SELECT * FROM ontomind.verify()")


@contextmanager
def refused(code, *words):
    """Expects an error with this SQLSTATE, whose message, detail and hint together contain the words.

    Afterwards, the list that it yields holds that text.
    """
    told = []
    with pytest.raises(psycopg.Error) as caught:
        yield told
    diagnosis = caught.value.diag
    text = f"{diagnosis.message_primary}\n{diagnosis.message_detail}\n{diagnosis.message_hint}"
    told.append(text)
    assert diagnosis.sqlstate == code, text
    for word in words:
        assert word in text, text
