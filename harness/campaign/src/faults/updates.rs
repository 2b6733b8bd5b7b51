//! Faults in updating the graph. None touches a plain `CREATE`, so that set-ups stay right.

use cydiff_syntax::ast::*;

use super::build::{fill, fresh, wrap};
use super::{Fault, Rewrite, fault};
use crate::tree::matching;

pub(super) const FAULTS: &[Fault] = &[
    fault(
        "set-null-ignored",
        "setting a property to null leaves it as it was",
        Rewrite::Clause(|clause| {
            for item in set_items(clause) {
                if let SetItem::Property { target, key, value } = item {
                    let old = target.clone().property(key.clone());
                    *value = fill("coalesce($0, $1)", &[value.clone(), old]);
                }
            }
        }),
    ),
    fault(
        "set-map-keeps-rest",
        "SET n = map keeps the properties that the map lacks",
        Rewrite::Clause(|clause| {
            for item in set_items(clause) {
                if let SetItem::Replace { target, map } = item.clone() {
                    *item = SetItem::Extend { target, map };
                }
            }
        }),
    ),
    fault(
        "set-items-reversed",
        "the items of a SET are applied from right to left",
        Rewrite::Clause(|clause| set_items(clause).reverse()),
    ),
    fault(
        "remove-first-only",
        "REMOVE applies only its first item and its first label",
        Rewrite::Clause(|clause| {
            let ClauseKind::Remove(items) = clause else { return };
            items.truncate(1);
            if let [RemoveItem::Labels { labels, .. }] = &mut items[..] {
                labels.truncate(1);
            }
        }),
    ),
    fault(
        "merge-misses-own-writes",
        "MERGE does not find the node that it made for an earlier row",
        Rewrite::Expand(create_for_each_row),
    ),
    fault(
        "on-match-also-on-create",
        "ON MATCH also applies to what MERGE creates",
        Rewrite::Clause(|clause| {
            if let ClauseKind::Merge(merge) = clause {
                merge.on_create.extend(merge.on_match.clone());
            }
        }),
    ),
    fault(
        "delete-lost-before-scan",
        "what is deleted is back when a later MATCH scans the graph",
        Rewrite::Clauses(|clauses| {
            let scan =
                clauses.iter().rposition(|clause| matches!(clause.kind, ClauseKind::Match(_)));
            let is_delete = |clause: &mut Clause| matches!(clause.kind, ClauseKind::Delete { .. });
            clauses.extract_if(..scan.unwrap_or(0), is_delete).for_each(drop);
        }),
    ),
    fault(
        "detach-ignored",
        "DETACH DELETE refuses a node that has relationships",
        Rewrite::Clause(|clause| {
            if let ClauseKind::Delete { detach, .. } = clause {
                *detach = false;
            }
        }),
    ),
    fault(
        "foreach-once",
        "FOREACH stops after its first item",
        Rewrite::Clause(|clause| {
            if let ClauseKind::Foreach { list, .. } = clause {
                wrap(list, "([] + $0)[..1]");
            }
        }),
    ),
];

fn set_items(clause: &mut ClauseKind) -> &mut [SetItem] {
    if let ClauseKind::Set(items) = clause { items } else { &mut [] }
}

/// Decides for all rows at once whether a lone node is missing, and then creates it for each.
fn create_for_each_row(clause: &ClauseKind) -> Option<Vec<Clause>> {
    let ClauseKind::Merge(merge) = clause else { return None };
    let ([Element::Node(node)], [], []) =
        (&merge.pattern.elements[..], &merge.on_create[..], &merge.on_match[..])
    else {
        return None;
    };
    let elements = vec![Element::Node(NodePattern { variable: None, ..node.clone() })];
    let anonymous = vec![Pattern { elements, ..Pattern::default() }];
    let lookup = Box::new(vec![matching(anonymous.clone(), None)].into());
    let found = ExprKind::Subquery(SubqueryKind::Exists, lookup).into();
    let (was_found, made) = (fresh(), fresh());
    let if_missing =
        fill("CASE WHEN $0 THEN [] ELSE [0] END", &[Expr::variable(was_found.name.clone())]);
    let body = vec![ClauseKind::Create(anonymous).into()];
    Some(vec![
        ClauseKind::Unwind { list: ExprKind::List(vec![found]).into(), variable: was_found }.into(),
        ClauseKind::Foreach { variable: made, list: if_missing, body }.into(),
        clause.clone().into(),
    ])
}
