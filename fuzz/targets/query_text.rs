//! Runs [`cydiff_fuzz::query_text`].
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cydiff_fuzz::query_text(bytes));
