"""What only a real process shows."""

import os
import signal
import subprocess
import sys

import pytest

import verified_lcp as vl

COMMAND = [sys.executable, "-m", "verified_lcp"]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


@pytest.mark.parametrize(
    ("line", "words"),
    [("--help", "exit status"), ("--version", vl.__version__), ("check c.json", "ACCEPTED")],
)
def test_no_numerical_library_is_loaded(run, line, words):
    run("certify p.json -o c.json")
    done = subprocess.run([sys.executable, "-X", "importtime", *COMMAND[1:], *line.split()], **PIPES)
    assert done.returncode == 0
    assert words in done.stdout
    assert not {"numpy", "scipy", "flint", "mpmath", "tqdm"} & set(done.stderr.split())


@posix
def test_a_broken_pipe(run):
    run("certify p.json -o c.json")
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "report", "c.json"], **{**PIPES, "stdout": writing})
    os.close(writing)
    assert (done.returncode, done.stderr) == (2, "verified-lcp: cannot write the output: broken pipe\n")


def test_a_terminal_that_knows_only_ascii(run):
    vl.certify(vl.Problem([[1]], [-1], labels=["λ"])).save("c.json")
    done = subprocess.run(
        [*COMMAND, "report", "c.json"], env={**os.environ, "PYTHONIOENCODING": "ascii"}, **PIPES
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert r"\u03bb" in done.stdout


@posix
def test_ctrl_c_in_a_batch(run):
    os.mkfifo("waiting")
    line = [*COMMAND, "certify", "p.json", "two.json", "waiting", "-o", "out"]
    with subprocess.Popen(line, start_new_session=True, **PIPES) as process:
        # Python handles a signal that comes just before a read only once the read ends, so close the pipe.
        with open("waiting", "w"):
            os.killpg(process.pid, signal.SIGINT)
        assert (process.communicate()[1], process.returncode) == ("verified-lcp: interrupted\n", 130)
    assert os.listdir("out") == []
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
