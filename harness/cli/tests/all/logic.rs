//! `cydiff logic`, and the three-way campaign.

use serde_json::json;

use crate::support::Folder;

#[test]
fn a_formula_is_printed_and_a_graph_gives_its_answers() {
    let folder = Folder::new();
    folder.write("g.cypher", "CREATE (:A)-[:friend]->()-[:friend]->(:B)");
    let formula = "∃z. edge_friend(x, z) ∧ edge_friend(z, y)";
    let ran = folder.cydiff("logic 'x friend/friend y' --format json").exits(0);
    assert_eq!(ran.json(), json!({"formula": formula, "variables": ["x", "y"]}));
    let ran = folder.cydiff("logic 'x friend/friend y' --graph g.cypher").exits(0);
    assert_eq!(ran.stdout, format!("{formula}\n\n| x    | y    |\n| (:A) | (:B) |\n1 row\n"));
    folder.cydiff("logic 'exists x. x friend+ x' --graph g.cypher").exits(0).says("\nfalse");
}

#[test]
fn a_query_outside_the_fragment_is_refused_with_the_reason() {
    Folder::new().cydiff("logic 'UNWIND [] AS x RETURN x'").exits(1).says("path queries: UNWIND");
}

#[test]
fn all_three_answer_every_generated_case_alike() {
    let ran = Folder::new().cydiff("fuzz --focus logic --cases 500 --format json").exits(0);
    assert_eq!(ran.json()["agreed"], 500);
    assert!(ran.json()["non_empty"].as_u64().unwrap() > 150);
}

#[test]
fn the_three_way_campaign_still_judges_the_engine() {
    let on_trails = "fuzz --focus logic --cases 20 --engine-dialect opencypher --format json";
    assert_ne!(Folder::new().cydiff(on_trails).exits(1).json()["diverged"], 0);
}
