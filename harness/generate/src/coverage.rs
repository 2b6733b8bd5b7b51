//! The constructs that a query uses: its features, its functions, and the finer forms of both.

use std::collections::BTreeSet;

use cydiff_model::{Aggregator, Feature, Function, Types};
use cydiff_syntax::ast::*;
use cydiff_syntax::visit::{
    Visit, walk_clause, walk_element, walk_expr, walk_path_expr, walk_pattern, walk_query,
};
use cydiff_syntax::{features, parse};
use strum::IntoEnumIterator;

use crate::language::Language;
use crate::types::Type;

/// The features that a query's text does not show.
const OF_VALUES: [Feature; 5] = {
    use Feature::*;
    [Temporal, NonFiniteFloats, MixedTypes, ListProperties, Schemaless]
};

/// The forms that have no feature of their own, under the features that they need.
const FORMS: &[(&[Feature], &[&str])] = {
    use Feature::*;
    &[
        (
            &[],
            &[
                "MATCH",
                "MATCH WHERE",
                "RETURN",
                "-->",
                "<--",
                "(:A)",
                "({k: v})",
                "[:T]",
                "[{k: v}]",
            ],
        ),
        (
            &[],
            &["=", "<>", "<", "<=", ">", ">=", "IS NULL", "IS NOT NULL", "IN", "AND", "OR", "NOT"],
        ),
        (&[], &["+", "-", "*", "/", "%", "unary -", "unary +", "x.k", "[x, y]"]),
        (&[OptionalMatch], &["OPTIONAL MATCH WHERE"]),
        (&[With], &["WITH WHERE"]),
        (&[Union], &["UNION", "UNION ALL"]),
        (&[OrderBy], &["DESC"]),
        (&[SkipLimit], &["SKIP", "LIMIT"]),
        (&[Aggregation], &["count(*)"]),
        (&[Aggregation, Distinct], &["aggregate(DISTINCT x)"]),
        (&[Merge, MergeActions], &["ON CREATE", "ON MATCH"]),
        (&[SetMap], &["SET x = map", "SET x += map"]),
        (&[Remove], &["REMOVE x.k"]),
        (&[Remove, Schemaless], &["REMOVE x:A"]),
        (&[Procedures], &["YIELD", "YIELD *"]),
        (&[CallSubquery], &["CALL { WITH x }", "CALL (x) {}", "CALL (*) {}"]),
        (&[StringPredicates], &["STARTS WITH", "ENDS WITH", "CONTAINS"]),
        (&[Case], &["CASE x WHEN", "CASE WHEN"]),
        (&[Quantifiers], &["all()", "any()", "none()", "single()"]),
        (&[MapProjection, Maps], &["x {.*}", "x {.k}", "x {k: v}", "x {y}"]),
        (&[LabelExpressions], &[":!A", ":%"]),
        (&[ShortestPath, VariableLength], &["shortestPath", "allShortestPaths"]),
        (&[QuantifiedPaths], &["-->{m,n}", "(pattern){m,n}", "(pattern)"]),
        (&[QuantifiedPaths, PathSelectors], &["ANY k", "SHORTEST k", "SHORTEST k GROUPS", "ALL"]),
        (
            &[PathPatterns],
            &["/:T/", "/-/", "/(:A)/", "/a b/", "/a | b/", "/a*/", "/<a>/", "/[a {k: v}]/"],
        ),
        (&[PathPatterns, UnboundedLength], &["/~name/", "PATH PATTERN WHERE"]),
    ]
};

/// The names of the clauses, operators, functions and pattern forms that a query uses; none if it
/// does not parse.
pub fn constructs(query: &str) -> BTreeSet<String> {
    let Ok(statement) = parse(query) else { return BTreeSet::new() };
    let mut forms = Forms(features(&statement).iter().map(Feature::to_string).collect());
    forms.add_if(
        statement.path_predicates.iter().any(|it| it.filter.is_some()),
        "PATH PATTERN WHERE",
    );
    forms.visit_statement(&statement);
    forms.0
}

