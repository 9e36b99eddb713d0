//! Tests that call the libraries.

mod adapton;
mod adapton_cbv;
mod adapton_limits;
mod checkers;
mod coq_rules;
mod depth;
mod engine;
mod extracted;
mod generators;
mod huge;
mod ifl;
mod ifl_limits;
mod il_extracted;
mod il_generators;
mod il_machines;
mod il_round_trip;
mod il_transformations;
mod notation;
mod obligations;
mod printed_runs;
mod replay;
mod round_trip;
mod sugar;
mod theorems;
mod variable_names;
