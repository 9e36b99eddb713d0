//! Tests that run the `adjudge` binary.

mod command;
mod corpus;
mod docs;
mod il;
mod interface;
mod limits;
mod messages;
mod saved_files;
