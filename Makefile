# make        builds the tools into build/bin
# make test   builds and runs the tests

VERSION = 0.1.0
BUILD ?= build

CFLAGS ?= -O2 -g
WARNINGS = -Wall -Wextra -Wshadow -Wconversion -Wformat=2 -Wvla -Wundef -Wwrite-strings \
	-Wno-missing-field-initializers -Wstrict-prototypes -Wmissing-prototypes -Wimplicit-fallthrough
HARDENING = -fstack-protector-strong -fstack-clash-protection -fPIE
INCLUDES = -Ilibcore -Icmd -Itests -D_GNU_SOURCE -DOCTO_VERSION='"$(VERSION)"'
COMPILE = $(CC) -std=gnu11 -fopenmp $(INCLUDES) $(WARNINGS) $(HARDENING) $(CPPFLAGS) $(CFLAGS)

# libcore is an archive and libraries are taken as needed, so a binary links only what it uses.
LIBRARIES = -lsqlite3 -lcsv -lutf8proc -lcrypto -lgmp -lsodium -lm
LINK = $(CC) $(CFLAGS) -pie -Wl,--as-needed,-z,relro,-z,now,-z,noexecstack $(LDFLAGS) -fopenmp

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $(1)))
CORE = $(BUILD)/libcore.a
CLI = $(BUILD)/libcli.a
SUPPORT = $(BUILD)/libsupport.a
TOOLS = $(patsubst cmd/%.c,$(BUILD)/bin/%,$(wildcard cmd/*.c))
UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/*.c))

.PHONY: all unit-tests clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(CORE) $(TOOLS)

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

$(BUILD)/obj/tests/%.o: WARNINGS += -Wno-unused-parameter

$(CORE): $(call objects,libcore/*/*.c)
$(CLI): $(call objects,cmd/cli/*.c)
$(SUPPORT): $(call objects,tests/support/*.c)
$(CORE) $(CLI) $(SUPPORT):
	rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(CLI) $(CORE)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ $(LIBRARIES) $(LDLIBS)

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(SUPPORT) $(CORE)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ -lcmocka $(LIBRARIES) $(LDLIBS)

unit-tests: $(UNIT_TESTS)
	for test in $^; do $$test || exit; done

clean:
	rm -rf $(BUILD)

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d)
