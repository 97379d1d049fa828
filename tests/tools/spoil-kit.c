/* spoil-kit EXCHANGER: copies a kit from standard input, with her card and another secret. That is
 * what a bank that she has used could put in a wallet of its own making. */
#include <stdio.h>

#include "base/random.h"
#include "store/home.h"
#include "wire/message.h"

int main(int argc, char **argv)
{
    static uint8_t bytes[1 << 20];
    HOME(home);
    WRITER(out);
    struct error err;
    struct kit_message kit;
    struct span rest = SPAN(bytes, fread(bytes, 1, sizeof bytes, stdin));
    if (argc != 2 || !memory_init() || !home_open(&home, argv[1], ROLE_EXCHANGER, &err))
        return 1;
    struct envelope envelope = {&home.consortium, .signer = home_newest_keys(&home)->identity};
    for (struct frame frame; frame_take(&rest, &frame);) {
        if (frame_type(&frame) != FRAME_KIT) {
            write_bytes(&out, frame.bytes);
            continue;
        }
        if (!message_read(&frame, NULL, MESSAGE(kit, &kit), &err))
            return 1;
        random_bytes(&kit.tau_e, sizeof kit.tau_e);
        message_write(&out, &envelope, MESSAGE(kit, &kit));
    }
    return fwrite(out.data, 1, out.size, stdout) != out.size;
}
