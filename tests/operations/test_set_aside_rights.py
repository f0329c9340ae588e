"""Who may load leniently, and who sees what was set aside."""

from pathlib import Path

from ontomind.client.loading import LoadOptions, load_paths
from tests.cli.test_load import save
from tests.cli.test_load_lenient import lines_set_aside


def test_a_writer_may_load_leniently_and_only_readers_see_the_list(wine, new_role, tmp_path: Path) -> None:
    writer, stranger = new_role(), new_role()
    wine.run("CALL create_kb('other')")
    wine.run("CALL grant_right('write', %s)", writer.role)
    wine.run("CALL grant_right('read', %s, kb => 'other')", stranger.role)
    path = save(tmp_path, "a.ttl", "@prefix : <urn:ontomind:onto#> .\n:a a :Wine .\n:a a :Food .\n:a a <x y> .")
    load_paths(writer.db, [path], None, options=LoadOptions(lenient=True))
    assert (lines_set_aside(writer.db), lines_set_aside(stranger.db)) == ([3, 4], [])
