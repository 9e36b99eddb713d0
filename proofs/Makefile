# `make` builds every proof; `make Sail/Rules.vo` builds one, after those that it needs.

.PHONY: all FORCE

all: Makefile.coq
	@$(MAKE) --no-print-directory -f Makefile.coq

%.vo: Makefile.coq FORCE
	@$(MAKE) --no-print-directory -f Makefile.coq $@

Makefile.coq: _CoqProject
	coq_makefile -f _CoqProject -o $@
