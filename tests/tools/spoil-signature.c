/* Copies one signed frame from standard input, with a wrong signature and a right checksum. */
#include <stdio.h>

#include "wire/frame.h"

int main(void)
{
    static uint8_t bytes[1 << 20];
    WRITER(out);
    size_t size = fread(bytes, 1, sizeof bytes, stdin);
    if (sodium_init() < 0 || size <= FRAME_OVERHEAD)
        return 1;
    bytes[size - DIGEST_SIZE - 2] ^= 1;
    write_bytes(&out, SPAN(bytes, size - DIGEST_SIZE));
    frame_write_hash(&out, 0);
    return fwrite(out.data, 1, out.size, stdout) != size;
}
