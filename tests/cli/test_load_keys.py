"""CSV files whose rows have keys: prefixes keep them apart, and a load warns where none does."""

import pytest

from ontomind.client.loading import LoadOptions, TableLayout, load_paths
from ontomind.errors import UserError

USERS = "id,login,memberOf\n1,ann,2\n2,guest,\n"
GROUPS = "id,title\n2,admins\n3,staff\n"


@pytest.fixture
def load(kb, tmp_path):
    """Loads files given as name=content, and returns all warnings."""

    def load(subject="id", replace=False, layout=None, **files):
        for name, content in files.items():
            (tmp_path / f"{name}.csv").write_text(content, encoding="utf-8")
        kb.run("SET ontomind.explain = off")
        options = LoadOptions(replace=replace, layout=TableLayout(subject, **layout or {}))
        report = load_paths(kb.db, [tmp_path / f"{name}.csv" for name in files], None, options=options)
        return [each for each in report.warnings + kb.notices if "become new data properties" not in each]

    return load


def test_prefixes_on_the_command_line(ontomind, kb, tmp_path):
    (users := tmp_path / "users.csv").write_text(USERS)
    (groups := tmp_path / "groups.csv").write_text(GROUPS)
    ontomind.succeeds(
        "load", users, "--subject", "id", "--subject-prefix", "usr/", "--column-prefix", "member of", "g/"
    )
    ontomind.succeeds("load", groups, "--subject", "id", "--subject-prefix", "g/")
    assert kb.rows("SELECT domain, range FROM memberof") == kb.rows("SELECT id_of('usr/1'), id_of('g/2')")
    assert kb.column("SELECT name FROM a_resource ORDER BY 1") == ["g/2", "g/3", "usr/1", "usr/2"]
    assert "needs --subject" in ontomind.fails("load", users, "--subject-prefix", "usr/")
    assert "cannot be empty" in ontomind.fails("load", users, "--subject", "id", "--subject-prefix", "")


@pytest.mark.parametrize(
    ("subject", "row", "name"),
    [
        ("a", "007,x", "k/007"),
        ("a", "50%/é x:y,x", "k/50%/é x:y"),
        ("b, A", "1/2,50%", "k/50%25/1%2F2"),
    ],
)
def test_a_row_is_the_individual_that_its_bare_word_names(kb, load, subject, row, name):
    kb.declare("Known")
    kb.run("CALL abox_add.add_class_fact(%s, 'Known')", name)
    assert load(subject, layout={"subject_prefix": "k/"}, rows=f"a,b,note\n{row},n\n") == []
    assert kb.column("SELECT domain FROM note") == kb.column("SELECT id_of(%s)", name)
    assert kb.column("SELECT name FROM a_resource") == [name]


def test_a_part_of_a_key_may_refer_to_a_row(kb, load):
    load("hall, spot", layout={"subject_prefix": "s/", "column_prefixes": (("hall", "h/"),)}, rows="hall,spot\n1,2\n")
    assert kb.table("hall") == {"s/1/2,h/1": "a"}


def test_numbers_that_meet_are_warned_of_until_a_prefix_parts_them(kb, load):
    assert load(users=USERS) == load(users=USERS) == []
    [warning] = load(groups=GROUPS)
    for words in ('groups.csv" shares 1 numeric subject with', 'users.csv", such as 2,', "--subject-prefix"):
        assert words in warning
    assert load(replace=True, layout={"subject_prefix": "grp/"}, groups=GROUPS) == []
    assert kb.table("title") == {"grp/2,admins": "a", "grp/3,staff": "a"}
    assert load(users=USERS) == []


def test_two_files_of_one_load_are_warned_of_once(load):
    [warning] = load(users=USERS, groups=GROUPS)
    assert "users.csv" in warning
    assert "groups.csv" in warning


def test_what_is_no_meeting_of_numeric_subjects(kb, load):
    kb.declare("Known", "memberOf")
    kb.run("CALL abox_add.add_class_fact('3', 'Known')")
    assert load(users="id,memberOf\n1,2\nann,3\n") == []
    assert load(groups=GROUPS + "ann,named\n") == []


def test_mistakes_with_prefixes(kb, load):
    kb.declare(data="login")
    with pytest.raises(UserError, match="is a data property"):
        load(layout={"column_prefixes": (("login", "x/"),)}, users=USERS)
    with pytest.raises(UserError, match="--subject-prefix"):
        load(layout={"column_prefixes": (("id", "x/"),)}, users=USERS)
    with pytest.raises(UserError, match="the row has no"):
        load("id, memberOf", users=USERS)
    warnings = load(layout={"column_prefixes": (("boss", "usr/"), ("teem", "x/"))}, users="id,boss\n1,2.0\n2,\n3,1.0\n")
    assert len(warnings) == 2
    assert "2.0" in warnings[0]
    assert "--column-prefix names no column" in warnings[1]
