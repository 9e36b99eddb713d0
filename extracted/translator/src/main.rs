//! `adjudge-translator PROOFS JSON OUTPUT`, as `make extract` runs it.

use std::path::PathBuf;
use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [proofs, extraction, output] = arguments.as_slice() else {
        eprintln!("usage: adjudge-translator PROOFS JSON OUTPUT");
        return ExitCode::from(2);
    };
    match adjudge_translator::translate(proofs, extraction, output) {
        Ok(()) => ExitCode::SUCCESS,
        Err(refusal) => {
            eprintln!("cannot translate: {refusal}");
            ExitCode::FAILURE
        }
    }
}
