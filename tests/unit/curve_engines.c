/* Each of the curve's engines that the processor has, against libsodium and RFC 9496. The functions
 * of curve.h are libsodium's. */
#include "support/unit.h"

#include <string.h>

#include "arith/batch.h"
#include "base/random.h"
#include "support/curve_engines.h"

enum {
    MOST = 8 /* lanes */
};

static struct named_curve_engine engines[CURVE_ENGINES];
static size_t engine_count;
static const struct point identity;

/* From appendix A of the RFC: multiples 0 to 15 of the generator. */
static const char *const multiples[] = {
    "0000000000000000000000000000000000000000000000000000000000000000",
    "e2f2ae0a6abc4e71a884a961c500515f58e30b6aa582dd8db6a65945e08d2d76",
    "6a493210f7499cd17fecb510ae0cea23a110e8d5b901f8acadd3095c73a3b919",
    "94741f5d5d52755ece4f23f044ee27d5d1ea1e2bd196b462166b16152a9d0259",
    "da80862773358b466ffadfe0b3293ab3d9fd53c5ea6c955358f568322daf6a57",
    "e882b131016b52c1d3337080187cf768423efccbb517bb495ab812c4160ff44e",
    "f64746d3c92b13050ed8d80236a7f0007c3b3f962f5ba793d19a601ebb1df403",
    "44f53520926ec81fbd5a387845beb7df85a96a24ece18738bdcfa6a7822a176d",
    "903293d8f2287ebe10e2374dc1a53e0bc887e592699f02d077d5263cdd55601c",
    "02622ace8f7303a31cafc63f8fc48fdc16e1c8c8d234b2f0d6685282a9076031",
    "20706fd788b2720a1ed2a5dad4952b01f413bcf0e7564de8cdc816689e2db95f",
    "bce83f8ba5dd2fa572864c24ba1810f9522bc6004afe95877ac73241cafdab42",
    "e4549ee16b9aa03099ca208c67adafcafa4c3f3e4e5303de6026e3ca8ff84460",
    "aa52e000df2e16f55fb1032fc33bc42742dad6bd5a8fc0be0167436c5948501f",
    "46376b80f409b29dc2b5f6f0c52591990896e5716f41477cd30085ab7f10301e",
    "e0c418f7c8d9c4cdd7395b93ea124f3ad99021bb681dfc3302a9d99a2e53e64e",
};

/* And its invalid encodings. */
static const char *const invalid[] = {
    /* s is not reduced. */
    "00ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff",
    "ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff7f",
    "f3ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff7f",
    "edffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff7f",
    /* s is negative. */
    "0100000000000000000000000000000000000000000000000000000000000000",
    "01ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff7f",
    "ed57ffd8c914fb201471d1c3d245ce3c746fcbe63a3679d51b6a516ebebe0e20",
    "c34c4e1826e5d403b78e246e88aa051c36ccf0aafebffe137d148a2bf9104562",
    "c940e5a4404157cfb1628b108db051a8d439e1a421394ec4ebccb9ec92a8ac78",
    "47cfc5497c53dc8e61c91d17fd626ffb1c49e2bca94eed052281b510b1117a24",
    "f1c6165d33367351b0da8f6e4511010c68174a03b6581212c71c0e1d026c3c72",
    "87260f7a2f12495118360f02c26a470f450dadf34a413d21042b43b9d93e1309",
    /* There is no x. */
    "26948d35ca62e643e26a83177332e6b6afeb9d08e4268b650f1f5bbd8d81d371",
    "4eac077a713c57b4f4397629a4145982c661f48044dd3f96427d40b147d9742f",
    "de6a7b00deadc788eb6b6c8d20c0ae96c2f2019078fa604fee5b87d6e989ad7b",
    "bcab477be20861e01e4a0e295284146a510150d9817763caf1a6f4b422d67042",
    "2a292df7e32cababbd9de088d1d1abec9fc0440f637ed2fba145094dc14bea08",
    "f4a9e534fc0d216c44b218fa0c42d99635a0127ee2e53c712f70609649fdff22",
    "8268436f8c4126196cf64b3c7ddbda90746a378625f9813dd9b8457077256731",
    "2810e5cbc2cc4d4eece54f61c6f69758e289aa7ab440b3cbeaa21995c2f4232b",
    /* x y is negative. */
    "3eb858e78f5a7254d8c9731174a94f76755fd3941c0ac93735c07ba14579630e",
    "a45fdc55c76448c049a1ab33f17023edfb2be3581e9c7aade8a6125215e04220",
    "d483fe813c6ba647ebbfd3ec41adca1c6130c2beeee9d9bf065c8d151c5f396e",
    "8a2e1d30050198c65a54483123960ccc38aef6848e1ec8f5f780e8523769ba32",
    "32888462f8b486c68ad7dd9610be5192bbeaf3b443951ac1a8118419d9fa097b",
    "227142501b9d4355ccba290404bde41575b037693cef1f438c47f8fbf35d1165",
    "5c37cc491da847cfeb9281d407efc41e15144c876e0170b499a96a22ed31e01e",
    "445425117cb8c90edcbc7c1cc0e74f747f2c1efa5630a967c64f287792a48a4b",
    /* y is 0. */
    "ecffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff7f",
};

