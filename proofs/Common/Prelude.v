(** What every file imports. Lists serve as finite sets, with stdpp's [∈], [⊆], [##] and [≡]. *)

From Coq Require Export ZArith Lia.
From stdpp Require Export base tactics list sets.

#[export] Set Default Goal Selector "!".

Definition loc := positive.
