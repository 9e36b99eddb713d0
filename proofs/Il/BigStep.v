(** A from-scratch run as one derivation. It is a tool for the proofs, and not one of the paper's judgments. *)

From Adjudge.Il Require Export Rules.

(** From [σ] and [ρ], [e] leaves the trace [T] and the store [σ'], and returns [ws]. *)
Inductive big_step (m : variant) : store → environment → expr → trace → store → list word → Prop :=
| big_silent σ ρ e ρ' e' T σ' ws :
    silent ρ e = Some (ρ', e') →
    big_step m σ ρ' e' T σ' ws →
    big_step m σ ρ e T σ' ws
| big_alloc σ ρ x a e n l σ1 T σ' ws :
    word_of ρ a = Some (Int n) → allocate σ l n = Some σ1 →
    big_step m σ1 (extend x (Word (Loc l)) ρ) e T σ' ws →
    big_step m σ ρ (Store x (Alloc a) e) (AAlloc l n :: T) σ' ws
| big_read σ ρ x a1 a2 e l n w T σ' ws :
    word_of ρ a1 = Some (Loc l) → word_of ρ a2 = Some (Int n) → load σ l n = Some w →
    big_step m σ (extend x (Word w) ρ) e T σ' ws →
    big_step m σ ρ (Store x (Read a1 a2) e) (ARead l n w :: T) σ' ws
| big_write σ ρ x a1 a2 a3 e l n w σ1 T σ' ws :
    word_of ρ a1 = Some (Loc l) → word_of ρ a2 = Some (Int n) → word_of ρ a3 = Some w → assign σ l n w = Some σ1 →
    big_step m σ1 (extend x (Word (Int 0)) ρ) e T σ' ws →
    big_step m σ ρ (Store x (Write a1 a2 a3) e) (AWrite l n w :: T) σ' ws
| big_memo σ ρ e T σ' ws :
    big_step m σ ρ e T σ' ws →
    big_step m σ ρ (Memo e) (AMemo (keep m ρ e) e :: T) σ' ws
| big_update σ ρ e T σ' ws :
    big_step m σ ρ e T σ' ws →
    big_step m σ ρ (Update e) (AUpdate (keep m ρ e) e :: T) σ' ws
| big_push σ ρ f e T1 σ1 vs ρ' e' T2 σ' ws :
    big_step m σ ρ e T1 σ1 vs →
    enter ρ f vs = Some (ρ', e') →
    big_step m σ1 ρ' e' T2 σ' ws →
    big_step m σ ρ (Push f e) (APush T1 :: T2) σ' ws
| big_pop σ ρ results ws :
    words_of ρ results = Some ws →
    big_step m σ ρ (Pop results) [AVals ws] σ ws.
