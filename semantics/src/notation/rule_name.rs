//! Finding where a rule's name ends. It may contain spaces, and the next premise may follow at once.

use super::lexer::{Token, token_at, tokens_from};
use super::{ItemKind, Notation, Parsed, Parser, Span};
use crate::inference::{JudgmentForm, normalize_rule_name};
use rustc_hash::{FxHashMap, FxHashSet};

/// Punctuation adds nothing to a name, so an endless run of it is followed only this far.
const LONGEST: u32 = 80;

/// The rule names of one calculus, normalized.
pub(crate) struct RuleNames {
    /// For each name, the forms that have it, with its index there.
    rules: FxHashMap<String, Vec<(&'static JudgmentForm, usize)>>,
    /// The same by the sheets' own spellings, which most files use and which need no normalizing.
    spelt: FxHashMap<&'static str, Vec<(&'static JudgmentForm, usize)>>,
    prefixes: FxHashSet<String>,
    /// Whether a judgment's first component may be followed by more than a comma or an arrow.
    has_templates: bool,
}

impl RuleNames {
    pub(super) fn new(forms: &[&'static JudgmentForm]) -> RuleNames {
        let mut rules = FxHashMap::<_, Vec<_>>::default();
        for &form in forms {
            for (index, sheet) in form.rules.iter().enumerate() {
                for name in sheet.names() {
                    rules.entry(normalize_rule_name(name)).or_default().push((form, index));
                }
            }
        }
        let prefixes =
            rules.keys().flat_map(|name| (1..=name.len()).map(|end| name[..end].to_owned())).collect();
        let spellings = forms.iter().flat_map(|form| form.rules).flat_map(|sheet| sheet.names());
        let spelt = spellings.map(|name| (name, rules[&normalize_rule_name(name)].clone())).collect();
        let has_templates = forms.iter().any(|form| !form.template.is_empty());
        RuleNames { rules, spelt, prefixes, has_templates }
    }

    /// The index of the rule of `form` that `name` names.
    pub(crate) fn find(&self, name: &str, form: &JudgmentForm) -> Option<usize> {
        let forms = self.spelt.get(name).or_else(|| self.rules.get(&normalize_rule_name(name)))?;
        forms.iter().find_map(|&(own, index)| (own == form).then_some(index))
    }
}

impl<P: Notation> Parser<'_, P> {
    /// Reads `by RULE`, giving the span of the name, whether or not it names a rule.
    pub(crate) fn rule_name(&mut self, names: &RuleNames) -> Parsed<Span> {
        if !self.eat_word("by") {
            return Err(self
                .unexpected("`by` and a rule")
                .help("write `by ?` to see which rules could apply"));
        }
        let start = self.start();
        if self.eat(Token::Hole) {
            return Ok(self.since(start));
        }
        let mut end = if self.token() == Token::OpenParen {
            match self.parenthesised_name(self.span()) {
                Ok(end) => end,
                Err(offset) => {
                    let open = self.span();
                    self.jump(offset);
                    return Err(self.unclosed(open));
                }
            }
        } else if matches!(self.token(), Token::Word | Token::Dot | Token::Minus) && !self.at_item_boundary()
        {
            self.chunk_end(start)
        } else {
            return Err(self.unexpected("the name of a rule, or `?`"));
        };
        while let Some(further) = self.continuation(names, Span { start, end }) {
            end = further;
        }
        self.jump(end);
        Ok(self.since(start))
    }

    /// The end of the run of name parts that starts at `offset` and has no space in it.
    fn chunk_end(&self, mut offset: u32) -> u32 {
        while !matches!(self.text.as_bytes().get(offset as usize), Some(b' ' | b'\n')) {
            let (token, span) = token_at(self.text, offset);
            offset = match token {
                _ if span.start != offset => break,
                Token::OpenParen => match self.parenthesised_name(span) {
                    Ok(end) if !self.continues_judgment(end) => end,
                    _ => break,
                },
                _ if is_part_of_name(token) || matches!(self.slice(span), "!" | "?") => span.end,
                _ => break,
            };
        }
        offset
    }

    /// The end of the `(no ch)` in `read/(no ch)`, or else of the last token that could be in a name.
    fn parenthesised_name(&self, open: Span) -> Result<u32, u32> {
        let (mut depth, mut end) = (1, open.end);
        for (token, span) in tokens_from(self.text, open.end).take(LONGEST as usize) {
            match token {
                Token::CloseParen if depth == 1 => return Ok(span.end),
                Token::CloseParen => depth -= 1,
                Token::OpenParen => depth += 1,
                _ if is_part_of_name(token) || matches!(self.slice(span), "!" | "?") => {}
                _ => break,
            }
            end = span.end;
        }
        Err(end)
    }

    /// Whether what ends at `offset` is the first component of a judgment.
    fn continues_judgment(&self, offset: u32) -> bool {
        matches!(
            token_at(self.text, offset).0,
            Token::Comma | Token::OpenBracket | Token::Evaluates | Token::Bar
        )
    }

    /// The end of the next chunk, if it belongs to the name so far and not to the next premise.
    fn continuation(&self, names: &RuleNames, so_far: Span) -> Option<u32> {
        let (token, next) = token_at(self.text, so_far.end);
        if !(is_part_of_name(token) || token == Token::OpenParen)
            || token == Token::Blank
                && (names.has_templates || self.slice(token_at(self.text, next.end).1) == "by")
        {
            return None;
        }
        let end = Some(self.chunk_end(next.start)).filter(|&end| end > next.start)?;
        if self.continues_judgment(end) || ItemKind::of(self.slice(next)).is_some() {
            return None;
        }
        let before = normalize_rule_name(self.slice(so_far));
        let longer = normalize_rule_name(self.slice(Span { end, ..so_far }));
        // In `by value () + 1 ==>det …`, the parentheses are the next premise's.
        let extends = names.prefixes.contains(&longer) && !(token == Token::OpenParen && longer == before);
        // The start of a name, then a slip on the same line: take it all, to report it whole.
        let is_slip = names.prefixes.contains(&before)
            && !names.rules.contains_key(&before)
            && !self.slice(Span { start: so_far.end, end }).contains('\n');
        ((extends || is_slip) && end - so_far.start < LONGEST).then_some(end)
    }
}

fn is_part_of_name(token: Token) -> bool {
    use Token::*;
    matches!(token, Word | Number | Blank | Dot | Minus | Slash | Times)
}
