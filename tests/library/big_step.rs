//! Lets one test read the derivations of either big-step calculus.

use adjudge_semantics::{Calculus, Derivation, Diagnostic, Source, aml::Aml, derivations, sail::Sail};

type Derivations<C> = Result<Vec<Option<Derivation<C>>>, Box<Diagnostic>>;

pub trait BigStep: Calculus {
    const DERIVATIONS: fn(&Source) -> Derivations<Self>;
}

impl BigStep for Aml {
    const DERIVATIONS: fn(&Source) -> Derivations<Self> = derivations;
}

impl BigStep for Sail {
    const DERIVATIONS: fn(&Source) -> Derivations<Self> = derivations;
}
