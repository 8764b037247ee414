"""The commands that take a certificate."""

import os
from pathlib import Path

import pytest


@pytest.fixture
def certificate(run):
    run("certify p.json -o c.json")
    return Path("c.json").read_text()


@pytest.mark.parametrize("line", ["c.json", "-", "c.json --problem p.json", "- --problem M.csv q.csv"])
def test_check_repeats_the_claim(run, certificate, line):
    done = run(f"check {line}", certificate)
    assert (done.status, done.out.split()[0]) == (0, "ACCEPTED")
    assert "no other solution" in done.out


@pytest.mark.parametrize("line", ["check -", "report -", "bundle - -o b"])
def test_false_and_malformed_certificates_are_rejected(run, certificate, line):
    for text in certificate.replace('"-5"', '"-4"'), certificate[:99], "", "[]":
        done = run(line, text)
        assert done.status == 1
        assert "rejected" in (done.out + done.err).lower()
    assert not os.path.exists("b")


def test_another_problem_is_rejected(run, certificate):
    assert run("check c.json --problem segment.json").status == 1


def test_report(run, certificate):
    assert "1.333[3, 4]" in run("report c.json --digits 5").out
    assert run("report c.json -o table.tex") == (0, "", "")
    assert Path("table.tex").read_text() == run("report c.json --format latex").out
    assert run("report c.json -o c.json").status == 2
    assert Path("c.json").read_text() == certificate


def test_bundle(run, certificate):
    assert run("bundle c.json -o b").status == 0
    assert Path("b/certificate.json").read_text() == certificate
    assert run("bundle c.json -o p.json").status == 2
