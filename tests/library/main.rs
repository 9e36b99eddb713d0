//! Tests that call the libraries.
mod notation;
mod round_trip;