static struct point from_hex(const char *hex)
{
    struct point point;
    assert_int_equal(sodium_hex2bin(point.encoding, POINT_SIZE, hex, strlen(hex), NULL, NULL, NULL),
                     0);
    return point;
}

/* Mostly long runs of ones and zeros, so that carries go far. It may be no point. */
static struct point ragged_bytes(void)
{
    struct point bytes = {0};
    uint64_t bit = random_below(2), run = UINT64_C(2) << random_below(8);
    for (size_t i = 0; i < 8 * POINT_SIZE; i++) {
        bit ^= random_below(run) == 0;
        bytes.encoding[i / 8] |= (uint8_t)(bit << i % 8);
    }
    return bytes;
}

static struct point some_point(void)
{
    struct point point = identity, bytes;
    if (random_below(8))
        do
            bytes = ragged_bytes();
        while (!point_parse(&point, SPAN_OF(bytes)));
    return point;
}

/* Below 2^bits. Some have one digit all through, and some are just below the order. */
static struct scalar some_scalar(size_t bits)
{
    struct scalar scalar;
    uint64_t kind = random_below(4), digit = (uint64_t[]){0, 15, 16, 17, 31}[random_below(5)];
    if (kind == 0 && bits == SCALAR_BITS)
        return scalar_sub((struct scalar){0}, scalar_from_uint(random_below(3)));
    struct point bytes = ragged_bytes();
    memset(&scalar, 0, sizeof scalar);
    for (size_t i = 0; i < bits && i < SCALAR_BITS - 1; i++) {
        uint64_t bit = kind == 1 ? digit >> i % 5 : (uint64_t)bytes.encoding[i / 8] >> i % 8;
        scalar.little_endian[i / 8] |= (uint8_t)((bit & 1) << i % 8);
    }
    return scalar;
}

static void assert_encodes(const struct curve_engine *engine, struct elements pack,
                           const struct point *expected)
{
    struct point got[MOST + 1] = {0};
    engine->encode(got, pack);
    assert_memory_equal(got, expected, pack.count * POINT_SIZE);
    assert_true(point_equal(got[pack.count], identity));
}

/* The bytes go in one lane, among valid points. Returns whether they were accepted. */
static bool check_decoding(struct point bytes)
{
    struct point parsed;
    bool canonical = point_parse(&parsed, SPAN_OF(bytes));
    for (size_t e = 0; e < engine_count; e++) {
        const struct curve_engine *engine = engines[e].engine;
        struct element room[MOST];
        struct elements pack = {room, 1 + (size_t)random_below(engine->lanes)};
        struct point points[MOST];
        size_t lane = (size_t)random_below(pack.count);
        for (size_t i = 0; i < pack.count; i++)
            points[i] = i == lane ? bytes : from_hex(multiples[i]);
        assert_int_equal(engine->decode(pack, points), canonical ? UINT64_MAX : 0);
        points[lane] = parsed;
        assert_encodes(engine, pack, points);
    }
    return canonical;
}

