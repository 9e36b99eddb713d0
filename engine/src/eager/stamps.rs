//! Order maintenance by list labelling (Bender, Cole, Demaine, Farach-Colton and Zito, 2002).
//!
//! A comparison takes constant time, and an insertion logarithmic amortized time. The time line shares
//! a stamp among dozens of actions, which pays for the logarithm.

use super::NONE;

pub(super) type Stamp = u32;

/// The earliest stamp, which is never removed.
pub(super) const FIRST: Stamp = 0;

const LABEL_BITS: u32 = 62;

/// The room that a new stamp leaves behind it, so that appending never runs out of labels.
const SPACING: u64 = 1 << 29;

/// A range of 2^i labels is relabelled only if it has at most this to the power i stamps. The whole
/// range then has room for 2^32.
const CROWDING: f64 = 1.44;

struct Entry {
    label: u64,
    previous: Stamp,
    next: Stamp,
    /// The actions that share it.
    sharers: u32,
}

pub(super) struct Stamps {
    entries: Vec<Entry>,
    free: Vec<Stamp>,
}

impl Stamps {
    pub fn new() -> Stamps {
        Stamps { entries: vec![Entry { label: 0, previous: NONE, next: NONE, sharers: 0 }], free: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.entries.len() - self.free.len()
    }

    /// Later stamps have greater labels. An insertion may change them all.
    #[inline]
    pub fn label(&self, stamp: Stamp) -> u64 {
        self.entries[stamp as usize].label
    }

    #[inline]
    pub fn sharers(&mut self, stamp: Stamp) -> &mut u32 {
        &mut self.entry(stamp).sharers
    }

    pub fn insert_after(&mut self, previous: Stamp) -> Stamp {
        let Entry { label, next, .. } = *self.entry(previous);
        let room = if next == NONE { 1 << LABEL_BITS } else { self.label(next) } - label;
        let entry = Entry { label: label + SPACING.min(room / 2), previous, next, sharers: 0 };
        let stamp = self.free.pop().unwrap_or(self.entries.len() as Stamp);
        match self.entries.get_mut(stamp as usize) {
            Some(slot) => *slot = entry,
            None => self.entries.push(entry),
        }
        self.entry(previous).next = stamp;
        if next != NONE {
            self.entry(next).previous = stamp;
        }
        if room < 2 {
            self.relabel_around(stamp);
        }
        stamp
    }

    pub fn remove(&mut self, stamp: Stamp) {
        let Entry { previous, next, .. } = *self.entry(stamp);
        self.entry(previous).next = next;
        if next != NONE {
            self.entry(next).previous = previous;
        }
        self.free.push(stamp);
    }

    /// Spreads out the stamps of the smallest aligned range around `stamp` that is not crowded.
    fn relabel_around(&mut self, stamp: Stamp) {
        let (label, mut first, mut last) = (self.label(stamp), stamp, stamp);
        let (mut count, mut allowed, mut bits) = (1_u64, 1.0, 0);
        while bits == 0 || count as f64 > allowed && bits < LABEL_BITS {
            (bits, allowed) = (bits + 1, allowed * CROWDING);
            let is_inside = |it: Stamp| it != NONE && self.label(it) >> bits == label >> bits;
            while is_inside(self.entries[first as usize].previous) {
                (first, count) = (self.entries[first as usize].previous, count + 1);
            }
            while is_inside(self.entries[last as usize].next) {
                (last, count) = (self.entries[last as usize].next, count + 1);
            }
        }
        let (base, step) = (label >> bits << bits, (1 << bits) / count);
        for rank in 0..count {
            self.entry(first).label = base + rank * step;
            first = self.entry(first).next;
        }
    }

    #[inline]
    fn entry(&mut self, stamp: Stamp) -> &mut Entry {
        &mut self.entries[stamp as usize]
    }
}
