"""Which reader a file needs. Content decides; the extension only settles what content leaves open."""

from ..errors import InputError
from ..exact.scalars import shown
from . import json_file, siconos
from .contents import Contents, Request
from .source import decode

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


def format_named(name: str | None) -> str | None:
    if name is None:
        return None
    kind = _ALIASES.get(str(name).lower(), str(name).lower())
    if kind not in FORMATS:
        raise InputError(f"unknown format {shown(name)}; the formats are {', '.join(FORMATS)}")
    return kind


def parse(data: bytes, path: str, kind: str | None, request: Request) -> Contents:
    text = decode(data)
    if kind == "json" or (kind is None and json_file.recognised(text)):
        return json_file.read(text, request)
    return siconos.read(text, request, kind or "siconos")
