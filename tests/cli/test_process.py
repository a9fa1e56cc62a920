"""What only a real process shows: imports, signals, pipes, locales and installed copies."""

import os
import shutil
import signal
import site
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SUTRA = [sys.executable, "-m", "sutra"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


def output(*command, **keywords):
    done = subprocess.run(command, timeout=600, encoding="utf-8", **PIPES, **keywords)
    assert done.returncode == 0, done.stderr
    return done.stdout


def imported_by(*statements):
    code = "\n".join(["import sys", *statements, "print(*sys.modules)"])
    return set(output(sys.executable, "-c", code).splitlines()[-1].split())


def test_the_ir_tools_never_import_torch():
    modules = imported_by(
        "from sutra.cli import main, opt, translate",
        "assert main(['check', 'p.su']) == 0",
        "assert opt.main(['p.su', '-p', 'sutra-lower']) == 0",
        "assert translate.main(['p.su', '--emit=vsa']) == 0",
    )
    assert "xdsl" in modules
    assert "torch" not in modules


def test_the_demo_reads_by_meaning_and_a_warm_run_loads_no_model(sh):
    demo = str(ROOT / "examples" / "role_filler_record.su")
    assert sh("sutra", "run", demo).out == "a doctor in Japan\n"
    modules = imported_by("from sutra.cli import main", f"assert main(['run', {demo!r}]) == 0")
    assert "torch" in modules
    assert not modules & {"sentence_transformers", "transformers", "torch._dynamo"}


def test_text_survives_an_ascii_locale():
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert output(*SUTRA, "run", "p.su", "--entry", "echo", "日本", env=ascii_only) == "日本\n"


def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen([Path(sysconfig.get_path("scripts"), "sutra-opt"), "p.su"], **PIPES) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_ctrl_c_stops_an_endless_loop():
    Path("spin.su").write_text("function int main(int n) { while (n != 0) { n = n + 2; } return n; }")
    Path("t.csv").write_text("n\n" + "0\n" * 1024 + "1\n")
    command = [*SUTRA, "run", "spin.su", "--data", "t.csv"]
    # A test runner started in the background ignores SIGINT, and so would its children.
    with subprocess.Popen(command, **PIPES, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
        try:
            assert process.stdout.readline() == b"0\n"  # the first batch is done, and the second never will be
            process.send_signal(signal.SIGINT)
            _, err = process.communicate(timeout=60)
        finally:
            process.kill()
    assert (err, process.returncode) == (b"interrupted\n", -signal.SIGINT)


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_runs_outside_the_checkout(folder, route):
    project, pip = folder / "project", [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    for name in ("sutra", "dialects", "passes", "frontends"):
        shutil.copytree(ROOT / name, project / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, project)
    if route == "wheel":
        output(sys.executable, "-m", "build", "--no-isolation", project)  # an sdist, and the wheel from that
        [target] = (project / "dist").glob("*.whl")
    else:
        git = ["git", "-C", project, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--no-verify", "-m", "Copy"]):
            output(*git, *step)
        target = f"git+{project.as_uri()}"

    # A path in a .pth file is searched, but its own .pth files, and so the editable install, are not run.
    environment = folder / "environment"
    venv.create(environment, symlinks=True)
    [packages] = environment.glob("lib/*/site-packages")
    (packages / "development.pth").write_text("\n".join(site.getsitepackages()))
    flags = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed", "--no-compile"]
    output(environment / "bin" / "python", *pip[1:], "install", *flags, target)
    shutil.rmtree(project)

    assert output(environment / "bin" / "sutra", "run", "p.su") == "red\n"
    home = output(environment / "bin" / "python", "-c", "import sutra.passes; print(sutra.passes.__file__)")
    assert home.startswith(str(packages))