static void the_rfcs_vectors_hold(void **state)
{
    for (size_t i = 0; i < COUNT_OF(invalid); i++)
        assert_false(check_decoding(from_hex(invalid[i])));
    for (size_t e = 0; e < engine_count; e++) {
        const struct curve_engine *engine = engines[e].engine;
        struct element room[3];
        struct elements base = {room, 1}, sum = {room + 1, 1}, product = {room + 2, 1};
        struct point generator = from_hex(multiples[1]);
        assert_true(engine->decode(base, &generator) & engine->decode(sum, &identity));
        for (size_t i = 0; i < COUNT_OF(multiples); i++) {
            struct point expected = from_hex(multiples[i]);
            struct scalar factor = scalar_from_uint(i);
            engine->mul(product, SCALARS(&factor, 1), base);
            assert_encodes(engine, product, &expected);
            assert_encodes(engine, sum, &expected);
            engine->add(sum, sum, base, false);
        }
    }
}

static void the_same_encodings_are_accepted(void **state)
{
    size_t accepted = 0;
    for (size_t round = 0; round < 500; round++) {
        struct point bytes = ragged_bytes();
        if (check_decoding(bytes)) {
            accepted++;
            bytes.encoding[POINT_SIZE - 1] |= 0x80;
            assert_false(check_decoding(bytes));
        }
    }
    assert_in_range(accepted, 10, 250);

    /* All that are near 0, and all near p. */
    for (unsigned low = 0; low < 256; low++) {
        struct point bytes = {{(uint8_t)low}};
        check_decoding(bytes);
        memset(bytes.encoding + 1, 0xff, POINT_SIZE - 1);
        bytes.encoding[POINT_SIZE - 1] = 0x7f;
        check_decoding(bytes);
    }
}

/* Results feed the next round undecoded, so every form of a point gets its turn. */
static void sums_and_products_agree(void **state)
{
    for (size_t e = 0; e < engine_count; e++) {
        const struct curve_engine *engine = engines[e].engine;
        struct element room[2][MOST];
        struct elements a = {room[0], engine->lanes}, b = {room[1], engine->lanes};
        struct point A[MOST], B[MOST];
        struct scalar factors[MOST];
        for (size_t i = 0; i < a.count; i++)
            A[i] = some_point();
        engine->decode(a, A);
        for (size_t round = 0; round * engine->lanes < 160; round++) {
            bool subtract = round % 2;
            for (size_t i = 0; i < a.count; i++) {
                B[i] = random_below(4) ? some_point() : A[i];
                A[i] = subtract ? point_sub(A[i], B[i]) : point_add(A[i], B[i]);
            }
            engine->decode(b, B);
            engine->add(a, a, b, subtract);
            assert_encodes(engine, a, A);
            for (size_t i = 0; i < a.count; i++)
                A[i] = point_mul(factors[i] = some_scalar(SCALAR_BITS), A[i]);
            engine->mul(a, SCALARS(factors, a.count), a);
            assert_encodes(engine, a, A);
        }
    }
}

/* Subtracting a point after adding it gives other forms of each point, and of the identity. */
static void doubles_agree(void **state)
{
    const size_t lengths[] = {1, 2, 3, 7, 9, CURVE_CHUNK - 1, CURVE_CHUNK};
    for (size_t trial = 0; trial < engine_count * COUNT_OF(lengths); trial++) {
        const struct curve_engine *engine = engines[trial % engine_count].engine;
        struct element room[CURVE_CHUNK], other;
        struct point expected[CURVE_CHUNK + 1] = {0}, got[CURVE_CHUNK + 1] = {0};
        struct elements all = {room, lengths[trial / engine_count]}, term = {&other, 1};
        if (!engine->encode_doubles)
            continue;
        for (size_t i = 0; i < all.count; i++) {
            struct point P = some_point(), Q = some_point(), sum = point_add(P, Q);
            struct elements one = elements_slice(all, i, 1);
            engine->decode(one, &sum);
            engine->decode(term, &Q);
            engine->add(one, one, term, true);
            expected[i] = point_add(P, P);
            if (i % 4 == 1) {
                engine->decode(term, &P);
                engine->add(one, one, term, true);
                expected[i] = identity;
            }
        }
        engine->encode_doubles(got, all);
        assert_memory_equal(got, expected, sizeof got);
    }
}

