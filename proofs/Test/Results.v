(** Extracts the test functions, and records what Coq itself computes for them. The tests of
    extracted/generated compare the two. *)

From Adjudge Require Import Prelude Trie Native Extraction.
From Adjudge.Test Require Constructs SailRuns AmlRuns.

Set Warnings "-extraction-opaque-accessed".
Set Printing Depth 1000000.
Set Printing Width 200.
Unset Printing Records.

Definition on_pairs {A B} (f : A → A → B) (inputs : list A) :=
  map (λ '(a, b), (a, b, f a b)) (list_prod inputs inputs).

Cd "_test/results".

Section constructs.
  Import Constructs.
  Redirect "integers" Eval vm_compute in on_pairs on_integers integers.
  Redirect "to_positive" Eval vm_compute in map to_positive integers.
  Redirect "to_integer" Eval vm_compute in map to_integer naturals.
  Redirect "naturals" Eval vm_compute in on_pairs on_naturals naturals.
  Redirect "positives" Eval vm_compute in on_pairs on_positives positives.
  Redirect "booleans" Eval vm_compute in on_pairs on_booleans booleans.
  Redirect "shadowing" Eval vm_compute in on_pairs shadowing naturals.
  Redirect "subject" Eval vm_compute in on_pairs naming_the_subject naturals.
  Redirect "keywords" Eval vm_compute in on_pairs Move naturals.
  Redirect "calls" Eval vm_compute in on_pairs on_calls naturals.
  Redirect "types" Eval vm_compute in on_pairs on_types naturals.
  Redirect "tries" Eval vm_compute in on_pairs on_tries keys.
End constructs.

Section sail.
  Import Sail.Rounds SailRuns.
  Redirect "sail" Eval vm_compute in map (λ '(fuel, σ, e, changes), run fuel σ e changes) samples.
End sail.

Section aml.
  Import Aml.Rounds AmlRuns.
  Redirect "aml" Eval vm_compute in map (λ '(fuel, σ, e, changes), run fuel σ e changes) samples.
End aml.

Cd "../json/Test".
Import Constructs.
Separate Extraction
  booleans naturals positives keys integers on_integers to_positive to_integer on_naturals on_positives
  on_booleans
  shadowing naming_the_subject Move on_calls short_circuit head_of on_types on_tries.
Cd "../Sail".
Separate Extraction SailRuns.samples.
Cd "../Aml".
Separate Extraction AmlRuns.samples.
Cd "../../..".
