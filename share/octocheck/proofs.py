"""The proofs on the curve, and the answers that rest on them."""

from fractions import Fraction
from typing import Iterable, NamedTuple

from .base import Setting, require, u64
from .curve import GENERATORS, H, IDENTITY, Point, point, scalar, to_scalar
from .frames import Fields

# Y, and the P of each secret that the equation uses, by the secret's place in its clause.
Equation = tuple[Point, dict[int, Point]]
Branch = list[Equation]
Clause = list[Branch]


class Commitment(NamedTuple):
    """One of the claim's K, and the G with which it was made."""

    k: Point
    g: Point


def check_proof(setting: Setting, label: str, context: list[bytes], clauses: list[Clause],
                fields: Fields, name: str) -> None:
    hashed = [bytes(value) for clause in clauses for branch in clause for y, terms in branch
              for value in (y, *terms.values())]
    e = to_scalar(setting.transcript(label, *context, *hashed, fields[name + ".moves"]))
    moves = map(point, fields.items(name + ".moves"))
    shares = map(scalar, fields.items(name + ".shares"))
    responses = map(scalar, fields.items(name + ".responses"))
    for clause in clauses:
        share = next(shares) if len(clause) == 2 else e
        secrets = {secret for branch in clause for _, terms in branch for secret in terms}
        for branch, challenge in zip(clause, (share, e - share)):
            z = [next(responses) for _ in secrets]
            for y, terms in branch:
                left = sum((z[secret] * base for secret, base in terms.items()), IDENTITY)
                require(left == next(moves) + challenge * y, f"an equation of {name} does not hold")


def binary_sum(points: list[Point]) -> Point:
    """The sum of 2^j * points[j]."""
    total = IDENTITY
    for value in reversed(points):
        total += total + value
    return total


def commitment(claim: Fields, name: str) -> Commitment:
    return Commitment(point(claim["claim.k_" + name]),
                      GENERATORS["square" if name == "sq" else name])


def check_claim(setting: Setting, claim: Fields, commitments: list[Commitment]) -> None:
    clauses = [[[(k, {0: g, 1: H})]] for k, g in commitments]
    check_proof(setting, "proof/claim", [], clauses, claim, "claim.proof")


def check_total(commitments: list[Commitment], values: Iterable[bytes], blinding: int = 0) -> None:
    require(sum((k for k, _ in commitments), IDENTITY) == sum(map(point, values), blinding * H),
            "the claim is not the lenders' total")


def opened(answer: Fields, name: str, figure: Commitment) -> int:
    value = answer.number(name + ".value")
    require(figure.k == value * figure.g + scalar(answer[name + ".blinding"]) * H,
            f"the {name} does not open its commitment")
    return value


def variance(setting: Setting, answer: Fields, total: Commitment, squares: Commitment,
             lenders: int) -> int:
    """The variance, in squared minor units."""
    (k_sum, g_sum), (k_sq, g_sq) = total, squares
    bridge, square = point(answer["variance.bridge"]), point(answer["variance.square"])
    branch = [(k_sum, {0: g_sum, 1: H}), (bridge, {0: g_sq, 2: H}), (square, {0: bridge, 3: H})]
    check_proof(setting, "proof/square", [], [[branch]], answer, "variance.proof")
    numerator, blinding = answer.number("variance.numerator"), scalar(answer["variance.blinding"])
    require(lenders * k_sq - square == numerator * g_sq + blinding * H,
            "the variance does not open its commitment")
    return round(Fraction(numerator, lenders**2))


def over_public_limit(setting: Setting, answer: Fields, figure: Commitment, limit: int) -> bool:
    k, g = figure
    side, bits = answer.number("range.side"), [point(item) for item in answer.items("range.bits")]
    require(side <= 1, "the side is neither 0 nor 1")
    gap = k - (limit + 1) * g if side else limit * g - k
    require(binary_sum(bits) == gap, "the bits do not add up to the gap")
    clauses = [[[(bit, {0: H})], [(bit - g, {0: H})]] for bit in bits]
    check_proof(setting, "proof/range", [bytes(k), u64(limit), answer["range.side"]], clauses,
                answer, "range.proof")
    return side == 1
