(** In a valid evaluation, the evaluation of every memo point's body is valid too. *)

From Adjudge.Aml Require Export Records.
