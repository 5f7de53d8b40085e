"""Messages between a caller and its worker. Each names its request, and carries a checksum."""

import struct
import zlib
from enum import IntEnum

TOKEN_BYTES = 16
_CHECKSUM = struct.Struct("<I")
_HEADING = struct.Struct(f"<{TOKEN_BYTES}sBQ")
_PAYLOAD_AT = _CHECKSUM.size + _HEADING.size


class Kind(IntEnum):
    REQUEST = 0
    PING = 1
    NOTE = 2
    RETURNED = 3
    RAISED = 4
    OUT_OF_MEMORY = 5
    IDLE = 6
    """The answer to a ping. A busy worker reads none, so after this no reply is still to come."""
    CLOCK = 7
    """The worker's clock has stopped, or runs again."""


class DamagedError(Exception):
    """The bytes are no message, so nothing after them can be believed either."""


def frame(token: bytes, kind: Kind, payload: bytes = b"") -> bytes:
    body = _HEADING.pack(token, kind, len(payload)) + payload
    return _CHECKSUM.pack(zlib.crc32(body)) + body


def take_message(received: bytearray) -> tuple[bytes, int, bytearray] | None:
    """Remove the first message and return its token, kind and payload; None if it is not whole."""
    if len(received) < _PAYLOAD_AT:
        return None
    token, kind, length = _HEADING.unpack_from(received, _CHECKSUM.size)
    end = _PAYLOAD_AT + length
    if len(received) < end:
        return None
    if zlib.crc32(received[_CHECKSUM.size : end]) != _CHECKSUM.unpack_from(received)[0]:
        raise DamagedError
    payload = received[_PAYLOAD_AT:end]
    del received[:end]
    return token, kind, payload
