"""Finding Lean and our sources for it, and building them once into a cache."""

import hashlib
import os
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from ..base.errors import InputError

TESTED_VERSION = "4.33"
HOW_TO_GET_LEAN = (
    f"--formal needs Lean {TESTED_VERSION}, and there is no `lake` on the path. Install it with "
    f"`micromamba create -p ~/lean -c conda-forge lean4={TESTED_VERSION}` and add ~/lean/bin to PATH, "
    "or with elan, Lean's own installer"
)


def project() -> Path:
    """The Lean project. A wheel holds a copy; a checkout holds a link, or on Windows only the original."""
    here = Path(__file__).resolve().parent
    return here / "lean" if (here / "lean").is_dir() else here.parents[1] / "proofs" / "lean"


def lake(folder: Path, *arguments: str) -> "subprocess.CompletedProcess[str]":
    """Run Lean's build tool in a folder. Its output and its errors are both in `stdout`."""
    if not (found := shutil.which("lake")):
        raise InputError(HOW_TO_GET_LEAN)
    # conda-forge puts the C compiler that Lean needs beside it.
    path = os.path.dirname(os.path.abspath(found)) + os.pathsep + os.environ.get("PATH", "")
    return subprocess.run(
        [os.path.abspath(found), *arguments],
        cwd=folder,
        env={**os.environ, "PATH": path},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )


def _sources() -> dict[str, bytes]:
    root = project()
    names = ["lakefile.toml", "lake-manifest.json", "lean-toolchain", "Main.lean", "VerifiedLcp.lean"]
    files = [*(root / name for name in names), *sorted(root.glob("VerifiedLcp/**/*.lean"))]
    return {file.relative_to(root).as_posix(): file.read_bytes() for file in files}


def executable(folder: Path) -> Path:
    return folder / ".lake" / "build" / "bin" / ("checker.exe" if os.name == "nt" else "checker")


def built(announce: Callable[[str], None] = lambda _: None) -> Path:
    """Return a folder in which these sources have been built by the Lean that is on the path."""
    sources, version = _sources(), lake(project(), "--version").stdout.strip()
    # The program is linked to the libraries of this Lean, so its place counts too.
    key = hashlib.sha256(repr((sources, version, shutil.which("lake"))).encode()).hexdigest()[:24]
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").absolute() / "verified-lcp"
    folder = cache / f"lean-{key}"
    if executable(folder).is_file():
        return folder
    announce(f"Building the proved checker in {cache}. This takes a few minutes, once.")
    cache.mkdir(parents=True, exist_ok=True)
    # Only a finished build gets the name, so an interruption or a second process does no harm.
    with tempfile.TemporaryDirectory(prefix="building-", dir=cache) as temporary:
        work = Path(temporary) / "project"
        for name, content in sources.items():
            (work / name).parent.mkdir(parents=True, exist_ok=True)
            (work / name).write_bytes(content)
        done = lake(work, "build", "checker")
        if done.returncode or not executable(work).is_file():
            lines = done.stdout.splitlines() or ["no output"]
            cause = next((line for line in lines if line.startswith("error")), lines[-1])
            raise InputError(f"the checker is written for Lean {TESTED_VERSION}; {version} fails: {cause}")
        if not executable(folder).is_file():
            shutil.rmtree(folder, ignore_errors=True)
        try:
            work.rename(folder)
        except OSError:
            if not executable(folder).is_file():
                raise
    return folder