static void check_table(const struct curve_engine *engine, bool shared, struct point first)
{
    ARENA(arena);
    struct element room[MOST];
    struct elements pack = {room, engine->lanes}, bases = {room, shared ? 1 : engine->lanes};
    struct point B[MOST], expected[MOST];
    struct scalar factors[MOST];
    void *table = arena_new(&arena, 1, engine->table_size(shared));
    for (size_t i = 0; i < pack.count; i++)
        B[i] = shared || i == 0 ? first : some_point();
    engine->decode(bases, B);
    engine->table_fill(table, shared, bases);

    const size_t widths[] = {1, 3, 4, 5, 63, 64, 65, 128, SCALAR_BITS, SCALAR_BITS, SCALAR_BITS};
    for (const size_t *bits = widths; bits < widths + COUNT_OF(widths); bits++) {
        for (size_t i = 0; i < pack.count; i++)
            expected[i] = point_mul(factors[i] = some_scalar(*bits), B[i]);
        engine->table_mul(pack, SCALARS(factors, pack.count), *bits, table, shared);
        assert_encodes(engine, pack, expected);
    }
}

static void tables_agree(void **state)
{
    for (size_t e = 0; e < engine_count; e++)
        for (size_t round = 0; round < 6; round++)
            check_table(engines[e].engine, round % 2, round < 2 ? identity : some_point());
}

/* On the engine in use: lengths on both sides of a pack, and of the point where a table pays. */
static void vectors_of_any_length_agree(void **state)
{
    const size_t lengths[] = {0, 1, 2, 3, 7, 8, 9, 17, CURVE_CHUNK + 1};
    for (const size_t *length = lengths; length < lengths + COUNT_OF(lengths); length++) {
        ARENA(arena);
        size_t count = *length;
        struct point *P = arena_new(&arena, count, sizeof *P), Q = some_point();
        struct scalar *x = arena_new(&arena, count, sizeof *x), y = scalar_random();
        struct point sum = identity, binary = identity;
        for (size_t i = count; i-- > 0;) {
            x[i] = scalar_random();
            sum = point_add(sum, P[i] = some_point());
            binary = point_add(point_add(binary, binary), P[i]);
        }
        assert_true(point_equal(point_sum(P, count), sum));
        assert_true(point_equal(point_sum_binary(P, count), binary));

        struct elements each = elements_decode(&arena, P, count);
        struct elements one = elements_decode(&arena, &Q, 1);
        struct point *rests = points_sub(&arena, P, count, Q);
        struct point *xP = elements_points(&arena, elements_mul(&arena, SCALARS(x, count), each));
        struct point *xQ = elements_points(&arena, elements_mul(&arena, SCALARS(x, count), one));
        struct point *yP = elements_points(
            &arena, table_mul(&arena, SCALARS(&y, 1), SCALAR_BITS, table_new(&arena, each)));
        struct point *enlarged =
            enlarged_points(&arena, elements_mul(&arena, shrunk_factors(&arena, x, count), each));
        assert_memory_equal(enlarged, xP, count * POINT_SIZE);
        for (size_t i = 0; i < count; i++) {
            assert_true(point_equal(rests[i], point_sub(P[i], Q)));
            assert_true(point_equal(xP[i], point_mul(x[i], P[i])));
            assert_true(point_equal(xQ[i], point_mul(x[i], Q)));
            assert_true(point_equal(yP[i], point_mul(y, P[i])));
        }
        for (size_t i = 0; i < count; i++) {
            assert_true(points_parse(rests, count, SPAN(P, count * POINT_SIZE)));
            P[i].encoding[0] ^= 1;
            assert_false(points_parse(rests, count, SPAN(P, count * POINT_SIZE)));
            P[i].encoding[0] ^= 1;
        }
    }
}

static void the_engine_follows_ariths(void **state)
{
    size_t i = 0;
    while (i < engine_count && engines[i].engine != curve_engine())
        i++;
    assert_true(i < engine_count);
    assert_string_equal(engines[i].name, batch_engine_name());
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_rfcs_vectors_hold),
        cmocka_unit_test(the_same_encodings_are_accepted),
        cmocka_unit_test(sums_and_products_agree),
        cmocka_unit_test(doubles_agree),
        cmocka_unit_test(tables_agree),
        cmocka_unit_test(vectors_of_any_length_agree),
        cmocka_unit_test(the_engine_follows_ariths),
    };
    engine_count = curve_engines_here(engines);
    cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, unit_setup, NULL);
}
