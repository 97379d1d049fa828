/* WASI has no long jumps, so cmocka's first failed assertion prints its message and traps. */
#ifndef OCTO_TESTS_WASM_SETJMP_H
#define OCTO_TESTS_WASM_SETJMP_H

typedef int jmp_buf[1];

#define setjmp(place) 0
#define longjmp(place, value) __builtin_trap()

#endif
