//! Free variables, aggregates and the visitors.

use cydiff_syntax::ast::{Expr, ExprKind, Variable};
use cydiff_syntax::parse;
use cydiff_syntax::visit::{VisitMut, walk_expr_mut};

use crate::parsing::expression;

fn free(text: &str) -> String {
    Vec::from_iter(expression(text).variables()).join(" ")
}

#[test]
fn an_iteration_binds_its_variable_in_its_body_only() {
    assert_eq!(free("[x IN a WHERE x > b | x + c]"), "a b c");
    assert_eq!(free("any(x IN x WHERE x)"), "x");
    assert_eq!(free("reduce(s = t, x IN a | s + x) + m {v}"), "a m t v");
    assert_eq!(free("[x IN a WHERE EXISTS { (x)-[r]->({k: y}) }]"), "a r y");
}

#[test]
fn a_pattern_names_its_own_variables_only() {
    let ExprKind::Pattern(pattern) = expression("shortestPath((a {k: b}) (g = (c)-[r]->())+)").kind
    else {
        panic!()
    };
    assert_eq!(Vec::from_iter(pattern.variables()).join(" "), "a c g r");
}

#[test]
fn an_aggregate_in_a_subquery_belongs_to_the_subquery() {
    assert!(expression("[x IN collect(a) | x]").has_aggregate());
    assert!(!expression("COUNT { RETURN count(*) }").has_aggregate());
}

#[test]
fn a_visitor_reaches_every_variable() {
    struct Rename;
    impl VisitMut for Rename {
        fn visit_variable(&mut self, variable: &mut Variable) {
            variable.name = "new".into();
        }
        fn visit_expr(&mut self, expr: &mut Expr) {
            if let ExprKind::Variable(name) = &mut expr.kind {
                *name = "new".into();
            }
            walk_expr_mut(self, expr);
        }
    }
    let text = "PATH PATTERN p = (old) WHERE old MATCH old = (old {k: old})-/[({k: old}) {k: old}]/-() \
        (old = ()-[old WHERE old]-() WHERE old)+ UNWIND old[old..old] AS old \
        CALL (old) { MERGE (old) ON CREATE SET old.k = old FOREACH (old IN old | REMOVE old:A DELETE old) } \
        CALL f(old) YIELD old, field AS old WHERE old < old \
        RETURN CASE old WHEN old THEN old {old, k: old} ELSE [(old)--() WHERE old | old] END AS old \
        ORDER BY reduce(old = old, old IN old | [old IN old WHERE old | old]) SKIP old LIMIT old";
    let mut statement = parse(text).unwrap();
    Rename.visit_statement(&mut statement);
    assert_eq!(statement, parse(&text.replace("old", "new")).unwrap());
}
