"""Takes a stream, binary or armoured, apart into frames with good checksums."""

import base64
import binascii
import re
from typing import Iterator, NamedTuple, Optional

from .base import Unreadable, big, digest

MAGIC = b"\x89OCT\r\n\x1a\n"
MIB = 2**20
LARGEST = 256 * MIB
NOWHERE = bytes(32)
IGNORED = b" \t\r\n>"
LONGEST_MARKER = 128
BEGIN, END = (
    re.compile((b"[%s]*" % IGNORED).join(b"%c" % c for c in b"-----%sOCTOPUSFRAMES-----" % word))
    for word in (b"BEGIN", b"END"))


class Frame(NamedTuple):
    type: int
    charter: bytes
    inquiry: bytes
    header: bytes
    body: bytes
    hash: bytes

    @property
    def size(self) -> int:
        return 112 + len(self.body)


def frame_at(data: bytes, at: int) -> Frame:
    header = data[at:at + 80]
    if not MAGIC.startswith(header[:8]):
        raise Unreadable("a frame has the wrong magic")
    end = at + 80 + big(header[12:16])
    if len(header) == 80 and big(header[8:10]) != 1:
        raise Unreadable(f"a frame has the unknown format version {big(header[8:10])}")
    if end + 32 - at > LARGEST:
        raise Unreadable("a frame is past the limit of 256 MiB")
    if end + 32 > len(data):
        raise Unreadable("a frame is cut short")
    body, checksum = data[at + 80:end], data[end:end + 32]
    if digest(32, "frame", header + body) != checksum:
        raise Unreadable("a frame has the wrong checksum")
    return Frame(big(header[10:12]), header[16:48], header[48:], header, body, checksum)


def find_marker(marker: re.Pattern[bytes], data: bytes, at: int,
                stop: int) -> Optional[re.Match[bytes]]:
    """The first marker within the limit, which counts from its first dash to its last."""
    while (found := marker.search(data, at, stop)) and len(found[0]) > LONGEST_MARKER:
        at = found.start() + 1  # its closing dashes may open another
    return found


def block_frames(text: bytes) -> Iterator[Frame]:
    """The frames between a pair of markers."""
    if max(map(len, re.findall(b"[%s]+" % IGNORED, text)), default=0) > MIB:
        raise Unreadable("the armour has too much white space")
    try:
        data = base64.b64decode(text.translate(None, IGNORED), validate=True)
    except binascii.Error:
        raise Unreadable("the armour is not base64") from None
    if not data:
        raise Unreadable("the armour is empty")
    at = 0
    while at < len(data):
        frame = frame_at(data, at)
        at += frame.size
        yield frame


def read_frames(data: bytes) -> Iterator[Frame]:
    if data.startswith(b"\xff\xfe"):
        data = data[2:].decode("utf-16-le", "replace").encode()
    at, after_block = 0, False
    while at < len(data):
        if data[at] == MAGIC[0]:
            frame = frame_at(data, at)
            at, after_block = at + frame.size, False
            yield frame
            continue
        binary = data.find(MAGIC, at, at + 2 * MIB)
        stop = binary if binary >= 0 else min(len(data), at + 2 * MIB)
        begin = find_marker(BEGIN, data, at, stop)
        text = data[at:begin.start() if begin else stop]
        if not (begin or after_block) or 0 in text or len(text) > MIB:
            raise Unreadable("there are bytes that are neither frames nor armour")
        at += len(text)
        if begin:
            end = find_marker(END, data, begin.end(), len(data))
            if not end:
                raise Unreadable("the armour is cut short")
            yield from block_frames(data[begin.end():end.start()])
            at, after_block = end.end(), True
