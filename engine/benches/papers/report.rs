//! Markdown tables, and the claims that were not met.

use crate::catalogue::{Published, Table};
use crate::measure::{Figures, Mode};

pub struct Report {
    pub mode: Mode,
    pub missed: Vec<String>,
}

impl Report {
    /// The times of a test run mean nothing, so it prints none.
    pub fn print(&self, line: impl std::fmt::Display) {
        if self.mode == Mode::Bench {
            println!("{line}");
        }
    }

    pub fn heading(&self, title: &str, caption: &str, columns: &[&str]) {
        let rule = " ---: |".repeat(columns.len() - 1);
        self.print(format_args!("\n### {title}\n\n{caption}\n\n| {} |\n| --- |{rule}", columns.join(" | ")));
    }

    pub fn row(&self, cells: &[String]) {
        self.print(format_args!("| {} |", cells.join(" | ")));
    }

    /// Gives the word for a table.
    pub fn judge(&mut self, is_met: bool, claim: String) -> String {
        self.missed.extend((!is_met).then_some(claim));
        if is_met { "met" } else { "MISSED" }.into()
    }

    pub fn table(&self, table: &Table) {
        let own =
            ["program", "size", "conventional", "from scratch", "overhead", "update", "speed-up", "work"];
        let published = ["paper's overhead", "paper's update", "paper's speed-up"];
        self.heading(table.name, table.caption, &[&own[..], &published].concat());
    }

    pub fn figures(&self, name: &str, size: usize, figures: &Figures, published: Option<Published>) {
        let &Figures { conventional, from_scratch, update, work } = figures;
        let own = [
            name.into(),
            number(size as f64),
            time(conventional),
            time(from_scratch),
            number(from_scratch / conventional),
            time(update),
            number(conventional / update),
            number(work),
        ];
        let published = published.map(|it| [number(it.overhead), time(it.update), number(it.speed_up)]);
        self.row(&[&own[..], &published.unwrap_or_default()].concat());
    }
}

/// To three significant digits at most, with commas between the thousands.
pub fn number(value: f64) -> String {
    let rounded = format!("{value:.2e}").parse().unwrap_or(value).to_string();
    let mut end = rounded.find('.').unwrap_or(rounded.len());
    let mut grouped = rounded;
    while end > 3 {
        end -= 3;
        grouped.insert(end, ',');
    }
    grouped
}

pub fn time(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (unit, name) = units.into_iter().find(|&(unit, _)| seconds >= unit).unwrap_or((1e-9, "ns"));
    format!("{} {name}", number(seconds / unit))
}
