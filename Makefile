# make            builds the tools into build/bin, and installs nothing
# make demo       runs octo-demo; like make test, it first installs any missing Debian packages
# make demo-phone serves a desk and the wallet, for a loan in a browser
# make test       runs the tests; tests/tests.mk has the other checks and the benchmarks
# make install    honours PREFIX and DESTDIR; share/packaging/install.mk also has dist and deb

VERSION = 0.3.0
BUILD ?= build

CFLAGS ?= -O2 -g
WARNINGS = -Wall -Wextra -Wshadow -Wconversion -Wformat=2 -Wvla -Wundef -Wwrite-strings \
	-Wstrict-prototypes -Wmissing-prototypes -Wimplicit-fallthrough \
	-Wno-missing-field-initializers

# Fortified library calls need optimisation, and the builder may have chosen a level already.
OPTIMISED = $(filter-out -O0,$(lastword $(filter -O%,$(CFLAGS))))
CHOSEN = $(findstring _FORTIFY_SOURCE,$(CPPFLAGS) $(CFLAGS))$(findstring -fsanitize,$(CFLAGS))
FORTIFY = $(if $(OPTIMISED),$(if $(CHOSEN),,-U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2))
X86_64 := $(findstring x86_64,$(shell $(CC) -dumpmachine 2>/dev/null))
HARDENING = $(FORTIFY) -fstack-protector-strong -fPIE \
	$(if $(X86_64),-fstack-clash-protection -fcf-protection)

# libdecaf's headers include each other from a folder of their own.
DECAF_INCLUDE ?= /usr/include/decaf
LANGUAGE = -std=gnu11 -fopenmp -Ilibcore -Icmd -Itests -isystem $(DECAF_INCLUDE) \
	-D_GNU_SOURCE -DOCTO_VERSION='"$(VERSION)"'
# Two engines multiply exactly in floating point, which regrouping would spoil.
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(HARDENING) $(CPPFLAGS) $(CFLAGS) -fno-associative-math

# libcore is an archive and libraries are taken as needed, so a binary links only what it uses.
LIBRARIES = -lsqlite3 -lcsv -lzip -lexpat -lutf8proc -lcrypto -lgmp -ldecaf -lsodium -lm \
	-ljansson -lqrencode -lnats
LINK = $(CC) $(CFLAGS) -pie -Wl,--as-needed,-z,relro,-z,now,-z,noexecstack $(LDFLAGS) -fopenmp

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(sort $(wildcard $(1))))
CORE = $(BUILD)/libcore.a
CLI = $(BUILD)/libcli.a
TOOLS = $(patsubst cmd/%.c,$(BUILD)/bin/%,$(wildcard cmd/*.c))

# The build tree has an installation's layout, so scripts find their neighbours the same way.
SCRIPTS = $(patsubst share/bin/%,$(BUILD)/bin/%,$(wildcard share/bin/*))
SCRIPT_PARTS = $(patsubst share/lib/%,$(BUILD)/share/octopus/%,$(wildcard share/lib/*.sh))
CHECKER = $(patsubst share/%,$(BUILD)/share/octopus/%,$(wildcard share/octocheck/*.py))
DESK = $(patsubst share/%,$(BUILD)/share/octopus/%,$(wildcard share/desk/*.* share/desk/*/*))

# Targets that start from nothing build in parallel, unless the caller has said how.
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc 2>/dev/null || echo 1))
SUBMAKE = $(MAKE) --no-print-directory $(JOBS)

.PHONY: all demo clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(TOOLS) $(SCRIPTS) $(SCRIPT_PARTS) $(CHECKER) $(DESK)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -MT '$$(BUILD)/obj/$*.o' -c -o $@ $<

# These hold the version.
$(call objects,$(shell grep -rl OCTO_VERSION cmd libcore)): Makefile

$(CORE): $(call objects,libcore/*/*.c libcore/*/*/*.c)
$(CLI): $(filter-out $(BUILD)/obj/cmd/wasm/%,$(call objects,cmd/*/*.c cmd/*/*/*.c))
$(BUILD)/%.a:
	rm -f $@ && $(AR) qcs $@ $^

$(TOOLS): $(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(CLI) $(CORE)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBRARIES) $(LDLIBS)

$(SCRIPTS): $(BUILD)/bin/%: share/bin/% Makefile
	@mkdir -p $(@D)
	sed 's/@VERSION@/$(VERSION)/' $< > $@ && chmod 755 $@

$(SCRIPT_PARTS): $(BUILD)/share/octopus/%: share/lib/% Makefile
	@mkdir -p $(@D)
	sed 's/@VERSION@/$(VERSION)/' $< > $@

$(CHECKER) $(DESK): $(BUILD)/share/octopus/%: share/%
	@mkdir -p $(@D)
	cp $< $@

demo:
	@share/packaging/need build
	+@$(SUBMAKE) -s all
	$(BUILD)/bin/octo-demo

clean:
	rm -rf $(BUILD)

include share/wasm/wallet.mk share/wallet/page.mk
include tests/tests.mk tests/wasm/tests.mk tests/wallet/tests.mk share/packaging/install.mk
-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
