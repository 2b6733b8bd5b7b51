//! A plan as text.

use std::fmt;

use cydiff_model::quote_name;
use cydiff_syntax::ast::{Bounds, Direction, SubqueryKind, UnaryOp};
use itertools::Itertools;

use super::*;
use crate::expression::{Expr, Op, show_labels};
use crate::storage::{LabelTest, Token};

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = &self.names;
        for NamedPredicate { name, bodies } in &self.predicates {
            for (body, side) in bodies.iter().zip(["left", "right"]) {
                let (start, steps) = (names.slot(body.start), names.nested(&body.pipeline));
                writeln!(f, "FixedPoint ~{name} from {start} on the {side} {{{steps}}}")?;
            }
        }
        self.pipeline
            .steps
            .iter()
            .try_for_each(|step| writeln!(f, "{}", names.operator(&step.operator)))?;
        write!(f, "Result {}", names.slots(self.columns.iter().map(|(_, slot)| slot)))
    }
}

impl Names {
    /// The steps on lines of their own, to stand between braces.
    pub fn nested(&self, pipeline: &Pipeline) -> String {
        let lines: String = pipeline
            .steps
            .iter()
            .map(|step| format!("\n{}", self.operator(&step.operator)))
            .collect();
        lines.replace('\n', "\n  ") + "\n"
    }

