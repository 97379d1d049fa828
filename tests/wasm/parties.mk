# The unit tests that need a whole consortium. For them the other parties are built too, with what
# it takes to read a ledger in CSV. A call to anything that is left out traps.

WASM_PARTY_UNITS = live_lying live_passes live_probing role_enrol role_live role_opening wire

CSV = $(UNPACKED)/csv
UTF8PROC = $(UNPACKED)/utf8proc
$(CSV)/libcsv.o $(UTF8PROC)/utf8proc.o: $(CSV)/unpacked $(UTF8PROC)/unpacked $(RECIPE)
	$(LIBRARY_CC) -c -o $@ $(@:.o=.c)

OTHER_PARTIES = $(call wasm_objects,$(filter-out $(WASM_CORE) libcore/ledger/workbook/% %/desk% \
	libcore/role/exchanger/bus%, $(wildcard libcore/ledger/*.c libcore/ledger/*/*.c libcore/role/*/*.c) libcore/base/sorter.c))
# They are never shipped for 32 bits, so their narrowing is no fault. The last folder is for the
# headers of the workbook reader.
$(OTHER_PARTIES): WASM_OPTIMISE = -O0 -w -Itests/wasm/include -isystem $(CSV) -isystem $(UTF8PROC) -idirafter /usr/include
$(OTHER_PARTIES): | $(CSV)/unpacked $(UTF8PROC)/unpacked

$(WASM)/parties.a: $(OTHER_PARTIES) $(CSV)/libcsv.o $(UTF8PROC)/utf8proc.o \
	$(call wasm_objects,$(patsubst %,tests/support/%.c,parties parties_acts recordings tampering))

WASM_PARTY_TESTS = $(WASM_PARTY_UNITS:%=$(WASM)/tests/unit/%.wasm)
$(WASM_PARTY_TESTS): $(call wasm_objects,$(patsubst %,tests/wasm/%.c,homes lacking skipping)) \
	$(WASM)/parties.a
$(WASM_PARTY_TESTS): WASM_LINK += -Wl,--unresolved-symbols=ignore-all
