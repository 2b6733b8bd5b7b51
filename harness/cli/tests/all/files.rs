//! Files as people save them.

use crate::support::{Folder, scenario};

fn variants(text: &str) -> [Vec<u8>; 6] {
    let windows = text.trim_end().replace('\n', "\r\n");
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    [
        format!("\u{FEFF}{windows}").into(),
        utf16(&format!("\u{FEFF}{windows}"), u16::to_le_bytes),
        utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        text.replace('\n', "\r").into(),
        text.replace("  ", "\t").into(),
    ]
}

#[test]
fn every_variant_reads_as_the_clean_file_does() {
    let query = "MATCH (n) UNWIND null AS y RETURN n.k";
    let feature = format!(
        "Feature: f\n  Background:\n    Given the g graph\n{}",
        scenario("s", query, "'é\\n😀'")
    );
    let files = [
        ("f.feature", feature.as_str()),
        ("g.cypher", "CREATE ({k: 'é\n😀'});\n"),
        ("cydiff.yaml", "engines:\n  mine:\n    engine: reference\n    dialect: d.yaml\n"),
        ("d.yaml", "rulings:\n  unwind_null: one-row\n"),
    ];
    for index in 0..6 {
        let folder = Folder::new();
        files.iter().for_each(|(name, text)| _ = folder.write(name, &variants(text)[index]));
        folder.cydiff("run f.feature --engine mine").exits(0).says("1 passed");
    }
}

#[test]
fn a_legacy_code_page_is_refused_with_its_line() {
    let folder = Folder::new();
    folder.write("f.feature", b"Feature: f\n# caf\xE9\n");
    folder.cydiff("run f.feature").exits(2).says("f.feature: line 2: the byte 0xE9 is not UTF-8");
}

#[test]
fn a_tab_among_spaces_is_refused_with_its_line() {
    let folder = Folder::new();
    folder.write("d.yaml", "rulings:\n  morphism: walks\n\tpaths: trails");
    folder.cydiff("query --dialect d.yaml 'RETURN 1'").exits(2).says("line 3: indented with a tab");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_device_is_reported_and_the_other_reports_are_written() {
    let folder = Folder::new();
    folder.feature("f.feature", &[scenario("s", "RETURN 1", "1")]);
    folder.cydiff("run f.feature --junit /dev/full --html r.html").exits(2).says("No space left");
    assert!(folder.read("r.html").ends_with("</html>\n"));
}
