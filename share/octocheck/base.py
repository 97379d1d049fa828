"""What every part of octo-check uses: the ways to go wrong, and the labelled hash."""

import hashlib
from typing import Callable, NamedTuple

# A check's name, and a call that raises Failed or Lacking unless it holds. The call is made
# before the next check is asked for, so it may use a loop's variables.
Check = tuple[str, Callable[[], object]]


class Failed(Exception):
    """A check does not hold."""


class Lacking(Exception):
    """A check cannot be made, for want of a frame."""


class Unreadable(Exception):
    """The input is not a stream of frames."""


def require(condition: bool, complaint: str) -> None:
    if not condition:
        raise Failed(complaint)


def big(data: bytes) -> int:
    return int.from_bytes(data, "big")


def little(data: bytes) -> int:
    return int.from_bytes(data, "little")


def u64(number: int) -> bytes:
    return number.to_bytes(8, "big")


def xor(left: bytes, right: bytes) -> bytes:
    return (big(left) ^ big(right)).to_bytes(len(left), "big")


def split(data: bytes, width: int) -> list[bytes]:
    return [data[at:at + width] for at in range(0, len(data), width)]


def prf(size: int, key: bytes, label: str, *fields: bytes) -> bytes:
    """PRF_size(key, label; fields)."""
    state = hashlib.blake2b(digest_size=size, key=key)
    for field in (b"octopus/1/" + label.encode(), *fields):
        state.update(len(field).to_bytes(4, "big"))
        state.update(field)
    return state.digest()


def digest(size: int, label: str, *fields: bytes) -> bytes:
    """Hash_size(label; fields)."""
    return prf(size, b"", label, *fields)


class Setting(NamedTuple):
    """The four fields with which a proof's transcript begins."""

    charter: bytes
    inquiry: bytes
    prover: bytes
    binding: bytes

    def transcript(self, label: str, *fields: bytes) -> bytes:
        return digest(64, label, *self, *fields)
