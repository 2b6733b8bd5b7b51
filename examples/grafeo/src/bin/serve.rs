//! The same engine for `--engine exec:…`.

fn main() -> std::io::Result<()> {
    cydiff_libfuzzer::serve(&mut cydiff_grafeo::Grafeo::default())
}
