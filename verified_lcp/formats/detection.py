"""Which reader a file needs. Content decides; the extension only settles what content leaves open."""

import os

from ..arithmetic.scalars import shown
from ..base.errors import InputError
from . import json_file, literals, matlab, matrix_market, numpy_files, octave, siconos, table
from .contents import Contents, Request
from .source import decode, has_mark, without_block_comments

FORMATS = (
    "json",
    "csv",
    "mtx",
    "npy",
    "npz",
    "mat",
    "siconos",
    "siconos-lcp",
    "siconos-relay",
    "siconos-mlcp",
)
_ALIASES = {
    "lcp": "siconos-lcp",
    "relay": "siconos-relay",
    "mlcp": "siconos-mlcp",
    "tsv": "csv",
    "txt": "csv",
}
_MAGIC = (
    (b"\x93NUMPY", "npy"),
    (b"PK\3\4", "npz"),
    (b"PK\5\6", "npz"),
    (b"MATLAB 7.3 MAT-file", "mat"),
    (b"\x89HDF", "mat"),
    (b"Octave-1-", "mat"),
)


def format_named(name: str | None) -> str | None:
    if name is None:
        return None
    kind = _ALIASES.get(str(name).lower(), str(name).lower())
    if kind not in FORMATS:
        raise InputError(f"unknown format {shown(name)}; the formats are {', '.join(FORMATS)}")
    return kind


def _binary_kind(data: bytes, extension: str) -> str | None:
    for magic, kind in _MAGIC:
        if data.startswith(magic):
            return kind
    # Version 5 ends its header with a byte-order mark. Version 4 has no mark at all, only small integers.
    if data[124:128] in (b"\0\1IM", b"\1\0MI") or (
        extension == "mat" and b"\0\0\0" in data[:20] and not has_mark(data)
    ):
        return "mat"
    return None


def _text_kind(text: str, extension: str, request: Request) -> str:
    if matrix_market.recognised(text):
        return "mtx"
    if json_file.recognised(text) and (extension == "json" or not literals.is_not_json(text)):
        return "json"
    # A column of whole numbers may begin as a Siconos file does.
    if not request.wants_vector and siconos.recognised(text):
        return "siconos"
    return extension if extension in ("json", "mtx") else "csv"


def parse(data: bytes, path: str, kind: str | None, request: Request) -> Contents:
    extension = os.path.splitext(path.lower().removesuffix(".gz"))[1][1:]
    kind = kind or _binary_kind(data, extension)
    if kind == "npy":
        return numpy_files.read_npy(data, request)
    if kind == "npz":
        return numpy_files.read_npz(data, request)
    if kind == "mat" and not data.startswith(b"#"):
        return matlab.read(data, request)
    text = decode(data)
    kind = kind or _text_kind(text, extension, request)
    if kind == "json":
        return json_file.read(text, request)
    if kind == "mtx":
        return matrix_market.read(text, request)
    if kind.startswith("siconos"):
        return siconos.read(text, request, kind)
    text = without_block_comments(text)
    reader = octave if octave.recognised(text) else literals if literals.recognised(text) else table
    contents: Contents = reader.read(text, request)
    return contents
