//! Tests that run the `adjudge` binary.

mod adapton_run;
mod catalogue;
mod command;
mod corpus;
mod course;
mod docs;
mod engine;
mod engine_adapton;
mod engine_il;
mod exercise;
mod export;
mod filled_bytes;
mod grade;
mod ifl;
mod ifl_run;
mod il;
mod il_run;
mod il_tools;
mod interface;
mod limits;
mod messages;
mod outline;
mod output;
mod recovery;
mod render;
mod replay;
mod run;
mod saved_files;
mod serve;
mod sharing;
mod story;
mod syntax_slips;
mod token_slips;
mod workbench;

// The binary has no library, and its pictures are pure functions that are simplest to test as such.
#[allow(dead_code)]
#[path = "../../cli/src/escape.rs"]
mod escape;
#[allow(dead_code)]
#[path = "../../cli/src/picture/mod.rs"]
mod picture;
