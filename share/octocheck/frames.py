"""The layout of each type of frame, and the charter that gives the sizes."""

import math
import re
from typing import NamedTuple

from .base import Failed, big, digest, prf, require, split, u64
from .ciphers import decrypt
from .curve import check_sealing_key, verify_signature
from .stream import LARGEST, NOWHERE, Frame

SEALED, UNDER_TAU = 48, 40  # what each kind of cover adds to its plaintext


class Field(NamedTuple):
    name: str
    width: int = 32
    items: int = 1
    form: str = "plain"  # or "text"; or, for a column with a prefix, "exactly" or "at most"
    bit: int = 0  # if not 0, the field is there only if roles or asks has this bit

    @property
    def largest(self) -> int:
        return self.items * self.width + (0 if self.form in ("plain", "text") else 8)


class Layout(NamedTuple):
    type: int
    fields: list[Field]
    signed: bool = True
    cover: int = 0
    clear: int = 0  # with a cover: how many of the fields are in the clear too

    @property
    def limit(self) -> int:
        sizes = [field.largest for field in self.fields]
        return 112 + 64 * self.signed + self.cover + sum(sizes[:self.clear]) + sum(sizes)


def each(names: str, width: int = 32, items: int = 1, form: str = "plain") -> list[Field]:
    return [Field(name, width, items, form) for name in names.split()]


def text(name: str, width: int = 64) -> Field:
    return Field(name, width, form="text")


def column(names: str, items: int, width: int) -> list[Field]:
    return each(names, width, items, "exactly")


def up_to(names: str, items: int, width: int) -> list[Field]:
    return each(names, width, items, "at most")


def only_if(bit: int, prefix: str, *fields: Field) -> list[Field]:
    return [field._replace(name=prefix + field.name, bit=bit) for field in fields]


def proof(name: str, moves: int, shares: int, responses: int) -> list[Field]:
    return [Field(name + ".moves", 32, moves), Field(name + ".shares", 32, shares),
            Field(name + ".responses", 32, responses)]


CHARTER = Layout(1, [
    text("name"), Field("created", 8), *each("signing_key sealing_key"), Field("bits", 2),
    Field("dimensions", 1), Field("sides", 4, 4), Field("replace", 1), Field("epsilon", 4),
    Field("delta", 8), *each("repeats noise_mean", 4), text("currency", 8), Field("decimals", 1),
    Field("lifetime", 4), *up_to("ring.M ring.S ring.T", 384, 1)])

ANSWER = [
    *each("ctx claim"), Field("asks", 1),
    *only_if(1, "sum.", Field("value", 8), Field("blinding")),
    *only_if(2, "count.", Field("value", 8), Field("blinding")),
    *only_if(4, "variance.", *each("bridge square"), Field("numerator", 16), Field("blinding"),
             *proof("proof", 3, 0, 4)),
    *only_if(8, "range.", Field("side", 1), Field("bits", 32, 64), *proof("proof", 128, 64, 128)),
    *only_if(16, "private.", Field("trapdoor", 32, 2), *each("consistency.u consistency.v", 32, 64),
             *proof("consistency.proof", 258, 64, 130), Field("gates", 32, 2560),
             Field("input_hashes", 32, 5120), Field("input_labels", 16, 5120),
             Field("limit_senders", 32, 40), Field("limit_replies", 16, 5120),
             *each("output_locks output_points", 32, 80), Field("input_keys", 3136, 40),
             Field("choice_senders", 32, 40), Field("choice_replies", 32, 80))]


