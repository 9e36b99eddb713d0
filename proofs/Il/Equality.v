(** Decidable equality on IL's syntax. Extraction.v maps those that extracted code calls to Rust's equality. *)

From Adjudge.Il Require Export Operations.

Definition atom_eq_dec (a b : atom) : {a = b} + {a ≠ b}.
Proof. decide equality; [apply Pos.eq_dec | apply Z.eq_dec]. Defined.

Definition expr_eq_dec (a b : expr) : {a = b} + {a ≠ b}.
Proof.
  pose proof Pos.eq_dec. pose proof atom_eq_dec. pose proof operator_eq_dec.
  decide equality; solve [by apply List.list_eq_dec | decide equality].
Defined.

Definition binding_eq_dec (a b : binding) : {a = b} + {a ≠ b}.
Proof.
  decide equality;
    first [apply word_eq_dec | apply expr_eq_dec | apply Pos.eq_dec | apply (List.list_eq_dec Pos.eq_dec)].
Defined.

Definition environment_eq_dec (a b : environment) : {a = b} + {a ≠ b} := trie_eq_dec binding_eq_dec a b.

Definition block_eq_dec (a b : block) : {a = b} + {a ≠ b}.
Proof. decide equality; [apply (trie_eq_dec word_eq_dec) | apply Z.eq_dec]. Defined.

Definition store_eq_dec (a b : store) : {a = b} + {a ≠ b} := trie_eq_dec block_eq_dec a b.

Definition words_eq_dec (a b : list word) : {a = b} + {a ≠ b} := List.list_eq_dec word_eq_dec a b.

Fixpoint action_eq_dec (a b : action) {struct a} : {a = b} + {a ≠ b}.
Proof.
  decide equality;
    first [apply word_eq_dec | apply words_eq_dec | apply expr_eq_dec | apply environment_eq_dec
          | apply Z.eq_dec | apply Pos.eq_dec | apply (List.list_eq_dec action_eq_dec)].
Defined.

Definition trace_eq_dec (a b : trace) : {a = b} + {a ≠ b} := List.list_eq_dec action_eq_dec a b.

Definition context_eq_dec (a b : context) : {a = b} + {a ≠ b}.
Proof. apply List.list_eq_dec. decide equality; first [apply action_eq_dec | apply trace_eq_dec]. Defined.

Definition stack_eq_dec (a b : stack) : {a = b} + {a ≠ b}.
Proof. apply List.list_eq_dec. decide equality; first [apply environment_eq_dec | apply Pos.eq_dec]. Defined.

Definition command_eq_dec (a b : command) : {a = b} + {a ≠ b}.
Proof. decide equality; first [apply expr_eq_dec | apply words_eq_dec]. Defined.

Definition configuration_eq_dec (a b : configuration) : {a = b} + {a ≠ b}.
Proof.
  decide equality;
    first [apply command_eq_dec | apply environment_eq_dec | apply stack_eq_dec | apply store_eq_dec].
Defined.

Definition traced_eq_dec (a b : traced) : {a = b} + {a ≠ b}.
Proof.
  decide equality;
    first [apply command_eq_dec | apply environment_eq_dec | apply stack_eq_dec | apply store_eq_dec
          | apply trace_eq_dec | apply context_eq_dec].
Defined.
