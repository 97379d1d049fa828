"""The private comparison: the originator's decision, made again from its limit and seed."""

import itertools
from typing import Callable

from .base import Setting, big, digest, prf, require, split, u64, xor
from .ciphers import aes, key_stream
from .curve import H, ORDER, Point, point, scalar, to_point, to_scalar
from .frames import Fields
from .proofs import Clause, Commitment, binary_sum, check_proof

BITS, CIRCUITS = 64, 40
ZEROS = bytes(16)


def colour(label: bytes) -> int:
    return label[0] & 1


def times(bit: int, label: bytes) -> bytes:
    return label if bit else ZEROS


class Transfer:
    """The receiver's side of one oblivious transfer."""

    def __init__(self, common: Point, secret: bytes, choice: int) -> None:
        self.secret, self.choice = to_scalar(secret), choice
        self.request = common - self.secret * H if choice else self.secret * H


class Ask:
    """All that the originator derives from its limit and ask_seed."""

    def __init__(self, setting: Setting, limit: int, seed: bytes) -> None:
        def draw(size: int, label: str, x: int) -> bytes:
            return prf(size, seed, "ask/" + label, setting.charter, setting.inquiry, u64(x))

        self.common = to_point(digest(64, "transfer/common", setting.charter, setting.inquiry))
        choices = next(filter(None, (big(draw(16, "choices", x)[:5]) for x in itertools.count())))
        self.limit = [Transfer(self.common, draw(64, "limit", j), limit >> j & 1)
                      for j in range(BITS)]
        self.choices = [Transfer(self.common, draw(64, "choice", i), choices >> i & 1)
                        for i in range(CIRCUITS)]

    def check(self, question: Fields) -> None:
        for name, transfers in ("limit", self.limit), ("choice", self.choices):
            require(question.items(f"private.{name}_requests")
                    == [bytes(transfer.request) for transfer in transfers],
                    f"the {name} requests are not those that the evidence gives")


class Input:
    """The borrower's total, encrypted bit by bit under the two halves of the trapdoor."""

    def __init__(self, answer: Fields, figure: Commitment) -> None:
        self.k, self.g = figure
        self.halves, self.u, self.v = ([point(item) for item in answer.items("private." + name)]
                                       for name in ("trapdoor", "consistency.u", "consistency.v"))
        self.w = (self.halves[0] + self.halves[1]).tabulated()

    def check(self, setting: Setting, answer: Fields) -> None:
        clauses: list[Clause] = [[[(u, {0: H}), (y, {0: self.w})] for y in (v, v - self.g)]
                                 for u, v in zip(self.u, self.v)]
        clauses.append([[(binary_sum(self.u), {0: H}),
                         (self.k - binary_sum(self.v), {0: -self.w, 1: H})]])
        check_proof(setting, "proof/consistency", [bytes(self.k), *map(bytes, self.halves)],
                    clauses, answer, "private.consistency.proof")

    def decrypt(self, trapdoor: int) -> int:
        return sum((trapdoor * u != v) << j for j, (u, v) in enumerate(zip(self.u, self.v)))


