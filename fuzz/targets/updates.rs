//! Runs [`cydiff_fuzz::updates`].
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cydiff_fuzz::updates(bytes));