/// All that [`constructs`] can name within a language.
pub fn all(language: &Language) -> BTreeSet<String> {
    let has = |feature: &Feature| language.has(*feature);
    let features = Feature::iter().filter(|feature| {
        has(feature) && !OF_VALUES.contains(feature) && !feature.is_of_histories()
    });
    let forms =
        FORMS.iter().filter(|(needs, _)| needs.iter().all(has)).flat_map(|(_, forms)| *forms);
    let has_type =
        |types: Types| types.iter().any(|base| language.has_type(Type { base, depth: 0 }));
    let functions =
        Function::iter().filter(|&it| language.calls(it) && has_type(it.signature().result));
    let aggregators =
        Aggregator::iter().filter(|&it| language.aggregates(it) && has_type(it.signature().result));
    let calls = functions.map(Function::name).chain(aggregators.map(Aggregator::name)).map(call);
    features.map(|it| it.to_string()).chain(forms.map(|it| it.to_string())).chain(calls).collect()
}

fn call(name: &str) -> String {
    format!("{name}()")
}

struct Forms(BTreeSet<String>);

impl Forms {
    fn add(&mut self, form: &str) {
        self.0.insert(form.into());
    }

    fn add_if(&mut self, is_used: bool, form: &str) {
        if is_used {
            self.add(form);
        }
    }

    fn projection(&mut self, Projection { paging, filter, .. }: &Projection) {
        self.add_if(filter.is_some(), "WITH WHERE");
        self.add_if(paging.order.iter().any(|key| key.descending), "DESC");
        self.add_if(paging.skip.is_some(), "SKIP");
        self.add_if(paging.limit.is_some(), "LIMIT");
    }
}

impl Visit<'_> for Forms {
    fn visit_query(&mut self, query: &Query) {
        self.add_if(query.branches.len() > 1, if query.distinct { "UNION" } else { "UNION ALL" });
        walk_query(self, query);
    }

    fn visit_clause(&mut self, clause: &Clause) {
        match &clause.kind {
            ClauseKind::Match(Match { optional, filter, .. }) => {
                self.add_if(!optional, "MATCH");
                self.add_if(
                    filter.is_some(),
                    if *optional { "OPTIONAL MATCH WHERE" } else { "MATCH WHERE" },
                );
            }
            ClauseKind::With(projection) => self.projection(projection),
            ClauseKind::Return(projection) => {
                self.add("RETURN");
                self.projection(projection);
            }
            ClauseKind::Merge(merge) => {
                self.add_if(!merge.on_create.is_empty(), "ON CREATE");
                self.add_if(!merge.on_match.is_empty(), "ON MATCH");
            }
            ClauseKind::Set(items) => items.iter().for_each(|item| {
                self.add_if(matches!(item, SetItem::Replace { .. }), "SET x = map");
                self.add_if(matches!(item, SetItem::Extend { .. }), "SET x += map");
            }),
            ClauseKind::Remove(items) => items.iter().for_each(|item| match item {
                RemoveItem::Property { .. } => self.add("REMOVE x.k"),
                RemoveItem::Labels { .. } => self.add("REMOVE x:A"),
            }),
            ClauseKind::Call(call) => {
                self.add_if(!call.yields.is_empty(), "YIELD");
                self.add_if(call.star, "YIELD *");
            }
            ClauseKind::Subquery { imports, .. } => self.add(match imports {
                Imports::LeadingWith => "CALL { WITH x }",
                Imports::Listed(_) => "CALL (x) {}",
                Imports::All => "CALL (*) {}",
            }),
            _ => {}
        }
        walk_clause(self, clause);
    }

    fn visit_pattern(&mut self, pattern: &Pattern) {
        if let Some(selector) = &pattern.selector {
            self.add(match selector {
                Selector::Any(_) => "ANY k",
                Selector::Shortest(_) => "SHORTEST k",
                Selector::ShortestGroups(_) => "SHORTEST k GROUPS",
                Selector::All => "ALL",
                Selector::ShortestPath => "shortestPath",
                Selector::AllShortestPaths => "allShortestPaths",
            });
        }
        walk_pattern(self, pattern);
    }

    fn visit_element(&mut self, element: &Element) {
        match element {
            Element::Node(node) => {
                self.add_if(node.labels.is_some(), "(:A)");
                self.add_if(node.properties.is_some(), "({k: v})");
            }
            Element::Relationship(link) => {
                self.add_if(link.direction == Direction::Right, "-->");
                self.add_if(link.direction == Direction::Left, "<--");
                self.add_if(link.labels.is_some(), "[:T]");
                self.add_if(link.properties.is_some(), "[{k: v}]");
                self.add_if(link.quantifier.is_some(), "-->{m,n}");
            }
            Element::Group(group) => {
                self.add(if group.quantifier.is_some() { "(pattern){m,n}" } else { "(pattern)" })
            }
            Element::Regular(..) => {}
        }
        walk_element(self, element);
    }

    fn visit_labels(&mut self, labels: &LabelExpr) {
        match labels {
            LabelExpr::Label(_) => {}
            LabelExpr::Wildcard => self.add(":%"),
            LabelExpr::Not(_) => self.add(":!A"),
            LabelExpr::And(parts) | LabelExpr::Or(parts) => {
                parts.iter().for_each(|part| self.visit_labels(part))
            }
        }
    }

    fn visit_path_expr(&mut self, path: &PathExpr) {
        self.add(match path {
            PathExpr::Type(_) => "/:T/",
            PathExpr::Any => "/-/",
            PathExpr::Node { .. } => "/(:A)/",
            PathExpr::Reference(_) => "/~name/",
            PathExpr::Sequence(_) => "/a b/",
            PathExpr::Alternative(_) => "/a | b/",
            PathExpr::Repeat { .. } => "/a*/",
            PathExpr::Directed(..) => "/<a>/",
            PathExpr::Constrained(..) => "/[a {k: v}]/",
        });
        walk_path_expr(self, path);
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::List(_) => self.add("[x, y]"),
            ExprKind::Property(..) => self.add("x.k"),
            ExprKind::Unary(op, _) => self.add(unary(*op)),
            ExprKind::Binary(op, ..) => binary(*op).into_iter().for_each(|form| self.add(form)),
            ExprKind::Comparison(_, rest) => {
                rest.iter().for_each(|(op, _)| self.add(comparison(*op)))
            }
            ExprKind::Case(case) => {
                self.add(if case.operand.is_some() { "CASE x WHEN" } else { "CASE WHEN" })
            }
            // An operator that is held as a call is counted by its feature.
            ExprKind::Function(function, _) => {
                let name = function.name();
                self.add_if(Function::named(name) == Some(*function), &call(name));
            }
            ExprKind::Aggregate { aggregator, distinct, arguments } => {
                self.add(&call(aggregator.name()));
                self.add_if(arguments.is_empty(), "count(*)");
                self.add_if(*distinct, "aggregate(DISTINCT x)");
            }
            ExprKind::Quantified { quantifier, .. } => {
                self.add(&call(&format!("{quantifier:?}").to_lowercase()))
            }
            ExprKind::MapProjection(_, selectors) => selectors.iter().for_each(|selector| {
                self.add(match selector {
                    MapSelector::All => "x {.*}",
                    MapSelector::Property(_) => "x {.k}",
                    MapSelector::Entry(..) => "x {k: v}",
                    MapSelector::Variable(_) => "x {y}",
                });
            }),
            _ => {}
        }
        walk_expr(self, expr);
    }
}

