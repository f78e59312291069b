from pathlib import Path

import pytest

from wallkit.errors import InputError
from wallkit.workbook.outputs import MANIFEST, publish


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_text()
        for path in folder.rglob("*")
        if path.is_file() and path.name != MANIFEST
    }


@pytest.fixture
def run(tmp_path_factory, tmp_path):
    def stage_and_publish(files):
        scratch = tmp_path_factory.mktemp("scratch")
        for name, text in files.items():
            (scratch / "new" / name).parent.mkdir(parents=True, exist_ok=True)
            (scratch / "new" / name).write_text(text)
        return publish(scratch / "new", tmp_path, scratch / "old")

    return stage_and_publish


def test_a_rerun_replaces_its_own_files_and_no_others(run, tmp_path):
    run({"a/same": "1", "a/stale": "1", "a/edited.csv": "1", "b/other": "1"})
    (tmp_path / "a" / "mine").write_text("mine")
    (tmp_path / "a" / "edited.csv").write_text("edit")
    assert run({"a/same": "2", "a/edited.csv": "2"}) == [tmp_path / "a" / "edited-edited-1.csv"]
    expected = {"a/same": "2", "a/edited.csv": "2", "a/edited-edited-1.csv": "edit", "a/mine": "mine", "b/other": "1"}
    assert contents(tmp_path) == expected


def test_a_user_s_file_in_the_way_is_refused(run, tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(InputError, match="was not written by wallkit"):
        run({"a/x": "1", "index.html": "ours"})
    assert contents(tmp_path) == {"index.html": "mine"}


@pytest.mark.parametrize("failing_move", range(6))
def test_an_interruption_while_moving_is_rolled_back(run, tmp_path, monkeypatch, failing_move):
    run({"a/x": "1", "a/y": "1"})
    manifest, replace, calls = (tmp_path / MANIFEST).read_text(), Path.replace, iter(range(100))

    def interrupted(source, target):
        if next(calls) == failing_move:
            raise KeyboardInterrupt
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        run({"a/x": "2", "a/z": "2"})
    assert contents(tmp_path) == {"a/x": "1", "a/y": "1"}
    assert (tmp_path / MANIFEST).read_text() == manifest
