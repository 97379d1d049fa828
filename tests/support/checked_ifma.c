/* Compiles the IFMA engine again, asserting its bounds. */
#define OCTO_CHECKED 1
#define engine_ifma engine_checked_ifma

#include "arith/ifma/engine.c" // NOLINT(bugprone-suspicious-include)
