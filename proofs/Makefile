# `make` builds every proof; `make Sail/Rules.vo` builds one, after those that it needs.

.PHONY: all json FORCE

# Coq makes no folders, and extraction writes a calculus's JSON into the folder of its name.
FOLDERS := $(sort $(dir $(wildcard */*.v)))
OUTPUTS := $(addprefix _json/,$(FOLDERS)) $(addprefix _test/json/,$(FOLDERS)) _test/results

all: Makefile.coq | $(OUTPUTS)
	@$(MAKE) --no-print-directory -f Makefile.coq

%.vo: Makefile.coq FORCE | $(OUTPUTS)
	@$(MAKE) --no-print-directory -f Makefile.coq $@

Makefile.coq: _CoqProject
	coq_makefile -f _CoqProject -o $@

$(OUTPUTS):
	@mkdir -p $@

# Extracts afresh, so that nothing is left of an earlier extraction.
json:
	@rm -rf _json _test Extraction.vo Test/Results.vo
	@$(MAKE) --no-print-directory Test/Results.vo