class Circuit:
    """One circuit's part of the answer."""

    def __init__(self, setting: Setting, answer: Fields, index: int) -> None:
        self.answer, self.index = answer, index
        self.place = setting.charter, setting.inquiry, u64(index)
        self.gate_key = self.hash(16, "garble/key")

    def part(self, name: str) -> bytes:
        whole = self.answer["private." + name]
        size = len(whole) // CIRCUITS
        return whole[self.index * size:(self.index + 1) * size]

    def hash(self, size: int, label: str, *fields: bytes) -> bytes:
        return digest(size, label, *self.place, *fields)

    def mask(self, size: int, index: int, b: int, *points: Point) -> bytes:
        return self.hash(size, "transfer/mask", u64(index), u64(b), *map(bytes, points))

    def receive(self, transfer: Transfer, index: int, sender: Point, replies: bytes) -> bytes:
        size, b = len(replies) // 2, transfer.choice
        return xor(split(replies, size)[b],
                   self.mask(size, index, b, sender, transfer.request, transfer.secret * sender))

    def input_hash(self, j: int, u: bytes, salt: bytes) -> bytes:
        return self.hash(32, "circuit/input-hash", u64(j), u, salt)

    def input_mask(self, j: int, u: bytes) -> bytes:
        return self.hash(16, "circuit/input-mask", u64(j), u)

    def pad(self, b: int, label: bytes) -> bytes:
        return self.hash(32, "circuit/output-mask", u64(b), label)

    def h(self, n: int, label: bytes) -> bytes:
        sigma = xor(label[:8], label[8:]) + label[:8]
        return xor(aes(xor(self.gate_key, bytes([n])), sigma), sigma)

    def run(self, total: list[bytes], limit: list[bytes],
            gate: Callable[[int, bytes, bytes], bytes]) -> bytes:
        """The output's label. gate(j, A, B) gives TG_j || TE_j."""
        carry = ZEROS
        for j in range(BITS):
            a, b = xor(total[j], carry), xor(limit[j], carry)
            tg, te = split(gate(j, a, b), 16)
            carry = total[j]
            for term in (self.h(2 * j, a), times(colour(a), tg),
                         self.h(2 * j + 1, b), times(colour(b), xor(te, a))):
                carry = xor(carry, term)
        return carry

    def rebuild(self, seed: bytes, ask: Ask, hers: Input) -> None:
        """Requires that an opened circuit is just what its seed gives."""
        def label(name: str, *numbers: int) -> bytes:
            return prf(16, seed, "circuit/" + name, *map(u64, numbers))

        def draw(name: str, x: int, y: int) -> int:
            return to_scalar(prf(64, seed, "circuit/" + name, u64(x), u64(y)))

        def expect(name: str, items: list[bytes]) -> None:
            require(b"".join(items) == self.part(name),
                    f"circuit {self.index} is opened, and its {name} are not its seed's")

        def garble(j: int, a: bytes, b: bytes) -> bytes:
            tg, te = (xor(self.h(n, x), self.h(n, xor(x, offset)))
                      for n, x in ((2 * j, a), (2 * j + 1, b)))
            gates.append(xor(tg, times(colour(b), offset)) + xor(te, a))
            return gates[-1]

        offset = bytes([label("offset")[0] | 1]) + label("offset")[1:]
        total, limit = ([label(name, j) for j in range(BITS)] for name in ("total", "limit"))
        gates: list[bytes] = []
        out = self.run(total, limit, garble)
        expect("gates", gates)

        r = draw("sender", 0, 0)
        sender, r_common = r * H, r * ask.common
        hashes, labels, replies = [ZEROS] * 2 * BITS, [ZEROS] * 2 * BITS, []
        for j, transfer in enumerate(ask.limit):
            shared = r * transfer.request.tabulated()
            for b in 0, 1:
                p = draw("randomness", j, b)
                u = bytes(p * H) + bytes(p * hers.w + b * hers.g)
                wire = xor(total[j], times(b, offset))
                hashes[2 * j + colour(wire)] = self.input_hash(j, u, label("salt", j, b))
                labels[2 * j + colour(wire)] = xor(self.input_mask(j, u), wire)
                mask = self.mask(16, j, b, sender, transfer.request,
                                 r_common - shared if b else shared)
                replies.append(xor(xor(limit[j], times(b, offset)), mask))
        expect("input_hashes", hashes)
        expect("input_labels", labels)
        expect("limit_senders", [bytes(sender)])
        expect("limit_replies", replies)

        keys = [draw("output", 0, b) for b in (0, 1)]
        expect("output_locks", [xor(key.to_bytes(32, "big"),
                                    self.pad(b, xor(out, times(b, offset))))
                                for b, key in enumerate(keys)])
        expect("output_points", [bytes(half + key * H) for half, key in zip(hers.halves, keys)])

    def evaluate(self, key: bytes, ask: Ask, hers: Input) -> dict[int, int]:
        """The halves of the trapdoor that an evaluated circuit gives up, as {b: w_b}."""
        plain = xor(self.part("input_keys"), key_stream(key, 3136))
        differences = [scalar(item) for item in split(plain[:2048], 32)]
        salts, z = split(plain[2048:3072], 16), [scalar(item) for item in split(plain[3072:], 32)]
        require(bytes(z[0] * H) + bytes(z[1] * H) == self.part("output_points"),
                f"circuit {self.index} is evaluated, and its z do not give its output_points")
        hashes, labels = split(self.part("input_hashes"), 32), split(self.part("input_labels"), 16)
        total = []
        for j, difference in enumerate(differences):
            u = bytes(hers.u[j] + difference * H) + bytes(hers.v[j] + difference * hers.w)
            found, pair = self.input_hash(j, u, salts[j]), hashes[2 * j:2 * j + 2]
            require(found in pair,
                    f"circuit {self.index} is evaluated, and bit {j} is not in its input_hashes")
            total.append(xor(labels[2 * j + pair.index(found)], self.input_mask(j, u)))

        sender = point(self.part("limit_senders")).tabulated()
        limit = [self.receive(ask.limit[j], j, sender, replies)
                 for j, replies in enumerate(split(self.part("limit_replies"), 32))]
        gates = split(self.part("gates"), 32)
        out = self.run(total, limit, lambda j, _a, _b: gates[j])
        tries = [(z[b] - big(xor(lock, self.pad(b, out)))) % ORDER
                 for b, lock in enumerate(split(self.part("output_locks"), 32))]
        return {b: w for b, w in enumerate(tries) if w * H == hers.halves[b]}


def over_private_limit(setting: Setting, question: Fields, answer: Fields, figure: Commitment,
                       limit: int, ask_seed: bytes) -> bool:
    ask = Ask(setting, limit, ask_seed)
    ask.check(question)
    hers = Input(answer, figure)
    hers.check(setting, answer)
    found: dict[int, int] = {}
    for index, transfer in enumerate(ask.choices):
        circuit = Circuit(setting, answer, index)
        message = circuit.receive(transfer, BITS, point(circuit.part("choice_senders")),
                                  circuit.part("choice_replies"))
        if transfer.choice:
            found.update(circuit.evaluate(message, ask, hers))
        else:
            circuit.rebuild(message, ask, hers)
    require(bool(found), "no evaluated circuit gives an output")
    return hers.decrypt(found[0] + found[1]) > limit if len(found) == 2 else 1 in found
