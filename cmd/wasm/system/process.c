/* What libcore and libsodium ask of a process: its one source of randomness, and its one engine. */
#include <sodium.h>
#include <unistd.h>

#include "base/error.h"
#include "base/system.h"
#include "crypto/ristretto/engine.h"

/* A module has no core dumps to turn off. */
bool system_prepare(void)
{
    return true;
}

const struct curve_engine *curve_engine(void)
{
    return &curve_portable;
}

/* This reaches the host's random_get, with no generator in between and nothing to fall back on. */
static void draw(void *const out, const size_t size)
{
    enum {
        MOST = 256
    };
    for (size_t at = 0; at < size; at += MOST)
        if (getentropy((uint8_t *)out + at, size - at < MOST ? size - at : MOST) != 0)
            error_fatal("this browser gives no random numbers; open the link in another");
}

static uint32_t draw_word(void)
{
    uint32_t word;
    draw(&word, sizeof word);
    return word;
}

static const char *name(void)
{
    return "host";
}

/* libsodium's default, whose own file is left out of the build. */
struct randombytes_implementation randombytes_sysrandom_implementation = {
    .implementation_name = name, .random = draw_word, .buf = draw};
