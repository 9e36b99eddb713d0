//! Tests that run the `adjudge` binary.

mod command;
mod corpus;
mod saved_files;