    fn slots<'a>(&self, slots: impl IntoIterator<Item = &'a Slot>) -> String {
        slots.into_iter().map(|slot| self.slot(*slot)).join(", ")
    }

    fn items(&self, items: &[(Slot, Expr)]) -> String {
        items
            .iter()
            .map(|(slot, expr)| format!("{} AS {}", self.expr(expr), self.slot(*slot)))
            .join(", ")
    }

    fn scan(&self, name: &str, pattern: &str, seek: &Option<Seek>) -> String {
        let Some(seek) = seek else { return format!("{name} {pattern}") };
        let mut conditions = seek.conditions.iter().map(|Condition { property, test, value }| {
            let sign = match test {
                Test::Equal => "=",
                Test::In => "IN",
                Test::AtLeast => "from",
                Test::AtMost => "up to",
                Test::Prefix => "STARTS WITH",
            };
            format!("{} {sign} {}", self.expr(property), self.expr(value))
        });
        format!("OrderedIndexSeek {pattern} for {}", conditions.join(", "))
    }

    fn operator(&self, operator: &Operator) -> String {
        self.action(operator) + when(operator.is_parallel(), " in parallel")
    }

    fn action(&self, operator: &Operator) -> String {
        match operator {
            Operator::Match(_) => "Match".into(),
            Operator::Verify { slot, of_type } => {
                format!("Verify {} is a {of_type}", self.slot(*slot))
            }
            Operator::Scan(Scan { node, label, seek, .. }) => {
                let name = if label.is_some() { "LabelScan" } else { "Scan" };
                self.scan(name, &format!("({}{})", self.slot(*node), tokens(label)), seek)
            }
            Operator::Relationships(scan) => {
                self.scan("RelationshipScan", &self.shape(&scan.link), &scan.seek)
            }
            Operator::Lookup(Lookup { own, key, method, .. }) => {
                let (own, key) = (self.expr(own), self.expr(key));
                match method {
                    Method::Seek { list: true, .. } => format!("IndexSeek {own} IN {key}"),
                    Method::Seek { list: false, .. } => format!("IndexSeek {own} = {key}"),
                    Method::HashJoin(source) => {
                        format!("HashJoin {own} = {key} of {{{}}}", self.nested(source))
                    }
                }
            }
            Operator::Ends { relationship, node } => {
                format!("Ends ({}) of {}", self.slot(*node), self.slot(*relationship))
            }
            Operator::Traverse(link) => self.link(link),
            Operator::Intersect(links) => {
                format!("Intersect {}", links.iter().map(|link| self.shape(link)).join(", "))
            }
            Operator::Count { families, used } => {
                let families = families.iter().map(|family| self.leaves(family)).join(", ");
                format!(
                    "CountMatches {families}{}",
                    when(!used.is_empty(), &format!(" without {}", self.slots(used)))
                )
            }
            Operator::Unique { slot, others } => {
                format!("Unique {} from {}", self.slot(*slot), self.slots(others))
            }
            Operator::Filter { predicate, tentative } => {
                format!("{}{}", when(*tentative, "Early"), self.filter(predicate))
            }
            Operator::Recheck(_) => "Recheck what was tested early, if that met an error".into(),
            Operator::Project(items) => format!("Project {}", self.items(items)),
            Operator::Unwind { list, slot, .. } => {
                format!("Unwind {} AS {}", self.expr(list), self.slot(*slot))
            }
            Operator::Call(Call { name, arguments, yields }) => {
                format!(
                    "Call {name}({}) yields {}",
                    self.list(arguments),
                    self.slots(yields.iter().map(|(_, slot)| slot))
                )
            }
            Operator::Optional { body, .. } => format!("Optional {{{}}}", self.nested(body)),
            Operator::Apply(body) => format!("Apply {{{}}}", self.nested(body)),
            Operator::Union(branches) => format!(
                "Union {{{}}}",
                branches.iter().map(|branch| self.nested(branch)).join("} {")
            ),
            Operator::Combine(node) => format!("CombineRows at {}", self.slot(*node)),
            Operator::Aggregate(grouping) => self.grouping(grouping),
            Operator::Sort(Sort { keys, page }) => {
                let keys = keys
                    .iter()
                    .map(|(key, descending)| self.expr(key) + when(*descending, " DESC"))
                    .join(", ");
                format!(
                    "{} {keys}{}",
                    if page.limit.is_some() { "TopK" } else { "Sort" },
                    self.page(page)
                )
            }
            Operator::Page(page) => format!("Page{}", self.page(page)),
            Operator::Update(update) => self.update(update),
        }
    }

    fn filter(&self, predicate: &Expr) -> String {
        let (name, test) = match &predicate.op {
            Op::Unary(UnaryOp::Not) => ("AntiJoin", &predicate.operands[0]),
            _ => ("SemiJoin", predicate),
        };
        match &test.op {
            Op::Subquery(subquery)
                if subquery.kind == SubqueryKind::Exists && subquery.origin.is_some() =>
            {
                format!("{name} {{{}}}", self.nested(&subquery.body))
            }
            _ => format!("Filter {}", self.expr(predicate)),
        }
    }

    fn page(&self, page: &Page) -> String {
        let part = |word, count: &Option<Expr>| {
            count.iter().map(|count| format!(" {word} {}", self.expr(count))).join("")
        };
        part("skip", &page.skip) + &part("limit", &page.limit)
    }

    fn grouping(&self, Grouping { keys, aggregations, enough }: &Grouping) -> String {
        if aggregations.is_empty() {
            return format!(
                "Distinct {}{}",
                self.items(keys),
                enough.map(|rows| format!(", up to {rows}")).unwrap_or_default()
            );
        }
        let mut aggregations =
            aggregations.iter().map(|Aggregation { slot, aggregator, distinct, arguments }| {
                let arguments = self.list(arguments) + when(arguments.is_empty(), "*");
                format!(
                    "{}({}{arguments}) AS {}",
                    aggregator.name(),
                    when(*distinct, "DISTINCT "),
                    self.slot(*slot)
                )
            });
        format!(
            "Aggregate {}{}{}",
            aggregations.join(", "),
            when(!keys.is_empty(), " by "),
            self.items(keys)
        )
    }

    fn link(&self, link: &Link) -> String {
        let (name, details) = match &link.kind {
            LinkKind::Hop(_) => ("Expand", String::new()),
            LinkKind::Repeat(repeat) => {
                let name = match repeat.paths {
                    Paths::All => "DepthFirst",
                    Paths::OneShortest => "BreadthFirst",
                    Paths::AllShortest => "BreadthFirstAll",
                };
                (
                    name,
                    when(!repeat.filters.is_empty(), " each with ").to_string()
                        + &self.list(&repeat.filters),
                )
            }
            LinkKind::Regular(_) => ("Automaton", String::new()),
            LinkKind::Select(select) => {
                let (count, groups) = (select.count, when(select.groups, " groups"));
                ("Shortest", format!(" keeps {count}{groups} of {{{}}}", self.nested(&select.body)))
            }
        };
        format!("{name}{} {}{details}", when(link.closes, "Into"), self.shape(link))
    }

    /// The link as a pattern, in the direction in which it is followed.
    fn shape(&self, link: &Link) -> String {
        let slot = self.slot(link.relationships);
        let middle = match &link.kind {
            LinkKind::Hop(hop) => arrow(link.heading(hop), &slot, hop),
            LinkKind::Repeat(repeat) => {
                let mut hops =
                    repeat.hops.iter().map(|hop| arrow(link.heading(hop), "", hop)).collect_vec();
                if link.reversed {
                    hops.reverse();
                }
                let Bounds { min, max } = repeat.bounds;
                format!("({slot} = (){}()){{{min},{}}}", hops.join("()"), max.iter().join(""))
            }
            LinkKind::Regular(_) | LinkKind::Select(_) => format!("-/{slot}/-"),
        };
        format!("({}){middle}({})", self.slot(link.from), self.slot(link.to))
    }

    fn leaves(&self, Leaves { anchor, hop, labels, count }: &Leaves) -> String {
        let times = when(*count > 1, &format!(" × {count}")).to_string();
        format!(
            "({}){}({}){times}",
            self.slot(*anchor),
            arrow(hop.direction, "", hop),
            test(labels)
        )
    }

    fn update(&self, update: &Update) -> String {
        match update {
            Update::Create { creations, .. } => {
                format!("Create {}", creations.iter().map(|each| self.creation(each)).join(", "))
            }
            Update::Set(assignments) => {
                format!("Set {}", assignments.iter().map(|each| self.assignment(each)).join(", "))
            }
            Update::Delete { targets, detach } => {
                format!("{}Delete {}", when(*detach, "Detach"), self.list(targets))
            }
            Update::Merge { find, on_match, on_create } => {
                let [find, on_match, on_create] =
                    [find, on_match, on_create].map(|steps| self.nested(steps));
                format!("Merge {{{find}}} on match {{{on_match}}} or else {{{on_create}}}")
            }
            Update::Each(body) => format!("ForEachRow {{{}}}", self.nested(body)),
        }
    }

    fn creation(&self, Creation { slot, labels, ends, properties }: &Creation) -> String {
        let body = self.slot(*slot)
            + &tokens(labels)
            + when(properties.is_some(), " ")
            + &self.list(properties);
        match ends {
            Some([source, target]) => {
                format!("({})-[{body}]->({})", self.slot(*source), self.slot(*target))
            }
            None => format!("({body})"),
        }
    }

    fn assignment(&self, Assignment { target, change, .. }: &Assignment) -> String {
        let target = self.expr(target);
        match change {
            Change::Property(key, value) => {
                format!("{target}.{} = {}", quote_name(&key.name), self.expr(value))
            }
            Change::Properties { map, replace } => {
                format!("{target} {}= {}", when(!replace, "+"), self.expr(map))
            }
            Change::Labels { labels, present } => {
                format!("{}{target}{}", when(!present, "NOT "), tokens(labels))
            }
        }
    }
}

fn when(condition: bool, text: &str) -> &str {
    if condition { text } else { "" }
}

fn tokens<'a>(tokens: impl IntoIterator<Item = &'a Token>) -> String {
    tokens.into_iter().map(|token| format!(":{}", quote_name(&token.name))).collect()
}

fn test(test: &Option<LabelTest>) -> String {
    test.iter().map(|test| format!(":{}", show_labels(test))).collect()
}

fn arrow(direction: Direction, variable: &str, hop: &Hop) -> String {
    let (left, right) =
        (when(direction == Direction::Left, "<"), when(direction == Direction::Right, ">"));
    format!("{left}-[{variable}{}]-{right}", test(&hop.types))
}
