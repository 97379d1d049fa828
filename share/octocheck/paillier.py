"""The validity, consent and match proofs, and the openings of responses."""

import math
import secrets
from typing import Iterable

from .base import Setting, big, require, split, u64
from .frames import Charter, Fields

SMALL_ORDERS = math.lcm(*range(1, 47))


def check_coprime(values: Iterable[int], modulus: int, bound: int, complaint: str) -> None:
    product = 1
    for value in values:
        require(value < bound, complaint)
        product = product * value % modulus
    require(math.gcd(product, modulus) == 1, complaint)


def read_modulus(data: bytes) -> int:
    require(data[0] >= 0x80 and data[-1] % 2 == 1, "a modulus is even or too short")
    return big(data)


class Key:
    """An originator's public Paillier key."""

    def __init__(self, data: bytes) -> None:
        self.wire = data
        self.n = read_modulus(data)
        self.square = self.n**2

    def units(self, values: list[int]) -> list[int]:
        check_coprime(values, self.n, self.n, "a value is not a unit")
        return values

    def ciphertexts(self, values: list[int]) -> list[int]:
        check_coprime(values, self.n, self.square, "a value is not a ciphertext")
        return values

    def encrypt(self, message: int, r: int) -> int:
        """E(message; r), which is most of an audit's work.

        r^N is kept as two digits, high * N + low, since high^2 * N^2 then never has to be
        computed. That takes half the time of pow().
        """
        n = self.n
        powers = [(0, 1)]
        for _ in range(63):
            carry, low = divmod(powers[-1][1] * r, n)
            powers.append(((powers[-1][0] * r + carry) % n, low))
        high, low = 0, 1
        for shift in reversed(range(0, n.bit_length(), 6)):
            for _ in range(6):
                carry, squared = divmod(low * low, n)
                high, low = (2 * high * low + carry) % n, squared
            other_high, other_low = powers[n >> shift & 63]
            carry, product = divmod(low * other_low, n)
            high, low = (high * other_low + low * other_high + carry) % n, product
        return (high + message * low) % n * n + low


def shape(charter: Charter) -> list[bytes]:
    return [u64(number) for number in (len(charter.sides), *charter.sides)]


def check_powers(key: Key, proof: Fields, transcript: bytes, bases: list[int],
                 groups: list[list[dict[int, int]]]) -> None:
    """Some u of each group is an N-th power; checked in a batch.

    A u is a product of powers of the bases, given as {index of a base: exponent}.
    """
    branches = zip(key.ciphertexts(proof.numbers("proof.A")), proof.numbers("proof.e"),
                   key.units(proof.numbers("proof.z")))
    root = right = 1
    exponents = [0] * len(bases)
    for group in groups:
        challenge = big(transcript[:16])
        for u in group:
            move, share, response = next(branches)
            challenge ^= share
            weight = secrets.randbits(128)
            root = root * pow(response, weight, key.n) % key.n
            right = right * pow(move, weight, key.square) % key.square
            for index, exponent in u.items():
                exponents[index] += exponent * share * weight
        require(challenge == 0, "the shares do not make up the challenge")
    for base, exponent in zip(bases, exponents):
        right = right * pow(base, exponent, key.square) % key.square
    left = key.encrypt(0, root)
    require(pow(left, SMALL_ORDERS, key.square) == pow(right, SMALL_ORDERS, key.square),
            "an equation does not hold")


def sub_queries(charter: Charter) -> list[range]:
    """Which of the query's ciphertexts belong to each dimension."""
    return [range(sum(charter.sides[:i]), sum(charter.sides[:i + 1]))
            for i in range(len(charter.sides))]


def check_validity(charter: Charter, key: Key, setting: Setting, query: Fields,
                   proof: Fields) -> None:
    q = key.ciphertexts(query.numbers("ciphertexts"))
    less_one = {len(q): -1}
    groups = [[{k: 1}, {k: 1, **less_one}] for k in range(len(q))]
    groups += [[{**dict.fromkeys(part, 1), **less_one}] for part in sub_queries(charter)]
    transcript = setting.transcript("validity proof", key.wire, *shape(charter),
                                    query["ciphertexts"], proof["proof.A"])
    check_powers(key, proof, transcript, [*q, 1 + key.n], groups)


def check_consent(key: Key, setting: Setting, table: Fields) -> None:
    c, move = key.ciphertexts([table.number("c"), table.number("proof.A")])
    w, (z,) = table.number("proof.w"), key.units(table.numbers("proof.z"))
    require(w < key.n, "w is not below N")
    e = big(setting.transcript("plaintext proof", key.wire, table["c"], table["proof.A"])[:16])
    require(key.encrypt(w, z) == move * pow(c, e, key.square) % key.square,
            "the equation does not hold")


def check_match(charter: Charter, key: Key, setting: Setting, query: Fields, table: Fields,
                proof: Fields) -> None:
    bases = key.ciphertexts([*query.numbers("ciphertexts"), table.number("c")])
    y = table.numbers("y")
    groups = []
    for i, part in enumerate(sub_queries(charter)):
        stride = math.prod(charter.sides[i + 1:])
        lines = []
        for n in range(charter.slots // len(part)):
            first = n // stride * stride * len(part) + n % stride
            cstar = {index: y[first + k * stride] for k, index in enumerate(part)}
            lines.append({**cstar, len(bases) - 1: -1})
        groups.append(lines)
    transcript = setting.transcript("match proof", key.wire, *shape(charter), query["ciphertexts"],
                                    table["c"], table["y"], proof["proof.A"])
    check_powers(key, proof, transcript, bases, groups)


def encrypt_opening(charter: Charter, key: Key, kind: int, value: int, r: list[int]) -> list[int]:
    """The response that an opening stands for; r[n - 1] belongs to the node n."""
    require(kind <= charter.replace, "an opening's type is too high")
    require((value == 0) == (kind != 0), "an opening's value does not fit its type")
    first = 2**max(kind - 1, 0)
    require(not any(r[:first - 1]), "an opening has randomness below its type")
    unused = iter(key.units(r[first - 1:]))
    layer = [key.encrypt(value, next(unused)) for _ in range(first)]
    for _ in range(max(kind, 1), len(charter.sides)):
        layer = [key.encrypt(digit, next(unused)) for c in layer for digit in divmod(c, key.n)]
    return layer


def check_openings(charter: Charter, key: Key, responses: list[bytes], evidence: Fields) -> None:
    randomness = evidence.items("openings.randomness")
    kinds, values = evidence.numbers("openings.types"), evidence.numbers("openings.values")
    require(len(responses) == len(kinds) == len(values) == len(randomness),
            "there is not one opening for each response")
    for index, response in enumerate(responses):
        r = [big(item) for item in split(randomness[index], charter.nb)]
        require(encrypt_opening(charter, key, kinds[index], values[index], r)
                == [big(item) for item in split(response, 2 * charter.nb)],
                "an opening does not give its response")
