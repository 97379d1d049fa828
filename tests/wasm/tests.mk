# make test-wasm          her unit tests, the frozen vectors and the fuzzers' inputs, in WebAssembly
# make test-reproducible  builds the module again from another folder, and compares the bytes
# make bench-wallet       the module's size, and her steps against the native portable engine

include tests/wasm/parties.mk

WASM_UNITS = arith arith_digits base claim compare curve curve_engines curve_karatsuba garble linear \
	link paillier $(WASM_PARTY_UNITS)
WASM_FUZZ = armour charter keys kit_link link message stream
WASM_TESTS = $(patsubst %,$(WASM)/tests/%.wasm,$(addprefix unit/,$(WASM_UNITS)) \
	$(addprefix fuzz/,$(WASM_FUZZ)) wasm/borrower)
CMOCKA = $(UNPACKED)/cmocka
CMOCKA_INCLUDE = -Itests/wasm/include -isystem $(CMOCKA)/include -D_UINTPTR_T_DEFINED

# The last folder is for the headers of the ledger's libraries.
$(WASM)/obj/tests/%.o: WASM_OPTIMISE = -O1 -Wno-unused-parameter $(CMOCKA_INCLUDE) -idirafter /usr/include

$(CMOCKA)/cmocka.o: $(CMOCKA)/unpacked $(RECIPE)
	$(LIBRARY_CC) $(CMOCKA_INCLUDE) -D_WASI_EMULATED_SIGNAL -D_GNU_SOURCE \
		-DHAVE_SIGNAL_H -DHAVE_STRINGS_H -DHAVE_INTTYPES_H -c -o $@ $(CMOCKA)/src/cmocka.c

# The tests check the arithmetic against GMP's integers. Its one-file version of them builds in
# seconds, and is given the names that gmp.h expects.
$(GMP)/integers.o: $(GMP)/gmp.h $(RECIPE)
	$(LIBRARY_CC) -O2 -c -o $@ $(GMP)/mini-gmp/mini-gmp.c \
		$$(grep -oP '\bmpz_\w+(?= \()' $(GMP)/mini-gmp/mini-gmp.h | sort -u | sed 's/.*/-D&=__g&/')

WASM_SUPPORT = $(patsubst %,tests/support/%.c,curve_engines curve_forgery dishonest_garbler \
	forgery fuzzing paillier_cheats paillier_keys unit)
$(WASM)/support.a: $(call wasm_objects,$(WASM_SUPPORT) tests/wasm/corpus.c tests/wasm/engines.c) \
	$(CMOCKA)/cmocka.o $(GMP)/integers.o $(GMP)/mpz/inits.o $(GMP)/mpz/clears.o
$(call wasm_objects,$(wildcard tests/*/*.c)): | $(CMOCKA)/unpacked

$(WASM)/tests/%.wasm: $(WASM)/obj/tests/%.o $(WASM)/support.a $(WASM)/libcore.a $(WASM)/libraries.a
	@mkdir -p $(@D)
	$(WASM_LINK) -o $@ $(filter %.o,$^) $(filter %.a,$^) -lwasi-emulated-signal

# The cases that make keys are left out, and would trap.
$(WASM)/tests/unit/paillier.wasm: WASM_LINK += -Wl,--unresolved-symbols=ignore-all

.PHONY: wasm-test-programs test-wasm test-reproducible bench-wallet
wasm-test-programs: wallet-module $(WASM_TESTS)

NATIVE_HELPERS = all $(addprefix $(BUILD)/tests/tools/,cheat invite replay uncover) $(CLOCK)

test-wasm:
	@share/packaging/need build test wasm node
	+@$(SUBMAKE) -s wasm-test-programs $(NATIVE_HELPERS)
	@tests/wasm/run '$(WASM_UNITS)' '$(WASM_FUZZ)'

test-reproducible: wallet
	+@MAKE='$(SUBMAKE)' tests/wasm/reproduce $(abspath $(WASM_SOURCES))

bench-wallet: wallet
	+@$(SUBMAKE) -s all $(BUILD)/tests/tools/invite
	@node tests/bench/wallet.js
