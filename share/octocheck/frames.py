"""Reads a frame's fields, and the charter that gives their sizes."""

from __future__ import annotations

import copy
import math
import re
from typing import Optional

from .base import Failed, big, digest, prf, require, split, u64
from .ciphers import decrypt
from .curve import check_sealing_key, verify_signature
from .layouts import CHARTERS, FIGURES, Field, Layout, layouts
from .stream import LARGEST, NOWHERE, Frame


def unpadded(data: bytes) -> str:
    bare = data.rstrip(b"\0")
    require(0 not in bare, "a text goes on after a zero")
    try:
        return bare.decode()
    except UnicodeDecodeError:
        raise Failed("a text is not UTF-8") from None


def check_name(name: str) -> None:
    require(bool(re.fullmatch("[A-Za-z0-9][A-Za-z0-9._-]*", name)), f"'{name}' is not a valid name")


class Fields:
    """Bytes that fit a list of fields exactly. Indexing gives a field without its prefix."""

    def __init__(self, fields: list[Field], data: bytes) -> None:
        self.data = data
        self.spans: dict[str, slice] = {}
        self.layout = {field.name: field for field in fields}
        at = bits = 0
        for name, width, items, form, bit in fields:
            if bit and not bits & bit:
                continue
            if form in ("exactly", "at most"):
                count = big(data[at:at + 4])
                require(big(data[at + 4:at + 8]) == width
                        and (count == items if form == "exactly" else count <= items),
                        f"{name} has the wrong prefix")
                at, items = at + 8, count
            self.spans[name] = slice(at, at + items * width)
            at += items * width
            require(at <= len(data), f"{name} is cut short")
            if form == "text":
                self.text(name)
            if name in ("roles", "asks"):
                bits = self.number(name)
        require(at == len(data), "bytes are left over")

    def __getitem__(self, name: str) -> bytes:
        return self.data[self.spans[name]]

    def items(self, name: str) -> list[bytes]:
        return split(self[name], self.layout[name].width)

    def number(self, name: str) -> int:
        return big(self[name])

    def numbers(self, name: str) -> list[int]:
        return [big(item) for item in self.items(name)]

    def text(self, name: str) -> str:
        return unpadded(self[name])

    def by_figure(self, count: int, *prefixes: str) -> list[Fields]:
        """Cuts the columns whose names begin so into the parts of count figures."""
        shares = [copy.copy(self) for _ in range(count)]
        for share in shares:
            share.spans = {}
        for name, span in self.spans.items():
            if name.startswith(prefixes):
                size = self.layout[name].items // len(FIGURES) * self.layout[name].width
                require(span.stop - span.start == count * size,
                        f"{name} has the wrong number of items")
                for at, share in zip(range(span.start, span.stop, size), shares):
                    share.spans[name] = slice(at, at + size)
        return shares


def parts(frame: Frame, layout: Layout) -> tuple[Fields, bytes]:
    """A frame's clear fields, and its cover."""
    content = frame.body[:-64] if layout.signed else frame.body
    if not layout.cover:
        return Fields(layout.fields, content), b""
    clear = layout.fields[:layout.clear]
    size = sum(field.largest for field in clear)
    require(len(content) >= size + layout.cover, "the encrypted part is cut short")
    return Fields(clear, content[:size]), content[size:]


def uncover(frame: Frame, layout: Layout, tau_o: bytes) -> Fields:
    clear, cover = parts(frame, layout)
    plain = decrypt(prf(32, tau_o, "cover", u64(frame.type)), frame.inquiry, cover)
    require(plain.startswith(clear.data), "the decrypted and clear fields differ")
    return Fields(layout.fields, plain)


def check_signature(frame: Frame, key: bytes) -> None:
    require(len(frame.body) >= 64, "there is no signature")
    verify_signature(key, digest(32, "signature", frame.header + frame.body[:-64]),
                     frame.body[-64:])


class Charter:
    """A charter that is signed by its own key and keeps the rules."""

    def __init__(self, frame: Frame, proof: Optional[Frame] = None) -> None:
        self.hash = frame.hash
        self.proof = proof  # the charter_proof from its file, which only a request's audit checks
        self.fields = fields = parts(frame, CHARTERS[frame.type])[0]
        self.key = fields["signing_key"]
        require(frame.charter == frame.inquiry == NOWHERE, "it names a charter or an inquiry")
        check_signature(frame, self.key)
        check_name(fields.text("name"))
        check_sealing_key(fields["sealing_key"])
        d, sides = fields.number("dimensions"), fields.numbers("sides")
        for name, low, high in (
                ("dimensions", 1, 4), ("replace", 1, d), ("epsilon", 1, 10**9),
                ("delta", 1, 10**18 - 1), ("repeats", 1, 100000), ("noise_mean", 1, 2**32),
                ("decimals", 0, 8), ("lifetime", 1, 365 * 86400)):
            require(low <= fields.number(name) <= high, f"{name} is out of range")
        require(fields.number("bits") in (1024, 2048, 3072), "bits is out of range")
        require(bool(re.fullmatch("[A-Z]+", fields.text("currency"))), "the currency is not valid")
        require("ids" not in fields.spans or bool(re.fullmatch(
            "plain|segments|exact|phone:[1-9][0-9]{0,2}", fields.text("ids"))),
            "the kind of id is not valid")
        self.nb, self.replace = fields.number("bits") // 8, fields.number("replace")
        self.sides, self.slots = sides[:d], math.prod(sides[:d])
        require(1 <= self.slots <= 10**6 and not any(sides[d:]), "the sides are out of range")
        require(all(len(fields["ring." + name]) == self.nb for name in "MST"),
                "a ring-Pedersen parameter has the wrong size")
        scale = (2 * math.prod(sides[:self.replace - 1]) * fields.number("repeats") * 10**6
                 // fields.number("epsilon"))
        most = 10000 + (self.replace + 1) * fields.number("noise_mean") + 60 * (scale + 1)
        self.layouts = layouts(self.nb, self.sides, most)
        self.names = {layout.type: name for name, layout in self.layouts.items()}
        # lambda needs no test of its own: at 2^26, the bundle's limit is far past this one.
        require(all(layout.limit <= LARGEST for layout in self.layouts.values()),
                "it would let a frame pass 256 MiB")

    def clear(self, frame: Frame) -> Fields:
        return parts(frame, self.layouts[self.names[frame.type]])[0]

    def amount(self, minor: int, power: int = 1) -> str:
        """Minor units, or their squares, in units."""
        places = power * self.fields.number("decimals")
        whole, fraction = divmod(minor, 10**places)
        figure = f"{whole}.{fraction:0{places}}" if places else str(whole)
        return f"{figure} {self.fields.text('currency')}" + "^2" * (power == 2)
