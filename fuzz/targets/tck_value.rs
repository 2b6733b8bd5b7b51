//! Runs [`cydiff_fuzz::tck_value`].
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cydiff_fuzz::tck_value(bytes));
