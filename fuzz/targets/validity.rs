//! Runs [`cydiff_fuzz::validity`].
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cydiff_fuzz::validity(bytes));
