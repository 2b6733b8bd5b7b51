//! Runs [`cydiff_fuzz::histories`].
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cydiff_fuzz::histories(bytes));
