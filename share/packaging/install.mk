PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
DATADIR = $(PREFIX)/share
MANDIR ?= $(DATADIR)/man
DOCDIR ?= $(DATADIR)/doc/octopus
INSTALL ?= install

NAMES = $(notdir $(TOOLS) $(SCRIPTS))

# The wallet's page needs a compiler of its own, so it is installed only if make wallet has run.
INSTALLED_WALLET = $(if $(wildcard $(TEMPLATES)/octopus.wasm),$(WALLET_FILES))
uninstall: INSTALLED_WALLET = $(WALLET_FILES)

# Every installed file, as MODE:SOURCE:DIRECTORY_VARIABLE:NAME. Both install and uninstall read it.
MANIFEST = \
	$(foreach f,$(TOOLS) $(SCRIPTS),755:$(f):BINDIR:$(notdir $(f))) \
	$(foreach f,$(SCRIPT_PARTS),644:$(f):BINDIR:../share/octopus/$(notdir $(f))) \
	$(foreach f,$(CHECKER),644:$(f):BINDIR:../share/octopus/octocheck/$(notdir $(f))) \
	$(foreach f,$(DESK),644:$(f):BINDIR:..$(f:$(BUILD)%=%)) \
	$(foreach f,$(INSTALLED_WALLET),644:$(f):BINDIR:..$(f:$(BUILD)%=%)) \
	$(foreach f,$(wildcard man/*),644:$(f):MANDIR:man$(subst .,,$(suffix $(f)))/$(notdir $(f))) \
	$(foreach f,$(wildcard share/examples/*),644:$(f):DOCDIR:examples/$(notdir $(f))) \
	644:README.md:DOCDIR:README.md \
	644:LICENSE:DOCDIR:LICENSE \
	$(foreach n,$(NAMES),644:completions/bash/$(n):DATADIR:bash-completion/completions/$(n)) \
	$(foreach n,$(NAMES),644:completions/zsh/_$(n):DATADIR:$(ZSH_FUNCTIONS)/_$(n)) \
	$(foreach n,$(NAMES),644:completions/fish/$(n).fish:DATADIR:fish/vendor_completions.d/$(n).fish)
ZSH_FUNCTIONS ?= zsh/site-functions

part = $(word $(1),$(subst :, ,$(2)))
destination = "$(DESTDIR)$($(call part,3,$(1)))/$(call part,4,$(1))"

define newline


endef

.PHONY: install uninstall dist deb completions

install: all $(INSTALLED_WALLET)
	$(foreach entry,$(MANIFEST),@$(INSTALL) -D -m $(call part,1,$(entry)) \
		$(call part,2,$(entry)) $(call destination,$(entry))$(newline))
	@echo "Installed into $(DESTDIR)$(PREFIX). Try octo-demo, or man octo."

uninstall:
	$(foreach entry,$(MANIFEST),@rm -f $(call destination,$(entry))$(newline))
	@for folder in "$(DOCDIR)/examples" "$(DOCDIR)" \
		"$(BINDIR)/../share/octopus/desk/officer" "$(BINDIR)/../share/octopus/desk" \
		"$(BINDIR)/../share/octopus/wallet/words" "$(BINDIR)/../share/octopus/wallet" \
		"$(BINDIR)/../share/octopus/octocheck" "$(BINDIR)/../share/octopus"; do \
		rmdir "$(DESTDIR)$$folder" 2>/dev/null || true; done

dist:
	@share/packaging/make-dist $(VERSION) $(BUILD)

deb:
	+@share/packaging/make-deb $(VERSION) $(BUILD)

completions: all
	completions/generate $(BUILD)/bin completions
