//! The fuzzer's target, which `make fuzz` runs.
#![cfg_attr(feature = "link", no_main)]

use adjudge_fuzz::{assert_checking_laws, assert_running_laws};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = std::str::from_utf8(bytes) {
        assert_checking_laws(text);
        assert_running_laws(text);
    }
});

#[cfg(not(feature = "link"))]
fn main() -> Result<(), &'static str> {
    Err("this was built without libFuzzer: run `make fuzz`")
}
