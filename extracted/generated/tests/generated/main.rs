//! Tests the translator and the native mappings. `make extract` writes all of `coq/`.

mod against_coq;
mod limits;
mod samples;

use adjudge_generated::native;
