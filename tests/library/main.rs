//! Tests that call the libraries.
mod depth;
mod notation;
mod round_trip;
