"""The mutants that may survive, from survivors.toml."""

import tomllib
from pathlib import Path

KINDS = ("equivalent", "resources", "stricter", "sound")


def listed_survivors():
    """The kind of each, by its key."""
    groups = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text(encoding="utf-8"))
    assert set(groups) <= set(KINDS)
    return {
        key: kind
        for kind, entries in groups.items()
        for entry in entries
        if entry["reason"]
        for key in entry["mutants"]
    }