fn unary(op: UnaryOp) -> &'static str {
    match op {
        UnaryOp::Not => "NOT",
        UnaryOp::Minus => "unary -",
        UnaryOp::Plus => "unary +",
        UnaryOp::IsNull => "IS NULL",
        UnaryOp::IsNotNull => "IS NOT NULL",
    }
}

/// `None` for an operator that is a feature.
fn binary(op: BinaryOp) -> Option<&'static str> {
    Some(match op {
        BinaryOp::Xor | BinaryOp::Matches | BinaryOp::Power => return None,
        BinaryOp::Or => "OR",
        BinaryOp::And => "AND",
        BinaryOp::In => "IN",
        BinaryOp::StartsWith => "STARTS WITH",
        BinaryOp::EndsWith => "ENDS WITH",
        BinaryOp::Contains => "CONTAINS",
        BinaryOp::Add => "+",
        BinaryOp::Subtract => "-",
        BinaryOp::Multiply => "*",
        BinaryOp::Divide => "/",
        BinaryOp::Modulo => "%",
    })
}

fn comparison(op: ComparisonOp) -> &'static str {
    match op {
        ComparisonOp::Equal => "=",
        ComparisonOp::NotEqual => "<>",
        ComparisonOp::Less => "<",
        ComparisonOp::LessOrEqual => "<=",
        ComparisonOp::Greater => ">",
        ComparisonOp::GreaterOrEqual => ">=",
    }
}
