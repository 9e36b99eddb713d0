//! Tests that call the libraries.
