"""The command among pipes, signals, full disks, terminals and other platforms."""

import errno
import io
import os
import signal
import subprocess
import sys
import time
from unittest import mock

import pytest
from helpers import refusal, run, spawn

from rsconstants.cli import main

COMMAND = [sys.executable, "-m", "rsconstants", "kn", "--n0=20", "--pstar=0.95", "--no-cache"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits, devices and signals")


@posix
@pytest.mark.parametrize("unbuffered", ["1", ""])
@pytest.mark.parametrize("k", ["2:20", "2:2000"])
def test_output_that_is_cut_short_is_an_error(tmp_path, unbuffered, k):
    import resource

    with open(tmp_path / "out", "wb") as out:
        done = subprocess.run(
            [*COMMAND, f"--k={k}"],
            stdout=out,
            stderr=subprocess.PIPE,
            # The limit would cut a new .pyc file short too, and break every later import.
            env=os.environ | {"PYTHONUNBUFFERED": unbuffered, "PYTHONDONTWRITEBYTECODE": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
        )
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)


@posix
@pytest.mark.parametrize("path", ["/dev/stdout", "/dev/fd/1"])
def test_output_to_a_redirected_stream_appends(tmp_path, path):
    log = tmp_path / "log"
    log.write_text("kept\n")
    with open(log, "ab") as out:
        subprocess.run([*COMMAND, "--k=6", f"--output={path}"], stdout=out, check=True)
    assert log.read_text() == "kept\n0.254760132695\n"


@posix
def test_a_terminated_command_leaves_no_draft(tmp_path):
    child = subprocess.Popen([*COMMAND, "--k=2:900000", f"--output={tmp_path}/h.csv"])
    while child.poll() is None and not any(tmp_path.glob(".*")):
        time.sleep(0.01)
    child.send_signal(signal.SIGTERM)
    assert (child.wait(), list(tmp_path.iterdir())) == (143, [])


def test_a_plot_ignores_a_notebooks_backend(tmp_path):
    command = f"rinott --k 2:4 --n0 20 --pstar 0.9 --plot {(tmp_path / 'h.png').as_posix()}"
    for backend in ("module://matplotlib_inline.backend_inline", "no such backend"):
        assert spawn(command, env=os.environ | {"MPLBACKEND": backend})[::2] == (0, "")


@pytest.mark.parametrize(
    ("command", "text"),
    [
        ("check rinott - --n0 20 --pstar 0.95", "k,h,@\n2,2.452,1\n3,@,2\n"),
        ("check rinott - --n0 20 --pstar 0.95 --format csv", "k,h\n2,2.452\n3,@\n"),
        ("check rinott - --n0 20 --pstar 0.95", "k,x@,y@\n2,2.452,2.5\n"),
        ("select gupta - --n 1 --sigma 1 --pstar 0.9", "@,B\n1.5,2\n"),
    ],
)
def test_a_file_cannot_steer_the_terminal(command, text):
    outcome = run(command, stdin=text.replace("@", "\x1b]0;title\x1b\\\x9b2J").encode())
    shown = outcome.out + outcome.err
    assert "\\x1b]0" in shown and not set(shown) & set("\x1b\x9b")


@pytest.mark.parametrize(
    "name",
    [
        "synchronized.java",
        "strictfp.java",
        "IllegalArgumentException.java",
        "ismember.m",
        "until.m",
    ],
)
def test_a_name_that_would_not_compile_is_refused(tmp_path, name):
    outcome = run("rinott --k 2 --n0 20 --pstar 0.9 --output", tmp_path / name)
    assert "must be an identifier that neither" in refusal(outcome)


def test_windows_does_not_expand_arguments():
    with mock.patch("click.Group.main") as underlying:
        main()
    assert underlying.call_args.kwargs["windows_expand_args"] is False


def test_a_closed_pipe_on_windows_ends_quietly(tmp_path):
    class Closed(io.FileIO):
        def write(self, data):
            raise OSError(errno.EINVAL, "Invalid argument")

    with (
        io.TextIOWrapper(Closed(tmp_path / "pipe", "w")) as pipe,
        mock.patch("sys.stdout", pipe),
        pytest.raises(SystemExit, match="141"),
    ):
        main([*COMMAND[3:], "--k=6"])


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("rinot", "rinott"), ("Sample_size", "sample-size"), ("select nsg", "nsgs")],
)
def test_a_mistyped_command_gets_a_suggestion(typed, meant):
    outcome = run(typed)
    assert outcome.code == 2 and f"Did you mean {meant}" in outcome.err


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("koenig-law", "needs --k, and --m, and --n0 or --df, and --pstar or --alpha."),
        ("select kn -", "needs --delta, and --n0, and --pstar or --alpha."),
        ("sample-size rinott", "needs --variances, and --n0, and --delta, and --pstar or --alpha."),
    ],
)
def test_all_that_is_missing_is_named_at_once(command, words):
    assert words in refusal(run(command))
