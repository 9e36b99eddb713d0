//! Finding where a rule's name ends. It may contain spaces, and the next premise may follow at once.

use super::lexer::{Token, token_at};
use super::parser::ITEMS;
use super::{Notation, Parsed, Parser, Span};
use crate::inference::{JudgmentForm, normalize_rule_name};
use rustc_hash::{FxHashMap, FxHashSet};

/// The rule names of one calculus, normalized.
pub(super) struct RuleNames {
    /// For each name, the forms that have it, with its index there.
    rules: FxHashMap<String, Vec<(&'static JudgmentForm, usize)>>,
    prefixes: FxHashSet<String>,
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
        RuleNames { rules, prefixes }
    }

    /// The index of the rule of `form` that `name` names.
    pub(super) fn find(&self, name: &str, form: &JudgmentForm) -> Option<usize> {
        let forms = self.rules.get(name).or_else(|| self.rules.get(&normalize_rule_name(name)))?;
        forms.iter().find_map(|&(own, index)| (own == form).then_some(index))
    }
}

impl<P: Notation> Parser<'_, P> {
    /// Reads `by RULE`, giving the span of the name, whether or not it names a rule.
    pub(super) fn rule_name(&mut self, names: &RuleNames) -> Parsed<Span> {
        if !self.eat_word("by") {
            return Err(self
                .unexpected("`by` and a rule")
                .help("write `by ?` to see which rules could apply"));
        }
        let start = self.start();
        if self.eat(Token::Hole) {
            return Ok(self.since(start));
        }
        if self.token() == Token::OpenParen {
            let open = self.advance();
            while is_part_of_name(self.token()) {
                self.advance();
            }
            self.close(open)?;
            return Ok(self.since(start));
        }
        if self.token() != Token::Word || self.at_item_boundary() {
            return Err(self.unexpected("the name of a rule, or `?`"));
        }
        let mut end = self.chunk_end(start);
        while let Some(further) = self.continuation(names, Span { start, end }) {
            end = further;
        }
        self.jump(end);
        Ok(self.since(start))
    }

    /// The end of the run of name parts that starts at `offset` and has no space in it.
    fn chunk_end(&self, mut offset: u32) -> u32 {
        loop {
            let (token, span) = token_at(self.text, offset);
            let parenthesised = || self.word_in_parentheses(span);
            offset = match token {
                _ if span.start != offset => return offset,
                Token::OpenParen => match parenthesised() {
                    Some(end) => end,
                    None => return offset,
                },
                _ if is_part_of_name(token) => span.end,
                _ => return offset,
            };
        }
    }

    /// The end of the `(inl)` in `case(inl)`.
    fn word_in_parentheses(&self, open: Span) -> Option<u32> {
        let (word, span) = token_at(self.text, open.end);
        let (close, span) = token_at(self.text, span.end);
        (matches!(word, Token::Word | Token::Number) && close == Token::CloseParen).then_some(span.end)
    }

    /// The end of the next chunk, if it belongs to the name so far and not to the next premise.
    fn continuation(&self, names: &RuleNames, so_far: Span) -> Option<u32> {
        let (token, next) = token_at(self.text, so_far.end);
        if token == Token::Blank || !(is_part_of_name(token) || token == Token::OpenParen) {
            return None;
        }
        let end = Some(self.chunk_end(next.start)).filter(|&end| end > next.start)?;
        let (after, _) = token_at(self.text, end);
        let starts_premise = matches!(after, Token::Comma | Token::OpenBracket | Token::Evaluates);
        if starts_premise || ITEMS.iter().any(|(keyword, _)| *keyword == self.slice(next)) {
            return None;
        }
        let before = normalize_rule_name(self.slice(so_far));
        let longer = normalize_rule_name(self.slice(Span { end, ..so_far }));
        let extends = names.prefixes.contains(&longer);
        // The start of a name, then a slip on the same line: take it all, to report it whole.
        let is_slip = names.prefixes.contains(&before)
            && !names.rules.contains_key(&before)
            && !self.slice(Span { start: so_far.end, end }).contains('\n');
        // Punctuation adds nothing, so an endless run of it must not be followed.
        ((extends || is_slip) && end - so_far.start < 80).then_some(end)
    }
}

fn is_part_of_name(token: Token) -> bool {
    use Token::*;
    matches!(token, Word | Number | Blank | Dot | Minus | Slash | Times)
}
