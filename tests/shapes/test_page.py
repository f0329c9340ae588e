"""docs/validation.md, followed from top to bottom."""

import shlex
from dataclasses import replace
from itertools import pairwise

from tests.cli.test_docs import DOCS, trimmed
from tests.support.markdown import code_blocks
from tests.support.postgres import run_psql


def test_the_examples_give_what_is_shown(ontomind, pg_bin, db_url, tmp_path):
    ontomind = replace(ontomind, folder=tmp_path)
    for (language, text), (next_language, shown) in pairwise([*code_blocks(DOCS / "validation.md"), ("", "")]):
        if language == "turtle":
            (tmp_path / "payments.ttl").write_text(text, encoding="utf-8")
        elif language == "console":
            command, _, output = text.partition("\n")
            result = ontomind(*shlex.split(command)[2:])
            assert (result.returncode, result.stdout) == (int("violation" in output), output), result.stderr
        elif language == "sql":
            result = run_psql(pg_bin, db_url, "--quiet", script="SET ontomind.explain = off;\n" + text)
            shown = shown if next_language == "text" else ""
            assert trimmed(shown) in trimmed(result.stdout + result.stderr).replace(str(tmp_path), "/path/to")
            assert ("ERROR" in result.stderr) == ("ERROR" in shown), result.stderr
