/* What memory.c asks of the operating system. A browser has its own answer, in cmd/wasm/system. */
#ifndef OCTO_BASE_SYSTEM_H
#define OCTO_BASE_SYSTEM_H

#include <stdbool.h>

/* Tunes the heap, and turns off core dumps. False if secrets could still end up in one. */
bool system_prepare(void);

#endif
