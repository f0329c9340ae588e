"""Lists what an installation offers: `python - routines|columns|commands < interface.py`, in its source tree.

The database is that of ONTOMIND_DB. Each line is a name and a list, separated by " | ".
"""

import os
import sys
from collections.abc import Iterator

import click
import psycopg

from ontomind_cli.cli import cli

QUERIES = {
    # Each routine, once with its arguments and once with what it returns.
    "routines": r"""
        SELECT line.* FROM pg_proc p, concat(pronamespace::regnamespace, '.', proname) name,
            pg_get_function_arguments(p.oid) arguments, pg_get_function_result(p.oid) result,
            LATERAL (VALUES
                (CASE prokind WHEN 'p' THEN 'CALL ' ELSE 'SELECT ' END || name, string_to_array(arguments, ', ')),
                ('result of ' || name, string_to_array(regexp_replace(result, '^TABLE\((.*)\)', 'TABLE, \1'), ', '))
            ) line (title, items)
        WHERE name ~ '^(ontomind|[ta]box_...)\.' AND line.items IS NOT NULL AND proname <> 'mine'
    """,
    # The tables woman, child and age stand for those of any class, object property and data property.
    "columns": """
        SELECT c.oid::regclass::text, array_agg(attname || ' ' || format_type(atttypid, atttypmod) ORDER BY attnum)
        FROM pg_class c JOIN pg_attribute ON attrelid = c.oid AND attnum > 0 AND NOT attisdropped
        WHERE relkind IN ('r', 'v', 'c') AND (relnamespace::regnamespace::text IN ('ontomind', 'empty')
                                              OR c.oid::regclass::text IN ('onto.woman', 'onto.child', 'onto.age'))
        GROUP BY 1
    """,
}


def commands(name: str, command: click.Command) -> Iterator[tuple[str, list[str]]]:
    """Each command with its arguments, and each spelling of a flag with the values that it can take."""

    def shape(parameter: click.Parameter) -> str:
        return f"{parameter.name}{'...' * (parameter.nargs != 1)}{' DEFAULT' * (not parameter.required)}"

    yield name, [shape(parameter) for parameter in command.params if isinstance(parameter, click.Argument)]
    for option in command.params:
        if isinstance(option, click.Option):
            for flag in option.opts + option.secondary_opts:
                yield f"{name} {flag}{' VALUE' * (not option.is_flag)}", []
                yield from ((f"{name} {flag} {choice}", []) for choice in getattr(option.type, "choices", ()))
    for subname, subcommand in getattr(command, "commands", {}).items():
        yield from commands(f"{name} {subname}", subcommand)


with psycopg.connect(os.environ["ONTOMIND_DB"]) as db:
    rows = commands("ontomind", cli) if sys.argv[1] == "commands" else db.execute(QUERIES[sys.argv[1]])
    print(*sorted({" | ".join([name, *items]) for name, items in rows}), sep="\n")
