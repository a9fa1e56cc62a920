import errno
import itertools
import os
import threading

import pytest

from sutra import DataError
from sutra.driver import publish

NAMES = ("program.py", "program.sdb")


def write(folder, version):
    with publish.publishing(folder) as stage:
        for name in NAMES:
            (stage / name).write_text(version)


def versions(folder):
    return {(folder / name).read_text() if (folder / name).exists() else None for name in NAMES}


def assert_tidy(folder, *others):
    assert sorted(os.listdir(folder)) == sorted([*NAMES, *others])
    assert not any((folder / name).is_symlink() for name in NAMES)


class Killed(BaseException):
    pass


@pytest.mark.parametrize("before", ["old", None])
def test_a_kill_at_any_step_leaves_one_whole_build(folder, monkeypatch, before):
    seen = set()
    for allowed in itertools.count():
        out = folder / str(allowed)
        out.mkdir()
        (out / "notes.txt").write_text("mine")
        if before:
            write(out, before)
        steps = itertools.count()

        def mortal(real, allowed=allowed, steps=steps):
            def call(*args, **kwargs):
                if next(steps) >= allowed:  # a dead process cleans nothing up either
                    raise Killed
                return real(*args, **kwargs)

            return call

        with monkeypatch.context() as patch:
            for name in ("mkdir", "link", "symlink", "replace", "unlink", "rmdir"):
                patch.setattr(os, name, mortal(getattr(os, name)))
            try:
                write(out, "new")
                break
            except Killed:
                pass
        assert versions(out) in ({before}, {"new"})
        seen |= versions(out)
        write(out, "next")
        assert versions(out) == {"next"}
        assert_tidy(out, "notes.txt")
    assert seen == {before, "new"}


def test_a_full_disk_keeps_the_old_build(folder):
    write(folder / "out", "old")
    with pytest.raises(DataError, match="No space left"), publish.publishing(folder / "out") as stage:
        (stage / NAMES[0]).write_text("new")
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    assert versions(folder / "out") == {"old"}
    assert_tidy(folder / "out")


@pytest.mark.parametrize("missing", ["link", "symlink"])
def test_a_file_system_without_links(folder, monkeypatch, missing):
    def refuse(*args, **kwargs):
        raise OSError(errno.EPERM, "not supported")

    write(folder / "out", "old")
    monkeypatch.setattr(os, missing, refuse)
    write(folder / "out", "new")
    assert versions(folder / "out") == {"new"}
    assert_tidy(folder / "out")


def test_a_folder_in_the_way_is_kept(folder):
    (folder / "program.sdb").mkdir()
    (folder / "program.sdb" / "mine").touch()
    with pytest.raises(DataError, match="this is a folder"):
        write(folder, "new")
    assert (folder / "program.sdb" / "mine").exists()
    assert not (folder / "program.py").exists()


def test_builds_at_once_take_turns(folder):
    threads = [threading.Thread(target=write, args=(folder / "out", str(n))) for n in range(8)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(versions(folder / "out")) == 1
    assert_tidy(folder / "out")
