"""Alters one field of a stream as its sender could, for checker.bats.

Usage: checker_forge.py [--unsigned] [--last] [--every STEP] [--items N] TYPE FIELD [VALUE]

Run it among the homes of ex and the members. Without a VALUE, it flips the lowest bit of the
field, or of every STEP-th byte from its end; a VALUE is hexadecimal, and replaces the field's end.
With --items, it cuts a column that has a prefix to N items, or fills it to N with zeros.
It alters each frame of the TYPE on standard input, or only the --last.
The frame is then encrypted and signed again, and so is every frame that cites it. With --unsigned,
only its checksum is mended. FIELD may be "signature" or "cover" then. Covered fields need the
stream to be evidence.
"""

import argparse
import hashlib
import os
import sys
from pathlib import Path

from octocheck.base import big, digest, little, prf, u64, xor
from octocheck.ciphers import aead_tag, xchacha_stream
from octocheck.curve import H, ORDER, edwards_encode, to_scalar
from octocheck.frames import Charter, parts, uncover
from octocheck.layouts import UNDER_TAU
from octocheck.stream import Frame, read_frames

# Each type after those that it cites.
TYPES = ("charter ids_charter charter_proof request certificate query validity question "
         "live_question live_consent roster challenge live_challenge response closure claim "
         "consent answer table live_table match authorization live_authorization live_response "
         "bundle live_bundle sealed_statement pass items live_claim live_answer refusal evidence "
         "live_evidence").split()
BY_ORIGINATOR = "request query validity question live_question match items".split()
UNDER_APP_KEY = "sealed_statement", "pass"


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
    if options.items is not None:
        width = data[span.start - 4:span.start]
        size = options.items * big(width)
        return (data[:span.start - 8] + options.items.to_bytes(4, "big") + width
                + data[span].ljust(size, b"\0")[:size] + data[span.stop:])
    if options.value:
        field[-len(options.value) // 2:] = bytes.fromhex(options.value)
    else:
        for at in range(len(field) - 1, -1, -(options.every or len(field))):
            field[at] ^= 1
    result = bytearray(data)
    result[span] = field
    return bytes(result)


def forge(charter: Charter, frames: list[Frame], options: argparse.Namespace) -> bytes:
    frames = [frame for frame in frames if frame.type in charter.names]
    frames.sort(key=lambda frame: TYPES.index(charter.names[frame.type]))
    tau_o = charter.clear(frames[-1])["tau_o"] if frames[-1].type in (32, 45) else b""
    originator = charter.clear(frames[0]).text("name") if frames[0].type in (2, 3) else ""
    targets = [frame for frame in frames if charter.names[frame.type] == options.type]
    targets = targets[-1:] if options.last else targets
    renamed: dict[bytes, bytes] = {}
    output = b""
    for frame in frames:
        name = charter.names[frame.type]
        layout, header, body = charter.layouts[name], frame.header, frame.body
        fields, cover = parts(frame, layout)
        clear_size = len(fields.data)
        opens = bool(tau_o) and layout.cover == UNDER_TAU and name not in UNDER_APP_KEY
        if opens:
            fields = uncover(frame, layout, tau_o)
        data = fields.data
        if frame in targets and options.unsigned:
            ends = {"signature": slice(-32, -31), "cover": slice(clear_size, clear_size + 32)}
            body = altered(body, {**fields.spans, **ends}[options.field], options)
        elif frame in targets:
            data = altered(data, fields.spans[options.field], options)
        for old, new in renamed.items():
            data = data.replace(old, new)
        if data != fields.data:
            body = data[:clear_size] + encrypt(frame, tau_o, data) if opens else data + cover
            header = header[:12] + (len(body) + 64 * layout.signed).to_bytes(4, "big") + header[16:]
            if layout.signed:
                home = (fields.text("lender") if name.endswith("response") else
                        originator if name in BY_ORIGINATOR else "ex")
                body += sign(charter, home, digest(32, "signature", header + body))
        checksum = digest(32, "frame", header + body)
        if checksum != frame.hash:
            renamed[frame.hash] = checksum
        output += header + body + checksum
    if not renamed:
        sys.exit("nothing was altered")
    return output


def forged(charter: Charter, stream: bytes, arguments: list[str]) -> bytes:
    parser = argparse.ArgumentParser()
    parser.add_argument("--unsigned", action="store_true")
    parser.add_argument("--last", action="store_true")
    parser.add_argument("--every", type=int)
    parser.add_argument("--items", type=int)
    parser.add_argument("type")
    parser.add_argument("field")
    parser.add_argument("value", nargs="?")
    return forge(charter, list(read_frames(stream)), parser.parse_args(arguments))


def local_charter() -> Charter:
    return Charter(next(read_frames(Path("charter.octo").read_bytes())))


if __name__ == "__main__":
    sys.stdout.buffer.write(forged(local_charter(), sys.stdin.buffer.read(), sys.argv[1:]))
