# make wallet     builds the borrower as WebAssembly, into build/wallet
#
# WASM_SOURCES names a folder for the libraries' tarballs. With them there, it needs no network.

WASM = $(BUILD)/wasm
WALLET = $(BUILD)/wallet
WASM_CLANG ?= clang
WASM_AR ?= llvm-ar
WASM_CFLAGS ?=

# Debian keeps wasi-libc under /usr, beside this machine's own headers, which must not be found. The
# prefix map keeps the build's folder out of the module. Bulk memory would crash clang 14.
WASM_TARGET = $(WASM_CLANG) --target=wasm32-wasi --sysroot=/usr -msign-ext
WASM_CC = $(WASM_TARGET) -nostdlibinc -isystem /usr/include/wasm32-wasi \
	-ffile-prefix-map=$(WASM)=wasm

# Changes when the compiler or its flags do, so that everything is then compiled again.
$(WASM)/compiler: wasm-always
	@mkdir -p $(@D)
	@{ $(WASM_CLANG) --version && echo '$(WASM_CC)'; } >$@.new
	@cmp -s $@.new $@ && rm $@.new || mv $@.new $@

include share/wasm/libraries.mk

# cmd/wasm, and simd128.c, take the place of these.
NATIVE_ONLY = $(addprefix libcore/,base/system.c crypto/aes.c crypto/ristretto/choice.c \
	crypto/ristretto/portable.c store/home.c store/home_create.c)
# These need files or OpenSSL, and a borrower does not need them.
NOT_HERS = $(addprefix libcore/,base/scratch.c base/sorter.c crypto/primes.c inquiry/health_checks.c \
	inquiry/bus% wire/parcel.c store/backup% store/desk_files.c store/file.c store/outbox.c)
WASM_CORE = $(filter-out $(NATIVE_ONLY) $(NOT_HERS),$(wildcard $(addprefix libcore/, \
	$(addsuffix /*.c,base arith arith/portable crypto crypto/ristretto proof compare wire store \
	inquiry role/borrower) ledger/amount.c)))
WASM_SCREENS = $(wildcard cmd/link/*.c cmd/wallet/show*.c) cmd/cli/show/json.c cmd/cli/flags.c \
	cmd/cli/stderr.c

wasm_objects = $(patsubst %.c,$(WASM)/obj/%.o,$(sort $(1)))

WASM_LANGUAGE = $(filter-out -fopenmp -isystem $(DECAF_INCLUDE),$(LANGUAGE)) $(LIBRARY_INCLUDE) \
	-DCLOCK_BOOTTIME=CLOCK_MONOTONIC
WASM_OPTIMISE = -Os
$(WASM)/obj/libcore/crypto/ristretto/simd128.o: WASM_OPTIMISE = -O2 -msimd128
$(WASM)/obj/cmd/wasm/system/aes.o: WASM_LANGUAGE += $(BEARSSL_INCLUDE)

$(WASM)/obj/%.o: %.c $(WASM)/compiler | $(LIBRARY_HEADERS)
	@mkdir -p $(@D)
	$(WASM_CC) $(WASM_LANGUAGE) $(WARNINGS) -Wshorten-64-to-32 $(WASM_OPTIMISE) $(WASM_CFLAGS) \
		-MMD -MP -MT '$$(WASM)/obj/$*.o' -c -o $@ $<

$(WASM)/libcore.a: $(call wasm_objects,$(WASM_CORE) $(WASM_SCREENS) $(wildcard cmd/wasm/system/*.c))
$(WASM)/%.a:
	rm -f $@ && $(WASM_AR) qcsD $@ $^

# The stack has no guard page, so it comes first, where running off its end traps. Nothing
# prints a float, and without that printf is much quicker for a browser to compile.
WASM_LINK = $(WASM_TARGET) -Wl,--stack-first,-z,stack-size=1048576 -lc-printscan-no-floating-point

$(WALLET)/octopus.wasm: $(call wasm_objects,$(wildcard cmd/wasm/*.c)) $(WASM)/libraries.a \
		$(WASM)/libcore.a
	@mkdir -p $(@D)
	$(WASM_LINK) -mexec-model=reactor -o $(WASM)/named.wasm $^
	$(WASM_LINK) -mexec-model=reactor -Wl,--strip-all,--compress-relocations -o $@ $^

$(WALLET)/core.js: share/wallet/core.js
	@mkdir -p $(@D)
	cp $< $@

$(WALLET)/licenses/sqlite.txt: $(LIBRARY_HEADERS)
	@mkdir -p $(@D)
	cp $(BEARSSL)/LICENSE.txt $(@D)/bearssl.txt
	cat $(GMP)/README $(GMP)/COPYING.LESSERv3 $(GMP)/COPYINGv3 >$(@D)/gmp.txt
	cp $(UNPACKED)/sodium/LICENSE $(@D)/libsodium.txt
	cp LICENSE $(@D)/octopus.txt
	cp /usr/share/doc/wasi-libc/copyright $(@D)/wasi-libc.txt
	cp $(SQLITE)/LICENSE.md $@

.PHONY: wallet wallet-module wasm-always
wallet-module: $(WALLET)/octopus.wasm $(WALLET)/core.js $(WALLET)/licenses/sqlite.txt

wallet:
	@share/packaging/need wasm
	+@$(SUBMAKE) -s wallet-module

-include $(wildcard $(WASM)/obj/*/*/*.d $(WASM)/obj/*/*/*/*.d)
