"""ChaCha20 and Poly1305 (RFC 8439), and AES-128 (FIPS 197). None runs in constant time."""

import struct

from .base import little, require, split, xor

WORD = 0xFFFFFFFF
QUARTERS = ((0, 4, 8, 12), (1, 5, 9, 13), (2, 6, 10, 14), (3, 7, 11, 15),
            (0, 5, 10, 15), (1, 6, 11, 12), (2, 7, 8, 13), (3, 4, 9, 14))


def chacha_rounds(key: bytes, tail: bytes, blocks: int = 1) -> tuple[list[int], list[int]]:
    """The state before and after the 20 rounds; tail is its last four words.

    All blocks go through the rounds together: a word of block n is at bit 64 * n of its integer.
    """
    ones = little(struct.pack("<Q", 1) * blocks)
    mask = WORD * ones
    start = [word * ones for word in struct.unpack("<16I", b"expand 32-byte k" + key + tail)]
    start[12] += little(struct.pack(f"<{blocks}Q", *range(blocks)))
    x = start.copy()
    for a, b, c, d in QUARTERS * 10:
        for total, term, mixed, turn in (a, b, d, 16), (c, d, b, 12), (a, b, d, 8), (c, d, b, 7):
            x[total] = (x[total] + x[term]) & mask
            word = x[mixed] ^ x[total]
            x[mixed] = (word << turn | word >> (32 - turn)) & mask
    return start, x


def key_stream(key: bytes, size: int, nonce: bytes = bytes(12)) -> bytes:
    blocks = (size + 63) // 64
    stream = bytearray(64 * blocks)
    for index, (start, end) in enumerate(zip(*chacha_rounds(key, bytes(4) + nonce, blocks))):
        words = (start + end).to_bytes(8 * blocks, "little")
        for byte in range(4):
            stream[4 * index + byte::64] = words[byte::8]
    return bytes(stream[:size])


def xchacha_stream(key: bytes, nonce: bytes, size: int) -> tuple[bytes, bytes]:
    """Poly1305's key and the message's key stream, for a nonce of 24 bytes."""
    _, words = chacha_rounds(key, nonce[:16])
    subkey = struct.pack("<8I", *words[:4], *words[12:])
    stream = key_stream(subkey, 64 + size, bytes(4) + nonce[16:])
    return stream[:32], stream[64:]


def aead_tag(key: bytes, associated: bytes, ciphertext: bytes) -> bytes:
    message = b"".join(part + bytes(-len(part) % 16) for part in (associated, ciphertext))
    message += struct.pack("<2Q", len(associated), len(ciphertext))
    r = little(key[:16]) & 0x0FFFFFFC0FFFFFFC0FFFFFFC0FFFFFFF
    total = 0
    for block in split(message, 16):
        total = (total + little(block + b"\1")) * r % (2**130 - 5)
    return ((total + little(key[16:])) % 2**128).to_bytes(16, "little")


def decrypt(key: bytes, associated: bytes, box: bytes) -> bytes:
    """Opens nonce || ciphertext || tag, by XChaCha20-Poly1305."""
    nonce, ciphertext, tag = box[:24], box[24:-16], box[-16:]
    tag_key, stream = xchacha_stream(key, nonce, len(ciphertext))
    require(aead_tag(tag_key, associated, ciphertext) == tag, "the encrypted part does not decrypt")
    return xor(ciphertext, stream)


def xtime(byte: int) -> int:
    return byte << 1 ^ (0x11B if byte & 0x80 else 0)


def make_sbox() -> bytes:
    powers = [1]  # of 3, which generates the field's units
    for _ in range(254):
        powers.append(powers[-1] ^ xtime(powers[-1]))
    box = bytearray([0x63] * 256)
    for exponent, byte in enumerate(powers):
        twice = powers[-exponent] * 0x101  # the inverse, repeated so that shifts rotate it
        box[byte] ^= (twice ^ twice >> 4 ^ twice >> 5 ^ twice >> 6 ^ twice >> 7) & 0xFF
    return bytes(box)


SBOX = make_sbox()
DOUBLED = bytes(map(xtime, range(256)))


def aes(key: bytes, block: bytes) -> bytes:
    state = xor(block, key)
    for constant in 0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80, 0x1B, 0x36:
        words = [xor((key[13:] + key[12:13]).translate(SBOX), bytes([constant, 0, 0, 0]))]
        for word in split(key, 4):
            words.append(xor(words[-1], word))
        key = b"".join(words[1:])
        state = (state.translate(SBOX) * 5)[::5]  # ShiftRows takes every fifth byte
        if constant != 0x36:
            state = bytes(DOUBLED[c[i] ^ c[i - 3]] ^ c[i - 3] ^ c[i - 2] ^ c[i - 1]
                          for c in split(state, 4) for i in range(4))
        state = xor(state, key)
    return state
