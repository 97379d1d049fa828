/* The calls that share/wallet/core.js makes. An instance of the module serves one of them. */
#ifndef OCTO_WASM_CALLS_H
#define OCTO_WASM_CALLS_H

#include "base/bytes.h"
#include "base/error.h"

/* Each has a NUL after it, and is empty if the host did not give it. Numbers come as digits. */
struct call_inputs {
    struct span saved, charter, link, kit, frames, min_coverage, min_group, keep, replace;
};

/* Either may be filled in although the call fails. */
struct call_outputs {
    struct writer json, frames;
};

bool call_run(const char *name, const struct call_inputs *in, struct call_outputs *out,
              struct error *err);

#endif
