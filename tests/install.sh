#!/usr/bin/env bash
# Installs the last commit from a git URL and from its packages, and tries each binary away from its sources.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
server=
trap 'test -z "$server" || kill "$server"; rm -rf "$work"' EXIT
trap 'echo "install.sh: line $LINENO failed" >&2' ERR
set -E

# The builds share their dependencies, and optimise nothing.
export CARGO_TARGET_DIR=$root/target/install-check CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false
export CARGO_INCREMENTAL=0

# What the binaries must contain.
git clone --quiet "$root" "$work/clone"
cd "$work/clone"

cargo install --quiet --debug --locked --root "$work/from-git" --git "file://$work/clone" adjudge

rm -rf "$CARGO_TARGET_DIR/package"
cargo package --quiet --locked --no-verify --workspace \
    --exclude adjudge-tests --exclude adjudge-fuzz --exclude adjudge-translator
mkdir -p "$work/packages/.cargo"
cd "$work/packages"
for package in "$CARGO_TARGET_DIR"/package/*.crate; do
    tar -xzf "$package"
    folder=$(basename "$package" .crate)
    name=${folder%-*}
    mv "$folder" "$name"
    cmp "$name/LICENSE" "$work/clone/LICENSE"
    # The libraries stand in for their published selves.
    test "$name" = adjudge || echo "patch.crates-io.$name.path = '$name'" >> .cargo/config.toml
done
test "$(echo *)" = "adjudge adjudge-engine adjudge-extracted adjudge-generated adjudge-semantics"
if grep -rlF -e "$work" -e "$root/" . || grep -h '^source = ' ./*/Cargo.lock | grep -vF 'rust-lang/crates.io-index'; then
    echo "A package names a local path or another registry." >&2
    exit 1
fi
(cd adjudge && cargo update --quiet --workspace && cargo install --quiet --debug --locked --root "$work/from-packages" --path .)

cd "$work"
mv clone expected
rm -rf packages

try() {
    local adjudge=$work/$1/bin/adjudge file address
    while read -r file; do
        "$adjudge" examples "$file" | cmp - "expected/$file"
    done < <(cd expected && find examples -name '*.adj')
    "$adjudge" examples first | "$adjudge" check --verified -
    "$adjudge" examples sail/programs/map | "$adjudge" run --derive - | "$adjudge" check -
    "$adjudge" examples sail/programs/map | "$adjudge" run --audit - | grep -cF audited > /dev/null

    "$adjudge" serve --port 0 > "$1/served" &
    server=$!
    for _ in $(seq 100); do
        address=$(grep -o 'http://127.0.0.1:[0-9]*' "$1/served") && break
        sleep 0.1
    done
    get() { curl --silent --show-error --fail --noproxy '*' --max-time 60 "${address:?}/$1" "${@:2}"; }
    # The page loads every file but the declarations of its types.
    for file in expected/cli/src/serve/web/*; do
        [[ $file == */types.js ]] || get "${file##*/}" | cmp - "$file"
    done
    get library | grep -cF sail/programs/map > /dev/null
    get ask --header 'Content-Type: application/json' \
        --data '{"ask": "check", "text": "calculus sail derive sum: {}, 1 + 2 ==> _, _, _ by prim"}' | grep -cF '"valid"' > /dev/null
    kill "$server"
    server=
    echo "The binary $1 works."
}

try from-git
try from-packages
