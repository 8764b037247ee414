import subprocess
import sys
import zipfile

import pytest

import verified_lcp as vl
from tests.report.cases import M, Q
from verified_lcp.checker import fingerprint


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_bundle_checks_itself_with_nothing_installed(tmp_path):
    result = vl.certify(M, Q)
    vl.write_bundle(result, tmp_path)
    command = [sys.executable, "-I", "-S", "check.pyz", "certificate.json"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    digest = fingerprint(result.certificate()["problem"])
    assert (run.returncode, run.stdout.split()[0], run.stdout.split()[-1]) == (0, "ACCEPTED", digest)
    assert digest in (tmp_path / "README.md").read_text()
    with zipfile.ZipFile(tmp_path / "check.pyz") as archive:
        assert {name.split("/")[0] for name in archive.namelist()} == {"checker", "__main__.py"}
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}

    certificate = tmp_path / "certificate.json"
    certificate.write_text(certificate.read_text().replace('"-5"', '"-4"'))
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 1


def test_the_same_input_gives_the_same_bytes(tmp_path):
    vl.certify(M, Q).save(tmp_path / "c.json.gz")
    vl.write_bundle(tmp_path / "c.json.gz", tmp_path / "a")
    vl.write_bundle(vl.certify(M, Q), tmp_path / "deep" / "b")
    assert contents(tmp_path / "a") == contents(tmp_path / "deep" / "b")


def test_an_earlier_bundle_is_replaced_and_other_files_are_kept(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    vl.write_bundle(vl.certify(M, Q), tmp_path)
    vl.write_bundle(vl.certify([[0]], [-1]), tmp_path)
    assert vl.check(tmp_path / "certificate.json").status == "no_solution"
    assert (tmp_path / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize("name", ["README.md", "table.csv"])
def test_an_unrelated_file_is_not_clobbered(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(vl.InputError, match="in the way"):
        vl.write_bundle(vl.certify(M, Q), tmp_path)
    assert contents(tmp_path) == {name: b"mine"}


def test_an_interruption_leaves_nothing(tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr("os.fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        vl.write_bundle(vl.certify(M, Q), tmp_path / "bundle")
    assert not list(tmp_path.iterdir())
