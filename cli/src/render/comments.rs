//! A file's comments, sorted by what they are about and joined into paragraphs.

use super::document::clipped;
use adjudge_semantics::outline::{Comment, Step, comments};
use adjudge_semantics::{ItemKind, Source};
use std::collections::{BTreeMap, HashMap};

/// A paragraph ends after this many bytes, and a line after this many characters.
const LONGEST: usize = 3000;

/// The comments of each item, and those of the file.
pub struct Comments(HashMap<Option<(ItemKind, String)>, Vec<Comment>>);

impl Comments {
    pub fn of(source: &Source) -> Comments {
        let mut items = HashMap::<_, Vec<_>>::new();
        for mut comment in comments(source) {
            items.entry(comment.item.take()).or_default().push(comment);
        }
        Comments(items)
    }

    pub fn of_file(&self) -> &[Comment] {
        self.0.get(&None).map_or(&[], Vec::as_slice)
    }

    pub fn of_item(&self, kind: ItemKind, name: &str) -> &[Comment] {
        self.0.get(&Some((kind, name.to_owned()))).map_or(&[], Vec::as_slice)
    }
}

/// A derivation's comments by the step that each is about, or under `None` if they are about the whole.
pub fn by_step<'c>(
    comments: &'c [Comment],
    head: usize,
    steps: &[Step],
) -> BTreeMap<Option<usize>, Vec<&'c Comment>> {
    let mut sorted = BTreeMap::<_, Vec<_>>::new();
    for comment in comments {
        let offset = comment.span.range().start;
        let begun = steps.partition_point(|step| step.span.range().start <= offset);
        let last = begun.checked_sub(1);
        let is_inside = last.is_some_and(|step| offset < steps[step].span.range().end);
        let looks_ahead = offset > head && !comment.looks_back && !is_inside && begun < steps.len();
        sorted.entry(if looks_ahead { Some(begun) } else { last }).or_default().push(comment);
    }
    sorted
}

/// Comments on neighbouring lines are one paragraph, up to an empty one.
pub fn paragraphs<'c>(comments: impl IntoIterator<Item = &'c Comment>, source: &Source) -> Vec<String> {
    let mut paragraphs = Vec::<String>::new();
    let mut end = None;
    for comment in comments {
        let span = comment.span.range();
        let between = end.map(|end| &source.text()[end..span.start]);
        let follows = between
            .and_then(|it| it.strip_prefix('\n'))
            .is_some_and(|indentation| indentation.trim_start_matches([' ', '\t']).is_empty());
        end = Some(span.end).filter(|_| !comment.text.is_empty());
        let text = clipped(&comment.text, LONGEST);
        match paragraphs.last_mut().filter(|last| follows && last.len() < LONGEST) {
            _ if text.is_empty() => {}
            Some(last) => last.extend([" ", &text]),
            None => paragraphs.push(text),
        }
    }
    paragraphs
}
