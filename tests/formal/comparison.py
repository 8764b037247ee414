"""The two checkers on the same certificates. `python -m tests.formal.comparison N` runs N seeds."""

import json
import random
import subprocess
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.campaign import alterations, trials
from verified_lcp import checker
from verified_lcp.formal import toolchain
from verified_lcp.formal.coverage import why_not_covered

BATCH = 500


def is_covered(certificate):
    return why_not_covered(certificate) is None


def is_alterable(certificate):
    """The campaign's alterations know only short certificates whose boxes are lists."""
    return len(json.dumps(certificate)) < 20_000 and isinstance(certificate["claim"].get("box", []), list)


def compare(program, sources):
    """Count the verdicts on these JSON data or bytes, and describe each disagreement."""
    counts, disagreements = Counter(), []
    for start in range(0, len(sources), BATCH):
        with TemporaryDirectory() as folder:
            files = []
            for k, source in enumerate(sources[start : start + BATCH]):
                files.append(Path(folder) / str(k))
                files[-1].write_bytes(source if isinstance(source, bytes) else json.dumps(source).encode())
            done = subprocess.run([program, *files], capture_output=True, encoding="utf-8", timeout=600)
            for file, line in zip(files, done.stdout.splitlines(), strict=True):
                word, plain = line.split("  ")[0], checker.check(file)
                counts[word] += 1
                if plain.accepted:
                    agreed = word == (
                        "ACCEPTED" if is_covered(json.loads(file.read_bytes())) else "NOT COVERED"
                    )
                else:  # A limit on work says nothing about the claim, and Lean's checker has none.
                    agreed = word != "ACCEPTED" or "[limit-" in plain.reason
                if not agreed:
                    disagreements.append(
                        f"{line} | {plain.reason or 'accepted'} | {file.read_bytes()[:3000]}"
                    )
    return counts, disagreements


def with_alterations(certificate, seed, count):
    rng = random.Random(seed)
    return [certificate, *(alterations.altered(rng, certificate) for _ in range(count))]


def damaged(certificates, count):
    """Texts with one byte changed, dropped or added. They try the two JSON readers against each other."""
    rng, texts = random.Random(0), []
    for _ in range(count):
        text = json.dumps(rng.choice(certificates)).encode()
        place, new = (
            rng.randrange(len(text)),
            rng.choice([b"", *(bytes([b]) for b in b'01-+/.e ,:"[]{}\\=\n\xff')]),
        )
        texts.append(text[:place] + new + text[place + rng.randint(0, 1) :])
    return texts


def campaign(seeds, alterations_each=6):
    """The campaign's certificates and their altered copies. The oracle is left to the campaign itself."""
    sources = []
    for seed in seeds:
        trial = trials._SCHEDULE[seed % len(trials._SCHEDULE)]
        try:
            result = trial(random.Random(seed))
        except AssertionError:  # a fault of the prover, which is the campaign's to report
            continue
        if result is not None and result.status != "undecided":
            certificate = result.certificate()
            worthwhile = is_covered(certificate) and is_alterable(certificate)
            sources += with_alterations(certificate, seed, alterations_each * worthwhile)
    return sources


if __name__ == "__main__":
    program, total, failed = toolchain.executable(toolchain.built(print)), Counter(), 0
    for first in range(0, stop := int(sys.argv[1]), BATCH):
        found, different = compare(program, campaign(range(first, min(first + BATCH, stop))))
        total, failed = total + found, failed + len(different)
        print(*different, dict(total), sep="\n", flush=True)
    print(f"{failed} disagreements")
    sys.exit(bool(failed))
