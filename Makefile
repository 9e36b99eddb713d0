.PHONY: test built lint lint-web tools packages coq proofs translation extract extraction-is-current bench fuzz paper typst binary install-check

# Two targets build in `proofs/`.
.NOTPARALLEL:

# Installing and proving leave a core idle, so the Rust is built meanwhile.
test:
	$(MAKE) packages typst lint-web proofs & $(MAKE) lint built; status=$$?; wait $$! && exit $$status
	$(MAKE) extraction-is-current
	cargo test --workspace --locked
	$(MAKE) paper

built:
	cargo test --workspace --locked --no-run

lint: tools
	cargo fmt --all --check
	cargo clippy --workspace --all-targets --locked -- -D warnings
	cargo clippy -p adjudge-engine --locked -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps --locked

# The workbench's scripts need no build: only this check needs Node.js.
lint-web: cli/node_modules/.package-lock.json
	cd cli && npm run --silent lint

cli/node_modules/.package-lock.json: cli/package-lock.json
	@command -v npm >/dev/null || { echo "Install Node.js 20 or later, with npm." >&2; exit 1; }
	cd cli && npm ci --no-audit --no-fund --ignore-scripts

tools:
	@cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
	@cargo clippy --version >/dev/null 2>&1 || rustup component add clippy

HAS_COQ := test -f "$$(coqc -where 2>/dev/null)/user-contrib/stdpp/base.vo"

# Installs the Debian packages in the shell's `$$missing`, if there are any.
INSTALL = test -z "$$missing" && exit; \
	command -v apt-get >/dev/null || { echo "There is no apt here, so install what these give:$$missing" >&2; exit 1; }; \
	test "$$(id -u)" = 0 || sudo=sudo; \
	$$sudo apt-get update && $$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $$missing

# Only the tests and `make extract` need Coq 8.16 and stdpp 1.8.
coq:
	@$(HAS_COQ) || missing=" coq libcoq-stdpp"; $(INSTALL)

# All that the tests need beyond Rust.
packages:
	@$(HAS_COQ) || missing=" coq libcoq-stdpp"; \
	command -v "$${CHROMIUM:-chromium}" >/dev/null || missing="$$missing chromium"; \
	kpsewhich mathpartir.sty >/dev/null 2>&1 || missing="$$missing texlive-science"; \
	command -v npm >/dev/null || missing="$$missing npm"; \
	python3 -c 'import ensurepip' 2>/dev/null || missing="$$missing python3-venv"; \
	$(INSTALL)

proofs: coq
	$(MAKE) -j2 -C proofs
	proofs/audit.sh

# What Coq and the translator write, and where it is committed.
FRESH := target/extracted
GENERATED := extracted/generated/src/coq
SAMPLES := extracted/generated/tests/generated/coq
TRANSLATE := cargo run --locked -q -p adjudge-translator -- proofs

translation: coq
	$(MAKE) -j2 -C proofs json
	rm -rf $(FRESH)
	$(TRANSLATE) proofs/_json $(FRESH)/generated
	$(TRANSLATE) proofs/_test/json $(FRESH)/all-samples
	mkdir $(FRESH)/samples
	cp -R $(FRESH)/all-samples/test $(FRESH)/all-samples/library proofs/_test/results $(FRESH)/samples

extract: translation
	rm -rf $(GENERATED) $(SAMPLES)
	cp -R $(FRESH)/generated $(GENERATED)
	cp -R $(FRESH)/samples $(SAMPLES)

extraction-is-current: translation
	@diff -ru $(GENERATED) $(FRESH)/generated && diff -ru $(SAMPLES) $(FRESH)/samples || \
	{ echo 'The committed Rust is not what Coq extracts: run `make extract`.' >&2; exit 1; }

TYPST_VERSION := 0.15.2
PYTHON := target/venv/bin/python

typst:
	@test -x $(PYTHON) || python3 -m venv target/venv
	@test -d target/venv/lib/python*/site-packages/typst-$(TYPST_VERSION).dist-info || \
	$(PYTHON) -m pip install --quiet --disable-pip-version-check typst==$(TYPST_VERSION)

# The build that the tests use. `make paper ADJUDGE=…` takes another binary instead.
ifndef ADJUDGE
ADJUDGE := target/debug/adjudge
paper: binary
endif

binary:
	cargo test --workspace --locked --no-run --test cli

# The report reads its rules, theorems and results from what the binary prints.
PAPER := target/paper
paper: typst
	rm -rf $(PAPER) && mkdir -p $(PAPER)
	set -e; for c in aml sail il adapton ifl; do \
		$(ADJUDGE) rules $$c --json > $(PAPER)/rules-$$c.json; \
		$(ADJUDGE) run --json $$(test $$c != il || echo --dps) paper/example/$$c.adj > $(PAPER)/run-$$c.json; \
	done
	$(ADJUDGE) run --json paper/example/il.adj > $(PAPER)/run-il-unconverted.json; test $$? = 1
	$(ADJUDGE) replay --list --json > $(PAPER)/theorems.json
	$(ADJUDGE) replay --mutants --list --json > $(PAPER)/mutants.json
	$(ADJUDGE) check --json examples/first.adj examples/errata/a*.adj tests/cases/il-counterexamples.adj > $(PAPER)/checked.json
	$(PYTHON) -c 'import sys, typst; \
		sys.excepthook = lambda _, error, __: print(getattr(error, "diagnostic", error), file=sys.stderr); \
		pdf, warnings = typst.compile_with_warnings("paper/adjudge.typ", root=".", ignore_system_fonts=True); \
		sys.exit("".join(it.diagnostic for it in warnings)) if warnings else open("$(PAPER)/adjudge.pdf", "wb").write(pdf)'

# Not part of `test`, since it builds the program twice more. It needs `curl`.
install-check:
	tests/install.sh

# The comparison with PLT Redex needs `racket` and its `redex` package.
bench:
	cargo bench --locked -p adjudge-engine --bench papers
	cargo bench --locked -p adjudge-generated --bench map
	cargo bench --locked -p adjudge --bench speed

# Needs a nightly toolchain, a C++ compiler and `cargo install cargo-fuzz`.
FUZZ_SECONDS ?= 300
fuzz:
	mkdir -p target/corpus
	CARGO_PROFILE_RELEASE_LTO=off cargo +nightly fuzz run --fuzz-dir tests/fuzz --features link --sanitizer none laws \
		target/corpus examples tests/cases -- -max_total_time=$(FUZZ_SECONDS) -max_len=3000 -timeout=60 -rss_limit_mb=4096
