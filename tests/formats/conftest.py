from fractions import Fraction

import pytest

from verified_lcp.base.errors import InputError
from verified_lcp.formats import read_problem


@pytest.fixture
def write(tmp_path):
    def write(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(write):
    return lambda content, name="input.txt", **options: read_problem(write(content, name), **options)


@pytest.fixture
def table():
    """A problem as text that is easy to compare: the rows of M, each followed by its entry of q."""

    def table(problem):
        rows = zip(problem.M.rows(), problem.q, strict=True)
        return "; ".join(" ".join(str(Fraction(entry)) for entry in (*row, last)) for row, last in rows)

    return table


@pytest.fixture
def bounds():
    def bounds(problem):
        own = problem.bounds
        sides = (own.lower, own.has_lower), (own.upper, own.has_upper)
        return tuple([value if has else None for value, has in zip(*side, strict=True)] for side in sides)

    return bounds


@pytest.fixture
def refusal(read):
    """The message for a file that must be refused. It is one line, and names the file."""

    def refusal(content, name="input.txt", **options):
        with pytest.raises(InputError) as caught:
            read(content, name, **options)
        message = str(caught.value)
        assert message.isprintable()
        assert f"{name}: " in message
        return message

    return refusal
