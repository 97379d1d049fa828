# make test               the unit tests and the command-line tests
# make test-live          live inquiries and holds at length: OCTO_SEEDS seeds, and every crash point
# make test-year          a small consortium's year, from the example crontabs, under faketime
# make lint               formatting, static analysis, layers, scripts and the manual
# make sanitize           the tests of C, under AddressSanitizer and UBSan
# make secrets            Valgrind looks for branches and addresses that depend on secrets
# make fuzz               each libFuzzer target, for FUZZ_SECONDS
# make bench              each step against the paper's algorithms on plain GMP, and the curve
# make bench-scale        ten million users, and a million rows
# make bench-consortium   eight hundred lenders

SUPPORT = $(BUILD)/libsupport.a
UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*.c))
TEST_TOOLS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/tools/*.c))
BENCH_TOOLS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/bench/*.c))
FUZZ_SECONDS ?= 10
LIVE_TESTS = $(basename $(notdir $(wildcard tests/cli/live*.bats tests/cli/holds*.bats)))

export OCTO_BUILD = $(abspath $(BUILD))

.PHONY: test test-live test-year test-programs everything lint sanitize secrets fuzz
.PHONY: bench bench-scale bench-consortium

$(BUILD)/obj/tests/%.o: WARNINGS += -Wno-unused-parameter

$(SUPPORT): $(call objects,tests/support/*.c)

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(SUPPORT) $(CLI) $(CORE)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ -lcmocka $(LIBRARIES) $(LDLIBS)

test-programs: all $(UNIT_TESTS) $(TEST_TOOLS)
everything: test-programs $(BENCH_TOOLS)

test:
	@share/packaging/need build test
	+@$(SUBMAKE) -s test-programs
	@tests/run

# OCTO_FIRST_RELEASE may name the first release's bin folder, to try its tools too.
test-live: all
	@OCTO_SEEDS=$${OCTO_SEEDS:-30} OCTO_CRASH=all OCTO_TEST_SLOW=1 tests/run $(LIVE_TESTS) \
		checker-live vectors

test-year: all
	@faketime -m -f +0 bats --tap --print-output-on-failure tests/year

lint:
	@tests/lint $(LANGUAGE)

# Some tests preload a library, which then comes before the sanitizer's.
# A finding must not exit 1, which is a result.
# The tests that are left out try scripts, Python and the manual, with C that the others run too.
UNSANITIZED = checker checker-live deploy deploy-inquire equations examples fanout manual package spool
sanitize:
	+@OCTO_TEST_SKIP='$(UNSANITIZED)' \
		ASAN_OPTIONS=verify_asan_link_order=0:exitcode=99 UBSAN_OPTIONS=exitcode=99 \
		$(SUBMAKE) BUILD=$(BUILD)/sanitize test \
		CFLAGS='-O1 -g -fno-omit-frame-pointer -fsanitize=address,undefined -fno-sanitize-recover=all'

secrets:
	@tests/secrets/run

fuzz:
	@tests/fuzz/run $(FUZZ_SECONDS)

bench: all $(BENCH_TOOLS)
	@$(BUILD)/tests/bench/curve
	@tests/bench/steps

bench-scale: all
	@tests/bench/scale

bench-consortium: all $(BENCH_TOOLS)
	@tests/bench/consortium
