//! Runs [`cydiff_fuzz::feature_file`].
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cydiff_fuzz::feature_file(bytes));
