(** A converted expression looks up what its source does, and takes the same silent steps. *)

From Adjudge.Il Require Export Converts.

Lemma get_extend_same x b ρ : x ≠ blank → get x (extend x b ρ) = Some b.
Proof. intros Hx%Pos.eqb_neq. unfold extend. by rewrite Hx, get_put_same. Qed.

Lemma get_extend_other x y b ρ : y ≠ x → get y (extend x b ρ) = get y ρ.
Proof. intros. unfold extend. case_match; by rewrite ?get_put_other. Qed.

Lemma word_of_extend_same x w ρ : x ≠ blank → word_of (extend x (Word w) ρ) (Var x) = Some w.
Proof. intros. simpl. by rewrite get_extend_same. Qed.

Lemma word_of_extend_other x y b ρ : y ≠ x → word_of (extend x b ρ) (Var y) = word_of ρ (Var y).
Proof. intros. simpl. by rewrite get_extend_other. Qed.

Lemma words_of_snoc ρ arguments a :
  words_of ρ (arguments ++ [a]) =
  let? ws := words_of ρ arguments in let? w := word_of ρ a in Some (ws ++ [w]).
Proof.
  induction arguments as [|first ? IH]; simpl; [done|]. rewrite IH.
  by destruct (word_of ρ first), (words_of ρ arguments), (word_of ρ a).
Qed.

Lemma extend_all_snoc xs z ws w ρ :
  extend_all (xs ++ [z]) (ws ++ [w]) ρ = let? ρ' := extend_all xs ws ρ in Some (extend z (Word w) ρ').
Proof.
  revert ws ρ. induction xs as [|x xs IH]; intros [|? ws] ρ; simpl; [done|by destruct ws|by destruct xs|done].
Qed.

Lemma extend_all_length xs ws ρ : is_Some (extend_all xs ws ρ) ↔ length xs = length ws.
Proof.
  revert ws ρ. induction xs as [|x xs IH]; intros [|? ws] ρ; simpl; rewrite ?IH; [done|..|lia];
    by split; [intros []|].
Qed.

Lemma get_extend_all_other xs ws ρ ρ' y : extend_all xs ws ρ = Some ρ' → y ∉ xs → get y ρ' = get y ρ.
Proof.
  revert ws ρ. induction xs as [|x xs IH]; intros [|? ws] ρ Hall; simplify_eq/=; [done|].
  intros [? ?]%not_elem_of_cons. by rewrite (IH _ _ Hall), get_extend_other.
Qed.

Lemma words_of_extend_all xs ws ρ ρ' :
  extend_all xs ws ρ = Some ρ' → NoDup xs → blank ∉ xs → words_of ρ' (atoms xs) = Some ws.
Proof.
  revert ws ρ. induction xs as [|x xs IH]; intros [|? ws] ρ Hall; simplify_eq/=; [done|].
  intros [? ?]%NoDup_cons [? ?]%not_elem_of_cons.
  by rewrite (get_extend_all_other _ _ _ _ _ Hall), get_extend_same, (IH _ _ Hall).
Qed.

Lemma fresh_not_blank bound x : is_fresh bound x → x ≠ blank.
Proof. unfold is_fresh. lia. Qed.

Lemma fresh_not_source bound x y : is_fresh bound y → is_source bound x → y ≠ x.
Proof. unfold is_fresh, is_source. lia. Qed.

