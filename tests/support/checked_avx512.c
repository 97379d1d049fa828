/* Compiles the AVX-512F engine again, asserting its bounds. */
#define OCTO_CHECKED 1
#define engine_avx512 engine_checked_avx512

#include "arith/avx512/engine.c" // NOLINT(bugprone-suspicious-include)
