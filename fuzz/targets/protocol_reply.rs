//! Runs [`cydiff_fuzz::protocol_reply`].
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| cydiff_fuzz::protocol_reply(bytes));
