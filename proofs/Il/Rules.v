(** IL's machines. Constructor [J_R] is the Rust checker's [Rule::J(R)]; [Rule::Live(R)] is [Tracing_R]
    for the variant [LiveVariables]. *)

From stdpp Require Export relations.
From Adjudge.Il Require Export Live.

(** Figure 12, [σ, ρ, ι --> σ', ν]. *)
Inductive store_step (σ : store) (ρ : environment) : instruction → store → word → Prop :=
| Store_S1 a n l σ' :
    word_of ρ a = Some (Int n) →
    allocate σ l n = Some σ' →
    store_step σ ρ (Alloc a) σ' (Loc l)
| Store_S2 a1 a2 l n w :
    word_of ρ a1 = Some (Loc l) → word_of ρ a2 = Some (Int n) →
    load σ l n = Some w →
    store_step σ ρ (Read a1 a2) σ w
| Store_S3 a1 a2 a3 l n w σ' :
    word_of ρ a1 = Some (Loc l) → word_of ρ a2 = Some (Int n) → word_of ρ a3 = Some w →
    assign σ l n w = Some σ' →
    store_step σ ρ (Write a1 a2 a3) σ' (Int 0).

(** Figure 11. *)
Inductive reference : configuration → configuration → Prop :=
| Reference_R1 σ κ ρ f xs e1 e2 :
    reference (Configuration σ κ ρ (Expr (LetFun f xs e1 e2)))
              (Configuration σ κ (extend f (Function f xs e1) ρ) (Expr e2))
| Reference_R2 σ κ ρ x o a1 a2 e w1 w2 w :
    word_of ρ a1 = Some w1 → word_of ρ a2 = Some w2 →
    primitive o w1 w2 = Some w →
    reference (Configuration σ κ ρ (Expr (Prim x o a1 a2 e))) (Configuration σ κ (extend x (Word w) ρ) (Expr e))
| Reference_R3 σ κ ρ a e1 e2 w :
    word_of ρ a = Some w → w ≠ Int 0 →
    reference (Configuration σ κ ρ (Expr (If a e1 e2))) (Configuration σ κ ρ (Expr e1))
| Reference_R4 σ κ ρ a e1 e2 :
    word_of ρ a = Some (Int 0) →
    reference (Configuration σ κ ρ (Expr (If a e1 e2))) (Configuration σ κ ρ (Expr e2))
| Reference_R5 σ κ ρ f arguments ws ρ' e :
    words_of ρ arguments = Some ws →
    enter ρ f ws = Some (ρ', e) →
    reference (Configuration σ κ ρ (Expr (Call f arguments))) (Configuration σ κ ρ' (Expr e))
| Reference_R6 σ κ ρ x i e σ' w :
    store_step σ ρ i σ' w →
    reference (Configuration σ κ ρ (Expr (Store x i e))) (Configuration σ' κ (extend x (Word w) ρ) (Expr e))
| Reference_R7 σ κ ρ e :
    reference (Configuration σ κ ρ (Expr (Memo e))) (Configuration σ κ ρ (Expr e))
| Reference_R8 σ κ ρ e :
    reference (Configuration σ κ ρ (Expr (Update e))) (Configuration σ κ ρ (Expr e))
| Reference_R9 σ κ ρ f e :
    reference (Configuration σ κ ρ (Expr (Push f e))) (Configuration σ ((ρ, f) :: κ) ρ (Expr e))
| Reference_R10 σ κ ρ results ws :
    words_of ρ results = Some ws →
    reference (Configuration σ κ ρ (Expr (Pop results))) (Configuration σ κ Nothing (Vals ws))
| Reference_R11 σ κ ρ f ws ρ' e :
    enter ρ f ws = Some (ρ', e) →
    reference (Configuration σ ((ρ, f) :: κ) Nothing (Vals ws)) (Configuration σ κ ρ' (Expr e)).

(** Section 3.6. *)
Inductive rewinding : rewinder → rewinder → Prop :=
| Rewinding_Action Π t T T' :
    rewinding (Rewinder (Action t :: Π) T T') (Rewinder Π T (t :: T'))
| Rewinding_Undone Π T2 T' :
    rewinding (Rewinder (BoxMinus T2 :: Π) [] T') (Rewinder Π T2 T')
| Rewinding_Leftover Π T2 t T1 T' :
    rewinding (Rewinder (BoxMinus T2 :: Π) (t :: T1) T') (Rewinder Π (APush (t :: T1) :: T2) T').

(** Figure 16. [keep Printed ρ e] is [ρ]. *)
Inductive tracing (m : variant) : traced → traced → Prop :=
| Tracing_E0 Π T σ κ ρ e ρ' e' :
    is_untraced e = true →
    reference (Configuration σ κ ρ (Expr e)) (Configuration σ κ ρ' (Expr e')) →
    tracing m (Traced Π T σ κ ρ (Expr e)) (Traced Π T σ κ ρ' (Expr e'))
| Tracing_E1 Π T σ κ ρ x a e n l σ' :
    word_of ρ a = Some (Int n) →
    allocate σ l n = Some σ' →
    tracing m (Traced Π T σ κ ρ (Expr (Store x (Alloc a) e)))
              (Traced (Action (AAlloc l n) :: Π) T σ' κ (extend x (Word (Loc l)) ρ) (Expr e))
| Tracing_E2 Π T σ κ ρ x a1 a2 e l n w :
    word_of ρ a1 = Some (Loc l) → word_of ρ a2 = Some (Int n) →
    load σ l n = Some w →
    tracing m (Traced Π T σ κ ρ (Expr (Store x (Read a1 a2) e)))
              (Traced (Action (ARead l n w) :: Π) T σ κ (extend x (Word w) ρ) (Expr e))
| Tracing_E3 Π T σ κ ρ x a1 a2 a3 e l n w σ' :
    word_of ρ a1 = Some (Loc l) → word_of ρ a2 = Some (Int n) → word_of ρ a3 = Some w →
    assign σ l n w = Some σ' →
    tracing m (Traced Π T σ κ ρ (Expr (Store x (Write a1 a2 a3) e)))
              (Traced (Action (AWrite l n w) :: Π) T σ' κ (extend x (Word (Int 0)) ρ) (Expr e))
| Tracing_E4 Π T σ κ ρ e :
    tracing m (Traced Π T σ κ ρ (Expr (Memo e))) (Traced (Action (AMemo (keep m ρ e) e) :: Π) T σ κ ρ (Expr e))
| Tracing_E5 Π T σ κ ρ e :
    tracing m (Traced Π T σ κ ρ (Expr (Update e)))
              (Traced (Action (AUpdate (keep m ρ e) e) :: Π) T σ κ ρ (Expr e))
| Tracing_E6 Π T σ κ ρ f e :
    tracing m (Traced Π T σ κ ρ (Expr (Push f e))) (Traced (Box :: Π) T σ ((ρ, f) :: κ) ρ (Expr e))
| Tracing_E7 Π T σ κ ρ results ws :
    words_of ρ results = Some ws →
    tracing m (Traced Π T σ κ ρ (Expr (Pop results))) (Traced (Action (AVals ws) :: Π) T σ κ Nothing (Vals ws))
| Tracing_E8 Π T σ κ ρ f ws Π' T' T1 ρ' e :
    rtc rewinding (Rewinder Π T []) (Rewinder (Box :: Π') T' T1) →
    enter ρ f ws = Some (ρ', e) →
    tracing m (Traced Π T σ ((ρ, f) :: κ) Nothing (Vals ws)) (Traced (Action (APush T1) :: Π') T' σ κ ρ' (Expr e))
| Tracing_PE Π T σ κ ρ e :
    tracing m (Traced Π (AUpdate ρ e :: T) σ κ Nothing Propagate)
              (Traced (Action (AUpdate ρ e) :: Π) T σ κ ρ (Expr e))
| Tracing_EP Π T σ κ ρ e :
    tracing m (Traced Π (AMemo (keep m ρ e) e :: T) σ κ ρ (Expr (Memo e)))
              (Traced (Action (AMemo (keep m ρ e) e) :: Π) T σ κ Nothing Propagate)
| Tracing_P1 Π T σ κ l n σ' :
    allocate σ l n = Some σ' →
    tracing m (Traced Π (AAlloc l n :: T) σ κ Nothing Propagate)
              (Traced (Action (AAlloc l n) :: Π) T σ' κ Nothing Propagate)
| Tracing_P2 Π T σ κ l n w :
    load σ l n = Some w →
    tracing m (Traced Π (ARead l n w :: T) σ κ Nothing Propagate)
              (Traced (Action (ARead l n w) :: Π) T σ κ Nothing Propagate)
| Tracing_P3 Π T σ κ l n w σ' :
    assign σ l n w = Some σ' →
    tracing m (Traced Π (AWrite l n w :: T) σ κ Nothing Propagate)
              (Traced (Action (AWrite l n w) :: Π) T σ' κ Nothing Propagate)
| Tracing_P4 Π T σ κ ρ e :
    tracing m (Traced Π (AMemo ρ e :: T) σ κ Nothing Propagate)
              (Traced (Action (AMemo ρ e) :: Π) T σ κ Nothing Propagate)
| Tracing_P5 Π T σ κ ρ e :
    tracing m (Traced Π (AUpdate ρ e :: T) σ κ Nothing Propagate)
              (Traced (Action (AUpdate ρ e) :: Π) T σ κ Nothing Propagate)
| Tracing_P6 Π T1 T2 σ κ :
    tracing m (Traced Π (APush T1 :: T2) σ κ Nothing Propagate) (Traced (BoxPlus T2 :: Π) T1 σ κ Nothing Propagate)
| Tracing_P7 Π σ κ ws :
    tracing m (Traced Π [AVals ws] σ κ Nothing Propagate) (Traced (Action (AVals ws) :: Π) [] σ κ Nothing (Vals ws))
| Tracing_P8 Π σ κ ws Π' T1 T2 :
    rtc rewinding (Rewinder Π [] []) (Rewinder (BoxPlus T2 :: Π') [] T1) →
    tracing m (Traced Π [] σ κ Nothing (Vals ws)) (Traced (Action (APush T1) :: Π') T2 σ κ Nothing Propagate)
| Tracing_U1 Π T σ κ ρ α l n :
    α ≠ Propagate →
    tracing m (Traced Π (AAlloc l n :: T) σ κ ρ α) (Traced Π T (put l Garbage σ) κ ρ α)
| Tracing_U2 Π T σ κ ρ α t :
    α ≠ Propagate → is_plain t = true →
    tracing m (Traced Π (t :: T) σ κ ρ α) (Traced Π T σ κ ρ α)
| Tracing_U3 Π T1 T2 σ κ ρ α :
    α ≠ Propagate →
    tracing m (Traced Π (APush T1 :: T2) σ κ ρ α) (Traced (BoxMinus T2 :: Π) T1 σ κ ρ α)
| Tracing_U4 Π T σ κ ρ α :
    α ≠ Propagate →
    tracing m (Traced (BoxMinus T :: Π) [] σ κ ρ α) (Traced Π T σ κ ρ α).

(** Definition 4.3, [T, σ, ρ, α ==> T', σ', vals(ws)]. The paper's [step] is [tracing Printed]. *)
Inductive balanced_evaluation (step : relation traced)
    : trace → store → environment → command → trace → store → list word → Prop :=
| BalancedEvaluation_Balanced T σ ρ α Π σ' ws T' :
    α ≠ Propagate →
    rtc step (Traced [] T σ [] ρ α) (Traced Π [] σ' [] Nothing (Vals ws)) →
    rtc rewinding (Rewinder Π [] []) (Rewinder [] [] T') →
    balanced_evaluation step T σ ρ α T' σ' ws.

(** Definition 4.3, [T, σ ~> T', σ', vals(ws)]. *)
Inductive balanced_propagation (step : relation traced) : trace → store → trace → store → list word → Prop :=
| BalancedPropagation_Balanced T σ Π σ' ws T' :
    rtc step (Traced [] T σ [] Nothing Propagate) (Traced Π [] σ' [] Nothing (Vals ws)) →
    rtc rewinding (Rewinder Π [] []) (Rewinder [] [] T') →
    balanced_propagation step T σ T' σ' ws.
