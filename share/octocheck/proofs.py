"""The proofs on the curve, and the answers that rest on them."""

from fractions import Fraction

from .base import Setting, require, u64
from .curve import G_COUNT, G_SQ, G_SUM, H, IDENTITY, Point, point, scalar, to_scalar
from .frames import Fields

# Y, and the P of each secret that the equation uses, by the secret's place in its clause.
Equation = tuple[Point, dict[int, Point]]
Branch = list[Equation]
Clause = list[Branch]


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


def commitments(claim: Fields) -> list[Point]:
    """K_sum, K_count and K_sq."""
    return [point(claim["claim.k_" + name]) for name in ("sum", "count", "sq")]


def check_claim(setting: Setting, claim: Fields) -> None:
    scalar(claim["r_o"])
    clauses = [[[(k, {0: g, 1: H})]] for k, g in zip(commitments(claim), (G_SUM, G_COUNT, G_SQ))]
    check_proof(setting, "proof/claim", [], clauses, claim, "claim.proof")


def check_total(claim: Fields, bundle: Fields, evidence: Fields) -> None:
    total = (scalar(bundle["delta_r"]) + scalar(claim["r_o"])) * H
    for kind, value in zip(evidence["openings.types"], evidence.items("openings.values")):
        if kind == 0:
            total += point(value)
    require(sum(commitments(claim), IDENTITY) == total, "the claim is not the lenders' total")


def opened(answer: Fields, name: str, commitment: Point, generator: Point) -> int:
    """The sum or the count."""
    value = answer.number(name + ".value")
    require(commitment == value * generator + scalar(answer[name + ".blinding"]) * H,
            f"the {name} does not open its commitment")
    return value


def variance(setting: Setting, answer: Fields, k_sum: Point, k_sq: Point, lenders: int) -> int:
    """The variance, in squared minor units."""
    bridge, square = point(answer["variance.bridge"]), point(answer["variance.square"])
    branch = [(k_sum, {0: G_SUM, 1: H}), (bridge, {0: G_SQ, 2: H}), (square, {0: bridge, 3: H})]
    check_proof(setting, "proof/square", [], [[branch]], answer, "variance.proof")
    numerator, blinding = answer.number("variance.numerator"), scalar(answer["variance.blinding"])
    require(lenders * k_sq - square == numerator * G_SQ + blinding * H,
            "the variance does not open its commitment")
    return round(Fraction(numerator, lenders**2))


def over_public_limit(setting: Setting, answer: Fields, k_sum: Point, limit: int) -> bool:
    side, bits = answer.number("range.side"), [point(item) for item in answer.items("range.bits")]
    require(side <= 1, "the side is neither 0 nor 1")
    gap = k_sum - (limit + 1) * G_SUM if side else limit * G_SUM - k_sum
    require(binary_sum(bits) == gap, "the bits do not add up to the gap")
    clauses = [[[(bit, {0: H})], [(bit - G_SUM, {0: H})]] for bit in bits]
    check_proof(setting, "proof/range", [bytes(k_sum), u64(limit), answer["range.side"]], clauses,
                answer, "range.proof")
    return side == 1
