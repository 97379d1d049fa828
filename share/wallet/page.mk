# The templates of octo-wallet site: the page, and the module that share/wasm builds.
# make demo-phone serves them with a desk.

TEMPLATES = $(BUILD)/share/octopus/wallet
PAGE = $(patsubst share/wallet/%,$(TEMPLATES)/%,$(addprefix share/wallet/,headers index.html) \
	$(wildcard $(addprefix share/wallet/,*.css *.js *.svg words/*.json)))
WALLET_FILES = $(PAGE) $(TEMPLATES)/licenses.txt $(TEMPLATES)/octopus.wasm

$(PAGE): $(TEMPLATES)/%: share/wallet/%
	@mkdir -p $(@D)
	cp $< $@

$(TEMPLATES)/licenses.txt: $(WALLET)/licenses/sqlite.txt
	@mkdir -p $(@D)
	cd $(<D) && LC_ALL=C && tail -n +1 *.txt >$(abspath $@)

# The tools take this file for the sign that the rest is there.
$(TEMPLATES)/octopus.wasm: $(WALLET)/octopus.wasm | $(PAGE) $(TEMPLATES)/licenses.txt
	cp $< $@

.PHONY: demo-phone
wallet-module: $(WALLET_FILES)

demo-phone:
	@share/packaging/need build wasm serve
	+@$(SUBMAKE) -s all wallet-module
	$(BUILD)/bin/octo-demo --serve
