/* Compiles the AVX2 engine again, asserting its bounds. */
#define OCTO_CHECKED 1
#define engine_avx2 engine_checked_avx2

#include "arith/avx2/engine.c" // NOLINT(bugprone-suspicious-include)