Section lookups.
  Context {bound : name} {takes : name → nat → Prop}.
  Notation related := (converts_environment bound takes).
  Notation corresponds := (corresponds bound takes).

  Lemma word_of_converted ρ ρ' a : related ρ ρ' → is_source_atom bound a → word_of ρ' a = word_of ρ a.
  Proof. intros Hρ Ha. destruct a as [x|]; [|done]. simpl. by destruct (Hρ x Ha) as [? ? []|]. Qed.

  Lemma words_of_converted ρ ρ' arguments :
    related ρ ρ' → Forall (is_source_atom bound) arguments → words_of ρ' arguments = words_of ρ arguments.
  Proof. intros Hρ. induction 1 as [|? ? ? ? IH]; simpl; by rewrite ?IH, ?(word_of_converted ρ ρ'). Qed.

  Lemma converts_extend x b b' ρ ρ' :
    related ρ ρ' → converts_binding bound takes b b' → related (extend x b ρ) (extend x b' ρ').
  Proof.
    intros Hρ ? y ?. unfold extend. case_match; rewrite ?get_put; [auto|]. case_match; [by constructor|auto].
  Qed.

  Lemma converts_extend_fresh x b ρ ρ' : related ρ ρ' → is_fresh bound x → related ρ (extend x b ρ').
  Proof. intros Hρ ? y ?. rewrite get_extend_other; [auto|]. by eapply not_eq_sym, fresh_not_source. Qed.

  Lemma converts_extend_all xs ws ρ ρ' :
    related ρ ρ' → option_Forall2 related (extend_all xs ws ρ) (extend_all xs ws ρ').
  Proof.
    revert ws ρ ρ'. induction xs as [|x xs IH]; intros [|w ws] ρ ρ' ?; simpl; [by constructor..|].
    apply IH, converts_extend; [done|constructor].
  Qed.

  (** Binding a name of the source. *)
  Lemma corresponds_extend d y x b b' ρ e ρ' e' :
    converts bound takes y e e' → related ρ ρ' → is_fresh bound y → word_of ρ' (Var y) = Some (Loc d) →
    is_source bound x → converts_binding bound takes b b' →
    corresponds d (extend x b ρ, e) (extend x b' ρ', e').
  Proof.
    intros. econstructor; [done|by apply converts_extend|done|].
    rewrite word_of_extend_other; [done|by eapply fresh_not_source].
  Qed.

  (** Binding a destination. *)
  Lemma corresponds_destination d y ρ e ρ' e' :
    converts bound takes y e e' → related ρ ρ' → is_fresh bound y →
    corresponds d (ρ, e) (extend y (Word (Loc d)) ρ', e').
  Proof.
    intros. econstructor; [done|by apply converts_extend_fresh|done|].
    by eapply word_of_extend_same, fresh_not_blank.
  Qed.

  Lemma enter_converted d ρ ρ' f ws :
    related ρ ρ' → is_source bound f →
    option_Forall2 (corresponds d) (enter ρ f ws) (enter ρ' f (ws ++ [Loc d])).
  Proof.
    intros Hρ Hf. unfold enter. destruct (Hρ f Hf) as [? ? [|own xs]|]; [constructor| |constructor].
    destruct (Pos.eqb own f); [|constructor]. rewrite extend_all_snoc.
    destruct (converts_extend_all xs ws _ _ Hρ); constructor. by apply corresponds_destination.
  Qed.

  Lemma enter_takes ρ ρ' f ws :
    related ρ ρ' → is_source bound f → is_Some (enter ρ f ws) → takes f (length ws).
  Proof.
    intros Hρ Hf [? Henter]. unfold enter in Henter. destruct (Hρ f Hf) as [? ? [|own xs]|]; [done| |done].
    destruct (Pos.eqb_spec own f) as [->|]; [|done]. destruct (extend_all xs ws ρ) eqn:Hall; [|done].
    by apply mk_is_Some, extend_all_length in Hall as <-.
  Qed.

  Lemma silent_converted d ρ e ρ' e' :
    corresponds d (ρ, e) (ρ', e') → is_untraced e = true →
    is_untraced e' = true ∧ option_Forall2 (corresponds d) (silent ρ e) (silent ρ' e').
  Proof.
    inversion 1 as [y ? ? ? ? Hconverts Hρ ? Hy]; subst.
    destruct Hconverts; intros [=]; (split; [done|]); simpl.
    - constructor. eapply corresponds_extend; [done..|by constructor].
    - rewrite !(word_of_converted ρ ρ') by done. repeat case_match; constructor.
      eapply corresponds_extend; [done..|constructor].
    - rewrite (word_of_converted ρ ρ') by done. repeat case_match; constructor; by econstructor.
    - rewrite words_of_snoc, Hy, (words_of_converted ρ ρ') by done.
      case_match; [by apply enter_converted|constructor].
  Qed.

  (** The call that ends the wrapper of a push, once [ws] have been read. *)
  Lemma wrapper_call d y f f' z xs wrapper returned ws ρ ρ' ρ1 :
    extend_all xs ws (extend z returned (extend f' wrapper ρ')) = Some ρ1 →
    related ρ ρ' → word_of ρ' (Var y) = Some (Loc d) → is_source bound f →
    Forall (is_fresh bound) (f' :: z :: xs) → y ∉ f' :: z :: xs → NoDup (z :: xs) →
    option_Forall2 (corresponds d) (enter ρ f ws) (silent ρ1 (Call f (atoms xs ++ [Var y]))).
  Proof.
    rewrite !Forall_cons, !not_elem_of_cons, NoDup_cons, Forall_forall.
    intros Hall Hρ Hy Hf (? & ? & Hxs) (? & ? & ?) [_ ?]. simpl.
    rewrite words_of_snoc, (words_of_extend_all _ _ _ _ Hall); [|done|by intros ?%Hxs%fresh_not_blank].
    simpl in *. rewrite (get_extend_all_other _ _ _ _ _ Hall), !get_extend_other, Hy by done.
    apply enter_converted; [|done]. intros x Hx. rewrite (get_extend_all_other _ _ _ _ _ Hall).
    - revert x Hx. by do 2 (apply converts_extend_fresh; [|done]).
    - intros ?%Hxs. by eapply fresh_not_source.
  Qed.
End lookups.

Lemma enter_wrapper f' z body w ρ :
  f' ≠ blank →
  enter (extend f' (Function f' [z] body) ρ) f' [w] =
  Some (extend z (Word w) (extend f' (Function f' [z] body) ρ), body).
Proof. intros. unfold enter. by rewrite get_extend_same, Pos.eqb_refl. Qed.
