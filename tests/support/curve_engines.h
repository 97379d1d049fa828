/* The curve's engines that this processor can run, whichever is chosen. */
#ifndef OCTO_TESTS_CURVE_ENGINES_H
#define OCTO_TESTS_CURVE_ENGINES_H

#include "crypto/ristretto/engine.h"

enum {
    CURVE_ENGINES = 4
};

struct named_curve_engine {
    const char *name;
    const struct curve_engine *engine;
};

/* Returns how many there are. The portable one comes first. */
size_t curve_engines_here(struct named_curve_engine out[CURVE_ENGINES]);

#endif
