.PHONY: test lint tools bench extract

test: lint
	cargo test --workspace --locked

lint: tools
	cargo fmt --all --check
	cargo clippy --workspace --all-targets --locked -- -D warnings
	RUSTDOCFLAGS="-D warnings" cargo doc --workspace --no-deps --locked

tools:
	@cargo fmt --version >/dev/null 2>&1 || rustup component add rustfmt
	@cargo clippy --version >/dev/null 2>&1 || rustup component add clippy

# The comparison with PLT Redex needs `racket` and its `redex` package.
bench:
	cargo bench --locked -p adjudge --bench speed

extract:
	$(MAKE) -C proofs json
	rm -rf target/extracted
	cargo run --locked -q -p adjudge-translator -- proofs proofs/_json target/extracted
	rm -rf extracted/generated/src/coq
	cp -R target/extracted extracted/generated/src/coq
