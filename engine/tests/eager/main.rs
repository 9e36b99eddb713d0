//! The eager engine, through its public API.

mod misuse;
mod programs;
mod work;
