"""An originator's two proofs about its modulus, and the exchanger's about their parameters."""

import math

from .base import Setting, big, digest, little, require, u64
from .frames import Charter, Fields, check_signature
from .paillier import Key, check_coprime, read_modulus
from .stream import NOWHERE, Frame


def jacobi(a: int, n: int) -> int:
    sign = 1
    while a:
        while a % 2 == 0:
            a //= 2
            if n % 8 in (3, 5):
                sign = -sign
        if a % 4 == n % 4 == 3:
            sign = -sign
        a, n = n % a, a
    return sign if n == 1 else 0


def check_modulus(setting: Setting, request: Fields) -> None:
    key = Key(request["n"])
    n, (w,) = key.n, key.units(request.numbers("modulus.w"))
    require(jacobi(w, n) == -1, "the Jacobi symbol of w is not -1")
    seed = setting.transcript("modulus proof", key.wire, request["modulus.w"])
    rounds = zip(key.units(request.numbers("modulus.x")), key.units(request.numbers("modulus.z")),
                 request["modulus.a"], request["modulus.b"])
    composite = False
    for i, (x, z, a, b) in enumerate(rounds):
        y = big(b"".join(digest(64, "modulus challenge", seed, u64(i), u64(j))
                         for j in range(len(key.wire) // 64 + 1))) % n
        require(a <= 1 and b <= 1, f"a or b is not a bit in round {i}")
        require(pow(z, n, n) == y, f"z is not an N-th root in round {i}")
        require(pow(x, 4, n) == (-y if a else y) * (w if b else 1) % n,
                f"x is not a fourth root in round {i}")
        composite |= z != y  # by Fermat, z^N = z if N is prime
    require(composite, "N is prime")


def check_factors(charter: Charter, setting: Setting, request: Fields) -> None:
    n = read_modulus(request["n"])
    ring = [charter.fields["ring." + name] for name in "MST"]
    moves = [request["factors." + name] for name in "PQABR"]
    m = read_modulus(ring[0])
    s, t, p, q, a, b, r = values = [big(item) for item in ring[1:] + moves]
    check_coprime(values, m, m, "a value is not a unit mod M")
    z_1, z_2, w_1, w_2, v = (int.from_bytes(request["factors." + name], "big", signed=True)
                             for name in ("z_1", "z_2", "w_1", "w_2", "v"))
    bits = 128 if charter.nb == 128 else 256
    require(max(abs(z_1), abs(z_2)) <= math.isqrt(n) << 3 * bits, "z_1 or z_2 is too large")
    e = (big(setting.transcript("factor proof", request["n"], *ring, *moves)) >> 511 - bits)
    e -= 2**bits
    for base, z, w, move, target in ((s, z_1, w_1, a, p), (s, z_2, w_2, b, q),
                                     (q, z_1, v, r, pow(s, n, m))):
        require(pow(base, z, m) * pow(t, w, m) % m == move * pow(target, e, m) % m,
                "an equation does not hold")


def check_parameters(charter: Charter, frame: Frame) -> None:
    """S is a power of T, so the factor proof shows nothing of the factors."""
    require(frame.charter == charter.hash, "it names another charter")
    proof = charter.clear(frame)
    check_signature(frame, charter.key)
    ring = [charter.fields["ring." + name] for name in "MST"]
    m, s, t = read_modulus(ring[0]), big(ring[1]), big(ring[2])
    moves = proof.numbers("proof.A")
    check_coprime([s, t, *moves], m, m, "a value is not a unit mod M")
    setting = Setting(charter.hash, NOWHERE, charter.key, charter.fields.text("name").encode())
    e = little(setting.transcript("parameter proof", *ring, proof["proof.A"]))
    for i, (move, z) in enumerate(zip(moves, proof.numbers("proof.z"))):
        require(z < m, f"z is not below M in round {i}")
        require(pow(t, z, m) == move * s**(e >> i & 1) % m,
                f"the equation does not hold in round {i}")
