//! Plain text, made safe to stand in each format.

/// For the text or a quoted attribute of HTML, SVG or any XML. A character that XML forbids becomes `�`.
pub fn html(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            '\'' => escaped += "&#39;",
            '\n' | '\t' => escaped.push(c),
            '\u{FFFE}' | '\u{FFFF}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ if c.is_control() => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// For a line of a terminal, which a control character could rewrite.
pub fn line(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c }).collect()
}

/// For a cell of a spreadsheet, which must not be taken for a formula. In many countries a spreadsheet
/// splits a line at `;`, so what follows one is guarded too.
pub fn cell(text: &str) -> String {
    let (mut guarded, mut may_begin) = (String::new(), true);
    for c in line(text).chars() {
        if may_begin && matches!(c, '=' | '+' | '-' | '@' | '＝' | '＋' | '－' | '＠') {
            guarded.push('\'');
        }
        may_begin = c == ';' || may_begin && (c.is_whitespace() || c == '"');
        guarded.push(c);
    }
    guarded
}

pub fn is_spelt_by_code(c: char) -> bool {
    !c.is_ascii() && latex(c).contains("U+")
}

/// For LaTeX's text mode, in ASCII. A character that its standard fonts lack is spelt by its code, as in `[U+4E2D]`.
pub fn latex(c: char) -> String {
    let text = match c {
        ' ' | '\t' | '\n' => " ",
        // These would join with what follows into a dash, a quotation mark or an inverted sign.
        '-' | '\'' | '!' | '?' => return format!("{c}{{}}"),
        '[' | ']' => return format!("{{{c}}}"),
        '#' | '%' | '&' => return format!("\\{c}"),
        // Only the typewriter font has these where ASCII does.
        '\\' | '{' | '}' | '$' | '^' | '_' | '~' | '"' | '<' | '>' | '|' => {
            return format!("{{\\normalfont\\ttfamily\\char{}}}", u32::from(c));
        }
        '`' => "\\`{}",
        '!'..='~' => return c.to_string(),
        '₀'..='₉' => return format!("\\ensuremath{{{{}}_{}}}", u32::from(c) - u32::from('₀')),
        _ => match latex_symbol(c) {
            Some(symbol) => return format!("\\ensuremath{{{symbol}}}"),
            None => return format!("{{\\normalfont\\ttfamily[U+{:04X}]}}", u32::from(c)),
        },
    };
    text.to_owned()
}

/// Each symbol, followed by its command.
const SYMBOLS: &str = "⇓Downarrow ↷curvearrowright ↦mapsto →to ←leftarrow ⇒Rightarrow ⟶longrightarrow ⊢vdash \
    ⊩Vdash ⊨vDash ⟹Longrightarrow ⟼longmapsto ⟵longleftarrow ⇝rightsquigarrow ↺circlearrowleft ≠neq ≤leq ≥geq \
    ×times ∈in ∉notin ∩cap ∪cup ⊆subseteq ∅emptyset □square ⊞boxplus ⊟boxminus ⊥bot ⟨langle ⟩rangle …ldots ⋯cdots \
    ·cdot ✓checkmark ✗boldsymbol{\\times} ◊lozenge ℓell 𝒟mathcal{D} {{ }} __ %% αalpha βbeta γgamma δdelta \
    εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi \
    χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";

/// A character in LaTeX's math mode, if that has it.
pub fn latex_symbol(c: char) -> Option<String> {
    match c {
        '−' => Some("-".to_owned()),
        '!' | '?' => Some(format!("{{{c}}}")),
        _ if c.is_ascii_alphanumeric() || "()[],.;:|/+-=<>".contains(c) => Some(c.to_string()),
        _ => {
            SYMBOLS.split(' ').find_map(|entry| entry.strip_prefix(c)).map(|command| format!("\\{command} "))
        }
    }
}
