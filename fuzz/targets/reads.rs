//! Runs [`cydiff_fuzz::reads`].
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cydiff_fuzz::reads(bytes));
