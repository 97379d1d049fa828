/* Replacing a function at link time. tests/tests.mk gives the linker a --wrap for each. */
#ifndef OCTO_TESTS_SIM_STAND_IN_H
#define OCTO_TESTS_SIM_STAND_IN_H

/* Starts the definition that takes the place of `name`, which must keep its type. */
#define STAND_IN(type, name, ...)                         \
    extern __typeof__(name) __real_##name, __wrap_##name; \
    type __wrap_##name(__VA_ARGS__)

#endif
