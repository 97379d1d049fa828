# make test-wallet   her page in a real browser, against a real desk; BROWSERS='firefox webkit'
# make bench-phone   from link to result, in a slowed Chromium; LENDERS='10 800' RUNS=3 READING=0 ROWS=.

BROWSERS ?= chromium
LENDERS ?= 10 800
RUNS ?= 3
READING ?= 0

.PHONY: browser-programs test-wallet bench-phone
browser-programs: all wallet-module $(BUILD)/tests/tools/invite

test-wallet:
	@share/packaging/need build test wasm node $(BROWSERS)
	+@$(SUBMAKE) -s browser-programs
	@status=0; for browser in $(BROWSERS); do \
		tests/wallet/run tests/wallet/main.js $$browser '$(CASES)' || status=1; done; exit $$status

bench-phone:
	@share/packaging/need build test wasm node chromium
	+@$(SUBMAKE) -s browser-programs
	@for lenders in $(LENDERS); do \
		tests/wallet/run tests/bench/phone.js $$lenders $(RUNS) $(READING) '$(ROWS)' || exit; done
