"""Strict reading of a JSON file, gzipped or not."""

import gzip
import json
import os
import zlib
from io import BufferedIOBase
from typing import Any

from . import decode
from .refusal import MAX_FILE_BYTES, Rejected, require

CANNOT_OPEN = "file-unreadable"


def read_document(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Return the JSON object in a file, or raise `Rejected`. Nothing in it has been checked yet."""
    try:
        document = json.loads(
            _read_bytes(path).decode("utf-8"),
            object_pairs_hook=_object,
            parse_int=_integer,
            parse_float=_not_an_integer,
            parse_constant=_not_an_integer,
        )
    except ValueError as error:
        raise Rejected("json-syntax", f"the file is not JSON in UTF-8: {error}") from None
    except RecursionError:
        raise Rejected("limit-nesting", "the JSON is nested too deeply") from None
    except MemoryError:
        raise Rejected("limit-memory", "there is not enough memory to read the file") from None
    return decode.typed(document, dict, "the file's content")


def _read_bytes(path: str | os.PathLike[str]) -> bytearray:
    try:
        with open(os.fspath(path), "rb") as file:
            if file.peek(2)[:2] != b"\x1f\x8b":
                return _read_limited(file)
            with gzip.GzipFile(fileobj=file) as unpacked:
                return _read_limited(unpacked)
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise Rejected("gzip", f"the gzip data are damaged: {error}") from None
    except (OSError, ValueError) as error:  # a NUL in the path gives ValueError
        raise Rejected(CANNOT_OPEN, f"cannot read the file: {error}") from None


def _read_limited(stream: BufferedIOBase) -> bytearray:
    data = bytearray()
    while chunk := stream.read(2**20):
        data += chunk
        require(len(data) <= MAX_FILE_BYTES, "limit-file", f"the file exceeds {MAX_FILE_BYTES} bytes")
    return data


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    result: dict[str, object] = {}
    for key, value in pairs:
        require(key not in result, "key-repeated", f"the key {key[:40]!a} is repeated")
        result[key] = value
    return result


def _integer(text: str) -> int:
    require(len(text) <= decode.SAFE_DIGITS, "limit-json-integer", "a JSON integer is far too long")
    return int(text)


def _not_an_integer(text: str) -> None:
    raise Rejected("json-integer", f"the JSON number {text[:40]} is not an integer")