def layouts(nb: int, sides: list[int], most: int) -> dict[str, Layout]:
    d, slots, nq, pad = len(sides), math.prod(sides), sum(sides), 49 if nb == 128 else 97
    nr = 2**(d - 1)
    lenders = [*up_to("names", 10000, 64), *up_to("keys", 10000, 32)]
    consent = [*column("c proof.A", 1, 2 * nb), *column("proof.w proof.z", 1, nb)]

    def branches(n: int) -> list[Field]:
        return [*column("proof.A", n, 2 * nb), *column("proof.e", n, 16), *column("proof.z", n, nb)]

    return {
        "charter": CHARTER,
        "request": Layout(2, [
            text("name"), Field("roles", 1), *each("signing_key sealing_key"),
            *only_if(2, "", *column("n", 1, nb)),
            *only_if(2, "modulus.", *column("w", 1, nb), *column("x z", 128, nb),
                     *each("a b", 1, 128)),
            *only_if(2, "factors.", *column("P Q A B R", 1, nb),
                     *column("z_1 z_2", 1, nb // 2 + pad), *column("w_1 w_2", 1, nb + pad),
                     *column("v", 1, 2 * nb + pad))]),
        "certificate": Layout(3, [
            text("name"), Field("roles", 1), Field("issued", 8),
            *each("signing_key sealing_key request"), *only_if(2, "", *column("n", 1, nb))]),
        "grant": Layout(4, each("certificate directory_key"), True, SEALED, 1),
        "directory": Layout(5, [*each("first end", 8), *up_to("tags", 65536, 16)]),
        "card": Layout(6, [
            Field("serial", 8), Field("generation", 4), Field("tag", 16), text("id", 128)]),
        "kit": Layout(7, each("card tau_e")),
        "statement": Layout(8, [
            Field("certificate"), Field("tag", 16), Field("balance", 8), Field("epoch", 4),
            Field("since", 8), Field("tau_i")]),
        "secrets": Layout(9, [
            Field("roles", 1), *each("seed lasting"), *only_if(2, "", *column("paillier", 6, nb))],
            False),
        "application": Layout(16, [Field("card", 332), Field("tau_o")], False, SEALED),
        "query": Layout(17, [
            Field("certificate"), Field("group", 8), *column("ciphertexts", nq, 2 * nb)]),
        "validity": Layout(18, [Field("query"), *branches(2 * nq + d)]),
        "question": Layout(19, [
            Field("asks", 1), *only_if(8, "", Field("limit", 8)),
            *only_if(16, "private.", Field("limit_requests", 32, 64),
                     Field("choice_requests", 32, 40))], True, UNDER_TAU),
        "roster": Layout(20, lenders),
        "challenge": Layout(21, [
            *each("nonce query question certificate roster"), Field("group", 8), Field("users", 4),
            *each("opened expires", 8)]),
        "response": Layout(22, [
            Field("ctx"), text("lender"), *column("ciphertexts", nr, 2 * nb)], True, SEALED, 2),
        "closure": Layout(23, [Field("ctx"), *lenders]),
        "claim": Layout(24, [
            *each("ctx claim.k_sum claim.k_count claim.k_sq"), *proof("claim.proof", 3, 0, 6),
            Field("r_o")], False, UNDER_TAU, 1),
        "consent": Layout(25, [
            *each("ctx token roster claim delta_r_b"), *consent], False, SEALED, 1),
        "answer": Layout(26, ANSWER, False, UNDER_TAU, 1),
        "table": Layout(27, [*each("ctx consent roster claim"), *consent, *column("y", slots, 16)]),
        "match": Layout(28, [*each("ctx table"), *branches(sum(slots // m for m in sides))]),
        "authorization": Layout(29, each("ctx table match")),
        "bundle": Layout(30, [
            *each("ctx authorization roster claim delta_r"),
            *up_to("responses", most, nr * 2 * nb)]),
        "refusal": Layout(31, [
            Field("status", 1), Field("withheld", 2), text("step", 32), text("code", 32),
            text("lender"), *up_to("reason", 1024, 1)], False),
        "evidence": Layout(32, [
            *each("ctx bundle tau_o"), Field("limit", 8), Field("ask_seed"),
            *up_to("openings.types", most, 1), *up_to("openings.values", most, 32),
            *up_to("openings.randomness", most, (2**d - 1) * nb)], False),
    }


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
        self.widths = {field.name: field.width for field in fields}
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
        return split(self[name], self.widths[name])

    def number(self, name: str) -> int:
        return big(self[name])

    def numbers(self, name: str) -> list[int]:
        return [big(item) for item in self.items(name)]

    def text(self, name: str) -> str:
        return unpadded(self[name])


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

    def __init__(self, frame: Frame) -> None:
        self.hash = frame.hash
        self.fields = fields = parts(frame, CHARTER)[0]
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
