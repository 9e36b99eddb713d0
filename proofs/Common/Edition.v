(** Which rules of Adapton or IFL are meant. Adapton's [Printed] lacks the added rule [repair]. IFL's has the figures'
    substitution and otherwise our rules; Ifl/Literal.v has the figures with no repair. *)

Inductive edition := Printed | Repaired.
