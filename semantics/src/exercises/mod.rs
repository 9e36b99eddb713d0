//! Sheets of exercises: grading the answers to one, and generating one.
//!
//! ```
//! use adjudge_semantics::Source;
//! use adjudge_semantics::exercises::{Blanks, Sheet, Status};
//!
//! let sheet = Sheet::read(&Source::new("calculus sail  exercise sum: {}, 2 + 1 ==> _, _, _")?)?;
//! let hand_in = Source::new("calculus sail  derive sum: {}, 2 + 2 ==> 4, {}, eps by prim")?;
//! assert_eq!(sheet.grade(&hand_in, Blanks::Allowed).grades[0].status, Status::WrongGoal);
//! # Ok::<(), Box<adjudge_semantics::Diagnostic>>(())
//! ```

mod feasible;
mod generate;
mod grade;
mod marks;
mod sheet;
mod trees;

pub use generate::{Generated, Plan};
pub use grade::{Blanks, Grade, Graded, Status};
pub use marks::Marks;
pub use sheet::{HAND_IN_BYTES, Sheet};

pub(crate) use generate::{Draft, MOST_STEPS, Topic};
