/* What the vector engines tell the compiler. None of it changes a result. */
#ifndef OCTO_ARITH_LANES_COMPILER_H
#define OCTO_ARITH_LANES_COMPILER_H

/* Only a KERNEL function is compiled for the instruction set. Sanitizers would take minutes to
 * compile the unrolled loops, so they check this source in the checked build, which has none. */
#ifdef OCTO_CHECKED
#define KERNEL INSTRUCTION_SET
#else
#define KERNEL INSTRUCTION_SET __attribute__((no_sanitize("address", "undefined")))
#endif
#define INLINE_KERNEL KERNEL __attribute__((always_inline)) static inline

#if defined(OCTO_CHECKED)
#define UNROLLED
#define ROLLED
#elif defined(__clang__)
#pragma clang diagnostic ignored "-Wpass-failed" /* some builds cannot unroll */
#define UNROLLED _Pragma("clang loop unroll(full)")
#define ROLLED _Pragma("clang loop unroll(disable)")
#else
#define UNROLLED _Pragma("GCC unroll 20")
#define ROLLED _Pragma("GCC unroll 1")
#endif

/* Inlined, a tile's functions leave the sums in registers. But where a product of words takes six
 * instructions, their copies would overflow the instruction cache. */
#if INLINE_TILES
#define TILE_KERNEL INLINE_KERNEL
#else
#define TILE_KERNEL KERNEL __attribute__((noinline)) static
#endif

/* With few registers, rows are faster as a loop that reads its tile from memory each time. */
#if UNROLL_ROWS
#define EACH_ROW UNROLLED
#define READ_AFRESH(pointer) ((void)0)
#else
#define EACH_ROW ROLLED
#define READ_AFRESH(pointer) __asm__ volatile("" : "+r"(pointer))
#endif

#endif
