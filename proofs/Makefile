# `make` builds every proof; `make Sail/Rules.vo` builds one, after those that it needs.

.PHONY: all json FORCE

# Extraction writes a calculus's JSON into the folder of its name.
JSON := $(addprefix _json/,$(sort $(dir $(wildcard [A-Z]*/*.v))))

all: Makefile.coq | $(JSON)
	@$(MAKE) --no-print-directory -f Makefile.coq

%.vo: Makefile.coq FORCE | $(JSON)
	@$(MAKE) --no-print-directory -f Makefile.coq $@

Makefile.coq: _CoqProject
	coq_makefile -f _CoqProject -o $@

$(JSON):
	@mkdir -p $@

# Extracts afresh, so that nothing is left of an earlier extraction.
json:
	@rm -rf _json Extraction.vo
	@$(MAKE) --no-print-directory Extraction.vo
