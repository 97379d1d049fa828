"""Curve25519, as ristretto255 (RFC 9496), Ed25519 (RFC 8032) and X25519 (RFC 7748)."""

from __future__ import annotations

import hashlib

from .base import big, digest, little, require

P = 2**255 - 19
ORDER = 2**252 + 27742317777372353535851937790883648493
D = -121665 * pow(121666, -1, P) % P
SQRT_M1 = pow(2, (P - 1) // 4, P)


def negative(x: int) -> bool:
    return x % P % 2 == 1


def absolute(x: int) -> int:
    return (-x if negative(x) else x) % P


def sqrt_ratio(u: int, v: int) -> tuple[bool, int]:
    """Whether u/v is a square, and the even root of u/v or else of SQRT_M1 * u/v."""
    root = u * pow(v, 3, P) * pow(u * pow(v, 7, P), (P - 5) // 8, P) % P
    check = v * root * root % P
    if check in (-u % P, -u * SQRT_M1 % P):
        root *= SQRT_M1
    return check in (u % P, -u % P), absolute(root)


INVSQRT_A_MINUS_D = sqrt_ratio(1, -1 - D)[1]
SQRT_AD_MINUS_ONE = P - sqrt_ratio(-1 - D, 1)[1]


class Point:
    """A point of the Edwards curve, in extended coordinates. == and bytes() are ristretto's."""

    def __init__(self, x: int, y: int, z: int, t: int) -> None:
        self.coordinates = x % P, y % P, z % P, t % P
        self.table: list[list[Point]] = []
        self.encoding = b""

    def __add__(self, other: Point) -> Point:
        x1, y1, z1, t1 = self.coordinates
        x2, y2, z2, t2 = other.coordinates
        a, b = (y1 - x1) * (y2 - x2), (y1 + x1) * (y2 + x2)
        c, d = t1 * t2 % P * 2 * D, 2 * z1 * z2
        e, f, g, h = (b - a) % P, (d - c) % P, (d + c) % P, (b + a) % P
        return Point(e * f, g * h, f * g, e * h)

    def __neg__(self) -> Point:
        x, y, z, t = self.coordinates
        return Point(-x, y, z, -t)

    def __sub__(self, other: Point) -> Point:
        return self + -other

    def __rmul__(self, factor: int) -> Point:
        factor %= ORDER
        total = IDENTITY
        if self.table:
            for place, row in enumerate(self.table):
                total += row[factor >> 4 * place & 15]
            return total
        for bit in f"{factor:b}":
            total += total
            if bit == "1":
                total += self
        return total

    def tabulated(self) -> Point:
        """The same point, made quick to multiply: worth it from the fourth time on."""
        step = self
        while len(self.table) < 64:
            row = [IDENTITY]
            for _ in range(16):
                row.append(row[-1] + step)
            step = row.pop()
            self.table.append(row)
        return self

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Point):
            return NotImplemented
        (x1, y1, _, _), (x2, y2, _, _) = self.coordinates, other.coordinates
        return (x1 * y2 - y1 * x2) % P == 0 or (y1 * y2 - x1 * x2) % P == 0

    def __bytes__(self) -> bytes:
        if not self.encoding:
            x, y, z, t = self.coordinates
            u1, u2 = (z + y) * (z - y) % P, x * y % P
            _, root = sqrt_ratio(1, u1 * u2 * u2)
            z_inverse, denominator = root * u1 * root * u2 * t % P, root * u2
            if negative(t * z_inverse):
                x, y, denominator = y * SQRT_M1, x * SQRT_M1, root * u1 * INVSQRT_A_MINUS_D
            if negative(x * z_inverse):
                y = -y
            self.encoding = absolute(denominator * (z - y)).to_bytes(32, "little")
        return self.encoding


def point(data: bytes) -> Point:
    """Decodes a received point."""
    s = little(data)
    u1, u2 = (1 - s * s) % P, (1 + s * s) % P
    v = (-D * u1 * u1 - u2 * u2) % P
    square, root = sqrt_ratio(1, v * u2 * u2)
    x, y = absolute(2 * s * root * u2), u1 * root * root * u2 * v % P
    require(s < P and not negative(s) and square and not negative(x * y) and y != 0,
            "a value is not a point")
    return Point(x, y, 1, x * y)


def scalar(data: bytes) -> int:
    """Decodes a received scalar."""
    require(big(data) < ORDER, "a scalar is not below the group's order")
    return big(data)


def to_scalar(hashed: bytes) -> int:
    return little(hashed) % ORDER


def elligator(data: bytes) -> Point:
    """The RFC's MAP."""
    t = little(data) % 2**255
    r = SQRT_M1 * t * t % P
    v = (-1 - r * D) * (r + D) % P
    square, s = sqrt_ratio((r + 1) * (1 - D * D), v)
    s, c = (s, -1) if square else (-absolute(s * t), r)
    w0, w1 = 2 * s * v, (c * (r - 1) * (D - 1)**2 - v) * SQRT_AD_MINUS_ONE
    w2, w3 = 1 - s * s, 1 + s * s
    return Point(w0 * w3, w2 * w1, w1 * w3, w0 * w2)


def to_point(hashed: bytes) -> Point:
    return elligator(hashed[:32]) + elligator(hashed[32:])


def edwards_decode(data: bytes) -> Point:
    sign, y = divmod(little(data), 2**255)
    square, x = sqrt_ratio(y * y - 1, D * y * y + 1)
    require(y < P and square and (x, sign) != (0, 1), "the signature or its key is not a point")
    x = -x if sign else x
    return Point(x, y, 1, x * y)


def edwards_encode(value: Point) -> bytes:
    x, y, z, _ = value.coordinates
    inverse = pow(z, -1, P)
    return (y * inverse % P | negative(x * inverse) << 255).to_bytes(32, "little")


IDENTITY = Point(0, 1, 1, 0)
H = edwards_decode((4 * pow(5, -1, P) % P).to_bytes(32, "little")).tabulated()
GENERATORS = {name: to_point(digest(64, "generator/" + name))
              for name in ("sum", "count", "square", "instalment", "arrears")}


def verify_signature(key: bytes, message: bytes, signature: bytes) -> None:
    """Ed25519, with no cofactor and no point of small order."""
    public, r, s = edwards_decode(key), signature[:32], little(signature[32:])
    for value in public, edwards_decode(r):
        require((8 * value).coordinates[0] != 0, "the signature or its key has small order")
    k = to_scalar(hashlib.sha512(r + key + message).digest())
    require(s < ORDER and edwards_encode(s * H - k * public) == r, "the signature is wrong")


def check_sealing_key(key: bytes) -> None:
    """A clamped scalar is a multiple of 8, so three doublings show a small order."""
    x, z = little(key) % 2**255, 1
    for _ in range(3):
        x, z = (x * x - z * z)**2 % P, 4 * x * z * (x * x + 486662 * x * z + z * z) % P
    require(z != 0, "the sealing key has small order")
