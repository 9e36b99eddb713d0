#!/usr/bin/env bash
# Checks that the built proofs are complete, assume nothing and are not vacuous. `make proofs` runs it.
set -euo pipefail
cd "$(dirname "$0")"
export LC_ALL=C

fail() {
  printf 'proofs: %s\n' "$1" >&2
  exit 1
}

files=$(find . -name '*.v' | sed 's|^\./||' | sort)

unlisted=$(comm -23 <(echo "$files") <(sort _CoqProject))
[[ -z $unlisted ]] || fail "not in _CoqProject, and so never built: $unlisted"

assumes='\b(Admitted|Admit +Obligations|Axioms?|Parameters?|Conjectures?)\b'
unchecked='(Guard|Positivity|Universe) +Checking|bypass_check|Definitional +UIP|type-in-type|impredicative-set'
if grep -nE "$assumes|$unchecked" $files _CoqProject; then
  fail "the lines above assume something, or turn off a check of the kernel"
fi

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# One command for each statement of Overview.v, under the modules that enclose it.
awk '
  BEGIN { print "From Adjudge Require Overview."; path[0] = "Overview."; depth = 0 }
  $1 == "Module" && !/:=/ { path[depth + 1] = path[depth] $NF; opened[++depth] = $NF }
  $1 == "End" && depth > 0 && $2 == opened[depth] { depth-- }
  {
    for (i = 1; i < NF; i++)
      if ($i ~ /^(Theorem|Lemma|Corollary|Example|Proposition|Fact|Remark)$/ && (i == 1 || $(i - 1) ~ /^(Local|Global|Qed\.|#\[.*\])$/)) {
        name = $(i + 1); sub(/[:({].*/, "", name)
        print "Print Assumptions " path[depth] name "."
      }
  }' Overview.v >"$scratch/Assumptions.v"
statements=$(grep -c '^Print' "$scratch/Assumptions.v") || fail "Overview.v states nothing"
answers=$(coqc -Q . Adjudge "$scratch/Assumptions.v")
if [[ $(grep -cx 'Closed under the global context' <<<"$answers") != "$statements" ]]; then
  grep -vx 'Closed under the global context' <<<"$answers" >&2 || true
  fail "a statement of Overview.v rests on the assumptions above"
fi

# A theorem's example is NAME_example. A checker's two theorems may share one, and one with no hypothesis needs none.
awk '
  BEGIN { print "From Adjudge Require Import Hypotheses. From Adjudge Require Overview. Goal True." }
  $1 == "Module" { module = "Overview." $2 }
  $1 ~ /^(Theorem|Lemma|Corollary)$/ { theorems[++count] = module $2 }
  $1 == "Example" { examples[module $2] }
  END {
    for (i = 1; i <= count; i++) {
      name = theorems[i]; shared = name; sub(/_(sound|complete)$/, "", shared)
      example = (name "_example") in examples ? name "_example" : (shared "_example") in examples ? shared "_example" : "I"
      printf "first [meets %s %s | fail 1 \"%s\"].\n", name, example, name
    }
    print "Abort."
  }' Overview.v >"$scratch/Examples.v"
coqc -Q . Adjudge "$scratch/Examples.v" || fail "the type of that theorem's example lacks one of its hypotheses"

# Two halves run side by side. Each checks its own files and loads the rest, so Coq's library and stdpp are
# not checked again. A summary lists the axioms and unchecked definitions of all that is loaded.
count=$(wc -l <<<"$files")
summary=$(sed 's|\.v$||; s|/|.|g; s|^|-norec Adjudge.|' <<<"$files" |
  xargs -P 2 -L $(((count + 1) / 2)) coqchk -silent -o -Q . Adjudge 2>&1) ||
  fail "coqchk rejects the proofs: $summary"
if grep 'Adjudge\.' <<<"$summary" >&2; then
  fail "coqchk finds that the names above are assumed or unchecked"
fi

echo "proofs: coqchk accepts $count files, and the $statements statements of Overview.v assume nothing"
