"""The documentation agrees with the product. Results must match; the wording of notices is free."""

import re
import shlex
from itertools import pairwise

import click
import psycopg
import pytest

from ontomind_cli.cli import cli
from ontomind_cli.embedded.cluster import SUPERUSER
from tests.support.command_line import REPOSITORY
from tests.support.markdown import code_blocks, console_examples
from tests.support.postgres import OWNER, run_psql

README = REPOSITORY / "README.md"
DOCS = REPOSITORY / "docs"
PAGES = [README, *sorted(DOCS.glob("*.md")), *sorted(REPOSITORY.glob("examples/*.md"))]
# Not plpython.md, whose examples need a server that has the layer.
SQL_PAGES = [
    README,
    *(DOCS / f"{name}.md" for name in ("tutorial", "mappings", "timing", "operations", "sql-reference", "constructs")),
    DOCS / "rules.md",
]
CONSOLE_PAGES = [DOCS / f"{name}.md" for name in ("cli", "files", "export", "sparql")]
OPTION = re.compile(r"--[a-z-]+")


def options_of(command):
    return {name for parameter in command.params for name in parameter.opts if name.startswith("--")}


def commands_under(group, prefix=""):
    for name, command in group.commands.items():
        if isinstance(command, click.Group):
            yield from commands_under(command, f"{prefix}{name} ")
        else:
            yield prefix + name, command


def test_the_table_of_commands_has_every_command_and_option_and_no_other():
    introduction, *sections = (DOCS / "cli.md").read_text(encoding="utf-8").split("\n## ")
    (table,) = (section for section in sections if section.startswith("All commands\n"))
    rows = re.findall(r"^\| `([a-z-]+(?: [a-z]+)*)(.*?)` \|", table, re.MULTILINE)
    documented = {name: set(OPTION.findall(usage)) for name, usage in rows}
    assert documented == {name: options_of(command) for name, command in commands_under(cli)}
    assert options_of(cli) <= set(OPTION.findall(introduction))


@pytest.mark.parametrize("page", CONSOLE_PAGES, ids=lambda page: page.name)
def test_the_command_line_examples_give_what_is_shown(page, ontomind):
    ontomind.succeeds("demo", "--keep", "bakery")
    examples = console_examples(page)
    assert examples
    for command, shown in examples:
        result = ontomind(*shlex.split(command)[1:])
        assert (result.returncode != 0) == ("Error: " in shown), f"{command}\n{result.stderr}"
        assert trimmed(result.stdout).replace(str(REPOSITORY), "/path/to") in shown, command


@pytest.fixture(scope="module")
def _cashier(pg_server):
    """The role that docs/operations.md grants rights to."""
    with psycopg.connect(pg_server.cluster.url(SUPERUSER, "postgres"), autocommit=True) as admin:
        admin.execute(f"CREATE ROLE cashier ROLE {OWNER}")
        yield
        admin.execute("DROP ROLE cashier")


@pytest.mark.usefixtures("_cashier")
@pytest.mark.parametrize("page", SQL_PAGES, ids=lambda page: page.name)
def test_the_sql_gives_what_is_shown(page, pg_bin, db_url):
    blocks = pairwise([*code_blocks(page), ("", "")])
    examples = [
        (text, after if kind == "text" else "") for (language, text), (kind, after) in blocks if language == "sql"
    ]
    assert examples
    script = "".join(f"{statements}\\echo @@\n\\warn @@\n" for statements, _ in examples)
    result = run_psql(pg_bin, db_url, "--quiet", script=script)
    answers = zip(result.stdout.split("@@\n")[:-1], result.stderr.split("@@\n")[:-1], strict=True)
    for (statements, shown), (rows, messages) in zip(examples, answers, strict=True):
        assert messages.count("ERROR: ") == shown.count("ERROR: "), f"{statements}\n{messages}"
        assert trimmed(rows) in shown, statements


def test_links_lead_to_files():
    broken = [
        f"{page.name}: {target}"
        for page in PAGES
        for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]*)?\)", page.read_text(encoding="utf-8"))
        if not (page.parent / target).exists()
    ]
    assert broken == []


def test_links_lead_to_headings():
    broken = [
        f"{page.name}: {target}#{anchor}"
        for page in PAGES
        for target, anchor in re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", page.read_text(encoding="utf-8"))
        if anchor not in anchors_of(page.parent / target if target else page)
    ]
    assert broken == []


def test_the_readme_names_only_targets_that_make_has():
    targets = re.findall(r"^([a-z-]+):", (REPOSITORY / "Makefile").read_text(), re.MULTILINE)
    named = re.findall(r"(?:^|`)make ([a-z-]+)", README.read_text(encoding="utf-8"), re.MULTILINE)
    assert {"demo", "test"} <= set(named) <= set(targets)


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def trimmed(output):
    return "\n".join(line.rstrip() for line in output.rstrip().splitlines())
