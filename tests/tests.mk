# make test               the unit tests and the command-line tests
# make test-all           the same at full length, with the earlier releases and the whole year
# make test-live          only live inquiries and holds, at full length
# make test-year          a small consortium's year, from the example crontabs; OCTO_YEAR=short
# make model              SPIN checks the life of holds; larger bounds with OCTO_TEST_SLOW=1
# make releases           builds the earlier releases from git, for the tests that run them
# make lint               formatting, static analysis, layers, scripts and the manual
# make sanitize           the tests of C, under AddressSanitizer and UBSan
# make secrets            Valgrind looks for branches and addresses that depend on secrets
# make fuzz               each libFuzzer target, for FUZZ_SECONDS
# make bench              each step against the paper's algorithms on plain GMP, and the curve
# make bench-scale        ten million users, and a million rows
# make bench-consortium   eight hundred lenders; tests/bench/wait N adds the carrying

SUPPORT = $(BUILD)/libsupport.a
UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*.c))
TEST_TOOLS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/tools/*.c))
BENCH_TOOLS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/bench/*.c))
CLOCK = $(BUILD)/tests/clock/preload
FUZZ_SECONDS ?= 10
LIVE_TESTS = $(basename $(notdir $(wildcard tests/cli/live*.bats tests/cli/holds*.bats)))

export OCTO_BUILD = $(abspath $(BUILD))

.PHONY: test test-all test-live test-year test-programs releases everything lint sanitize secrets fuzz
.PHONY: model bench bench-scale bench-consortium

$(BUILD)/obj/tests/%.o: WARNINGS += -Wno-unused-parameter

$(SUPPORT): $(call objects,tests/support/*.c)

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(SUPPORT) $(CLI) $(CORE)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ -lcmocka $(LIBRARIES) $(LDLIBS)

# The simulation alone has stand-ins for the clock and the cryptography: see tests/sim/stand_in.h.
SIMULATION = $(call objects,tests/unit/simulation.c tests/sim/*.c)
$(BUILD)/tests/unit/simulation: $(SIMULATION) $(SUPPORT) $(CORE)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $$(nm $(SIMULATION) | sed -n 's/.* T __wrap_/-Wl,--wrap=/p') \
		-lcmocka $(LIBRARIES) $(LDLIBS)

# The calls on the bus have stand-ins for the broker, the clock and the shell: see tests/bus/world.h.
$(BUILD)/tests/unit/bus_calls: $(call objects,tests/unit/bus_calls.c tests/bus/*.c) \
		$(SUPPORT) $(CLI) $(CORE)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ -Wl,--wrap=membership_load -lcmocka $(LIBRARIES) $(LDLIBS)

# What tests/clock/faketime preloads. System programs load it too, so it is never sanitized. The
# system's faketime says where its library is.
$(CLOCK): tests/clock/unshared.c
	@mkdir -p $(@D)
	$(CC) $(WARNINGS) -O2 -shared -fPIC -o $(@D)/unshared.so $<
	library=$$(env -i PATH="$$(getconf PATH):/usr/local/bin" faketime -f +0 printenv LD_PRELOAD) && \
		echo "$(abspath $(@D))/unshared.so:$$library" >$@.new && mv $@.new $@

test-programs: all $(UNIT_TESTS) $(TEST_TOOLS) $(CLOCK)
everything: test-programs $(BENCH_TOOLS)

test:
	@share/packaging/need build test
	+@$(SUBMAKE) -s test-programs
	@tests/run

# Each earlier release, as VERSION:COMMIT.
RELEASES = 0.1.0:6b4368c 0.2.0:7d5cffb
export OCTO_RELEASES ?= $(abspath $(BUILD))/releases
releases:
	+@MAKE='$(SUBMAKE)' tests/build-releases $(RELEASES)

AT_LENGTH = OCTO_TEST_SLOW=1 OCTO_CRASH=all OCTO_SWEEP=all OCTO_SEEDS=$${OCTO_SEEDS:-30}

test-all:
	@share/packaging/need build test
	+@$(SUBMAKE) -s releases
	+@$(AT_LENGTH) $(SUBMAKE) -s test
	@tests/sim/unmend
	+@OCTO_TEST_SLOW=1 $(SUBMAKE) -s test-wasm
	+@$(SUBMAKE) -s test-reproducible
	+@$(SUBMAKE) -s test-wallet BROWSERS='chromium firefox webkit'
	+@$(SUBMAKE) -s test-year OCTO_YEAR=whole
	+@$(AT_LENGTH) $(SUBMAKE) -s model

model:
	@share/packaging/need model
	@tests/model/run

test-live: test-programs
	@$(AT_LENGTH) tests/run $(LIVE_TESTS) checker-live vectors

YEAR_SECONDS ?= $(if $(filter short,$(OCTO_YEAR)),1200,10800)
test-year: all $(CLOCK)
	@tests/in-memory timeout --verbose --kill-after 30 $(YEAR_SECONDS) \
		bats --tap --print-output-on-failure tests/year </dev/null

lint:
	@tests/lint $(LANGUAGE)

# Some tests preload a library, which then comes before the sanitizer's.
# A finding must not exit 1, which is a result.
# The tests that are left out try scripts, Python and the manual, with C that the others run too.
UNSANITIZED = checker checker-live clock deploy deploy-bus deploy-inquire desk-crash desk-demo equations examples \
	live-inquire manual package passes-desk passes-releases releases spool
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
