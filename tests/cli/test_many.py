import json
import os
import shutil
from pathlib import Path

import pytest

import verified_lcp as vl
from verified_lcp.cli.outputs import certificate_names


def objects(done):
    return [json.loads(line) for line in done.out.splitlines()]


def test_one_bad_file_loses_no_other(run):
    done = run("certify p.json bad.json none.json - --jobs 2 -o out --json", Path("two.json").read_text())
    assert [(data["file"], data["status"]) for data in objects(done)] == [
        ("p.json", "exists"),
        ("bad.json", "error"),
        ("none.json", "no_solution"),
        ("-", "exists"),
    ]
    assert (done.status, done.err) == (2, "4 problems: 2 with a solution, 1 with no solution, 1 failed.\n")
    assert sorted(os.listdir("out")) == ["none.cert.json", "p.cert.json", "stdin.cert.json"]
    again = run("certify p.json none.json --jobs 1 -o out")
    assert again.status == 3
    assert again.out.endswith("Skipped 2 already certified.\n")


def test_names_do_not_collide():
    paths = ["a/p.json", "b/p.json", "a/p.csv", "a/P.json", "a/p.json.gz", "a/other.json"]
    names = certificate_names(paths)
    assert len({name.lower() for name in names}) == len(paths)
    assert names[-1] == "other.cert.json"
    assert certificate_names(paths[::-1]) == names[::-1]


@pytest.mark.parametrize(
    ("first", "second", "kept"),
    [
        ("", "", True),
        ("--bits 200", "--bits 100", True),
        ("--bits 200", "--bits 200", True),
        ("", "--bits 100", False),
        ("--bits 10", "", False),
        ("", "--width 1e-10", True),
        ("", "--width 1e-30", False),
        ("", "--exact", False),
        ("", "--all", True),
        ("", "--guess x.csv", False),
        ("--guess x.csv", "--guess x.csv", True),
        ("--guess q.csv", "--guess x.csv", False),
        ("", "--q-radius 1e-3", False),
        ("--q-radius 1e-3", "--q-radius 1e-3", True),
    ],
)
def test_a_certificate_is_kept_only_if_it_is_good_enough(run, first, second, kept):
    run(f"certify p.json -o out/ {first}")
    # With no time to prove anything, only the earlier certificate can give an answer.
    assert run(f"certify p.json -o out/ --time-limit 0 {second}").status == (0 if kept else 4)


def test_a_certificate_is_not_kept_if_false_partial_or_about_another_problem(run):
    run("certify two.json -o out/")
    assert run("certify two.json -o out/ --time-limit 0 --all").status == 4
    shutil.copy("out/two.cert.json", "out/p.cert.json")
    assert run("certify p.json -o out/ --time-limit 0").status == 4
    run("certify p.json -o out/")
    certificate = Path("out/p.cert.json")
    certificate.write_text(certificate.read_text().replace('"global"', '"in_box"'))
    assert run("certify p.json -o out/ --time-limit 0").status == 4


def test_an_input_in_the_output_folder_is_safe(run):
    shutil.copy("two.json", "p.cert.json")
    assert "is an input" in run("certify p.json p.cert.json -o .").err


def test_dask(run):
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    loopback = {"scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with (
        distributed.LocalCluster(**options, **loopback, silence_logs=50) as cluster,
        distributed.Client(cluster) as client,
    ):
        os.mkdir("elsewhere")
        client.run(os.chdir, os.path.abspath("elsewhere"))  # The worker cannot find the files by their names.
        line = f"certify p.json bad.json none.json -o out --json --scheduler {cluster.scheduler_address}"
        assert [data["status"] for data in objects(run(line))] == ["exists", "error", "no_solution"]
        assert vl.check("out/p.cert.json", "p.json").accepted
        assert [data["skipped"] for data in objects(run(line))] == [True, False, True]
        results = vl.certify_many(["p.json", ([[0]], [-1]), "bad.json"], client.get_executor(), width=0)
        assert [result.status for result in results] == ["exists", "no_solution", "error"]
        assert results[0].width == 0


@pytest.mark.parametrize("address", ["nonsense://x", "localhost:port"])
def test_a_malformed_scheduler_address(run, address):
    pytest.importorskip("distributed")
    done = run(f"certify p.json --scheduler {address}")
    assert (done.status, done.err.count("\n")) == (2, 1)
    assert "cannot reach the scheduler" in done.err
