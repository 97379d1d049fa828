"""Alters one field of a stream as its sender could, for checker.bats.

Usage: checker_forge.py [--unsigned] [--every STEP] TYPE FIELD [VALUE] < stream > stream

Run it among the homes ex, bank and the lenders'. Without a VALUE, it flips the lowest bit of the
field, or of every STEP-th byte from its end; a VALUE is hexadecimal, and replaces the field's end.
The frame is then encrypted and signed again, and so is every frame that cites it. With --unsigned,
only its checksum is mended. FIELD may be "signature" or "cover" then. Covered fields need the
stream to be evidence.
"""

import argparse
import hashlib
import os
import sys
from pathlib import Path

from octocheck.base import digest, little, prf, u64, xor
from octocheck.ciphers import aead_tag, xchacha_stream
from octocheck.curve import H, ORDER, edwards_encode, to_scalar
from octocheck.frames import UNDER_TAU, Charter, parts, uncover
from octocheck.stream import Frame, read_frames

# Each type after those that it cites.
TYPES = ("charter request certificate query validity question roster challenge response closure "
         "claim consent answer table match authorization bundle refusal evidence").split()
BY_BANK = "request query validity question match".split()


def sign(charter: Charter, home: str, message: bytes) -> bytes:
    secrets = list(read_frames(Path(home, "key.1").read_bytes()))[1]
    hashed = hashlib.sha512(prf(32, charter.clear(secrets)["seed"], "key", b"signing")).digest()
    a, r = little(hashed[:32]) & 2**254 - 8 | 2**254, to_scalar(os.urandom(64))
    move = edwards_encode(r * H)
    k = to_scalar(hashlib.sha512(move + edwards_encode(a * H) + message).digest())
    return move + ((r + k * a) % ORDER).to_bytes(32, "little")


def encrypt(frame: Frame, tau_o: bytes, plain: bytes) -> bytes:
    nonce = os.urandom(24)
    tag_key, stream = xchacha_stream(prf(32, tau_o, "cover", u64(frame.type)), nonce, len(plain))
    return nonce + xor(plain, stream) + aead_tag(tag_key, frame.inquiry, xor(plain, stream))


def altered(data: bytes, span: slice, options: argparse.Namespace) -> bytes:
    field = bytearray(data[span])
    if options.value:
        field[-len(options.value) // 2:] = bytes.fromhex(options.value)
    else:
        for at in range(len(field) - 1, -1, -(options.every or len(field))):
            field[at] ^= 1
    result = bytearray(data)
    result[span] = field
    return bytes(result)


def forge(charter: Charter, frames: list[Frame], options: argparse.Namespace) -> bytes:
    frames.sort(key=lambda frame: TYPES.index(charter.names[frame.type]))
    tau_o = charter.clear(frames[-1])["tau_o"] if frames[-1].type == 32 else b""
    renamed: dict[bytes, bytes] = {}
    output = b""
    for frame in frames:
        name = charter.names[frame.type]
        layout, body = charter.layouts[name], frame.body
        fields, cover = parts(frame, layout)
        clear_size, opens = len(fields.data), bool(tau_o) and layout.cover == UNDER_TAU
        if opens:
            fields = uncover(frame, layout, tau_o)
        data = fields.data
        if name == options.type and options.unsigned:
            ends = {"signature": slice(-32, -31), "cover": slice(clear_size, clear_size + 32)}
            body = altered(body, {**fields.spans, **ends}[options.field], options)
        elif name == options.type:
            data = altered(data, fields.spans[options.field], options)
        for old, new in renamed.items():
            data = data.replace(old, new)
        if data != fields.data:
            body = data[:clear_size] + (encrypt(frame, tau_o, data) if opens else cover)
            if layout.signed:
                home = (fields.text("lender") if name == "response" else
                        "bank" if name in BY_BANK else "ex")
                body += sign(charter, home, digest(32, "signature", frame.header + body))
        checksum = digest(32, "frame", frame.header + body)
        if checksum != frame.hash:
            renamed[frame.hash] = checksum
        output += frame.header + body + checksum
    if not renamed:
        sys.exit("nothing was altered")
    return output


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--unsigned", action="store_true")
    parser.add_argument("--every", type=int)
    parser.add_argument("type")
    parser.add_argument("field")
    parser.add_argument("value", nargs="?")
    charter = Charter(next(read_frames(Path("charter.octo").read_bytes())))
    frames = list(read_frames(sys.stdin.buffer.read()))
    sys.stdout.buffer.write(forge(charter, frames, parser.parse_args()))


if __name__ == "__main__":
    main()
