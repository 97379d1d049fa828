/* What GMP's configure would find out about wasm32, which takes it minutes. */
#define HAVE_ALLOCA 1
#define HAVE_ALLOCA_H 1
#define HAVE_ATTRIBUTE_CONST 1
#define HAVE_ATTRIBUTE_MALLOC 1
#define HAVE_ATTRIBUTE_MODE 1
#define HAVE_ATTRIBUTE_NORETURN 1
#define HAVE_DOUBLE_IEEE_LITTLE_ENDIAN 1
#define HAVE_INTTYPES_H 1
#define HAVE_LIMB_LITTLE_ENDIAN 1
#define HAVE_MEMSET 1
#define HAVE_STDINT_H 1
#define HAVE_UINT_LEAST32_T 1
#define NO_ASM 1
#define SIZEOF_MP_LIMB_T 4
#define SIZEOF_UNSIGNED 4
#define SIZEOF_UNSIGNED_LONG 4
#define SIZEOF_UNSIGNED_SHORT 2
#define SIZEOF_VOID_P 4
#define WANT_TMP_ALLOCA 1

/* One instruction. GMP's fallback takes four products of half limbs, and branches on a carry. */
#define umul_ppmm(high, low, a, b)                                   \
    do {                                                             \
        unsigned long long product_ = (unsigned long long)(a) * (b); \
        (high) = (mp_limb_t)(product_ >> 32);                        \
        (low) = (mp_limb_t)product_;                                 \
    } while (0)
