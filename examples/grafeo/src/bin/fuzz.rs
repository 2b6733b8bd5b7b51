#![no_main]

use cydiff_grafeo::Grafeo;
use cydiff_libfuzzer::Fuzzer;
use libfuzzer_sys::{Corpus, fuzz_target};

static FUZZER: Fuzzer = Fuzzer::new().dialect("grafeo.yaml").known("findings");

fuzz_target!(|bytes: &[u8]| -> Corpus {
    if FUZZER.run(bytes, &mut Grafeo::default()) { Corpus::Keep } else { Corpus::Reject }
});
