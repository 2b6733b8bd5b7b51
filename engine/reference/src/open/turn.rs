//! One record's turn in a clause: what becomes of its error, and which others it could have met.

use cydiff_model::{Detail, Error, ErrorKind, Name, Stop, Types};
use cydiff_syntax::ast::{Clause, ClauseKind, Element, NodePattern, Pattern, Selector};

use super::{Evaluator, Record, Table};
use crate::Result;
use crate::clause::create::Nulls;

/// What runs on one record after another.
#[derive(Clone, Copy)]
pub enum Clauses<'q> {
    One(&'q Clause),
    /// That of a `FOREACH`.
    Body(&'q [Clause]),
}

impl<'q> From<&'q Clause> for Clauses<'q> {
    fn from(clause: &'q Clause) -> Self {
        Self::One(clause)
    }
}

impl<'q> From<&'q [Clause]> for Clauses<'q> {
    fn from(body: &'q [Clause]) -> Self {
        Self::Body(body)
    }
}

type Rule<'r> = &'r dyn Fn(&Record) -> Result<Table>;

impl Evaluator<'_> {
    pub(super) fn take_turn(&self, clauses: Clauses, record: &Record, rule: Rule) -> Result<Table> {
        let Clauses::One(clause) = clauses else { return rule(record) };
        match &clause.kind {
            ClauseKind::Match(it) => {
                self.meet_errors_of_matching(&it.patterns, record)?;
                self.read(record, rule, it.patterns.iter().flat_map(Pattern::variables))
            }
            ClauseKind::Unwind { variable, .. } => self.read(record, rule, [variable.name.clone()]),
            ClauseKind::Call(call) => {
                let aliases = call.yields.iter().map(|it| it.alias.as_ref().unwrap_or(&it.field));
                self.read(record, rule, aliases.map(|alias| alias.name.clone()))
            }
            ClauseKind::Create(patterns) => {
                self.creating(patterns, Nulls::AreLeftOut, record, rule)
            }
            ClauseKind::Merge(merge) => {
                let patterns = std::slice::from_ref(&merge.pattern);
                self.meet_errors_of_matching(patterns, record)?;
                self.creating(patterns, Nulls::AreErrors, record, rule)
            }
            ClauseKind::Set(_)
            | ClauseKind::Remove(_)
            | ClauseKind::Delete { .. }
            | ClauseKind::Foreach { .. } => self.writing(record, rule),
            ClauseKind::Subquery { .. }
            | ClauseKind::With(_)
            | ClauseKind::Return(_)
            | ClauseKind::Paging(_) => rule(record),
        }
    }

    /// If a read fails, one doubtful row stands for all that it would have given.
    fn read(
        &self,
        record: &Record,
        rule: Rule,
        variables: impl IntoIterator<Item = Name>,
    ) -> Result<Table> {
        Ok(self.open.attempt(rule(record))?.unwrap_or_else(|failure| {
            Table::of(record.padded(variables, &failure.into()).depending_on(Some(failure)))
        }))
    }

    /// A write always matters, so its errors must be raised.
    fn writing(&self, record: &Record, rule: Rule) -> Result<Table> {
        self.must(self.open.raise(record.failure))?;
        Ok(self.must(rule(record))?.unwrap_or_else(Table::empty))
    }

    /// An engine may check the elements in any order, and so meet any of their errors.
    fn creating(
        &self,
        patterns: &[Pattern],
        nulls: Nulls,
        record: &Record,
        rule: Rule,
    ) -> Result<Table> {
        self.writing(record, &|record| {
            rule(record).inspect_err(|_| {
                let elements = patterns.iter().flat_map(|pattern| &pattern.elements);
                elements.for_each(|it| drop(self.meet_errors_of_creating(it, nulls, record)));
            })
        })
    }

    fn meet_errors_of_creating(
        &self,
        element: &Element,
        nulls: Nulls,
        record: &Record,
    ) -> Result<()> {
        let (variable, map) = match element {
            Element::Node(node) => (&node.variable, &node.properties),
            Element::Relationship(it) => (&it.variable, &it.properties),
            Element::Group(_) | Element::Regular(..) => return Ok(()),
        };
        if let Some(bound) = variable.as_ref().and_then(|it| record.get(&it.name)) {
            self.may(self.end_node(bound).and_then(|id| self.store().node(id).map(drop)))?;
        }
        let Some(map) = map else { return Ok(()) };
        let map = self.term(map, record)?;
        self.may(self.storable_map(&map))?;
        self.may(self.entries(&map).and_then(|entries| nulls.check(&entries)))
    }

    fn meet_errors_of_matching(&self, patterns: &[Pattern], record: &Record) -> Result<()> {
        for (index, pattern) in patterns.iter().enumerate() {
            self.meet_wrong_types(&pattern.elements, record)?;
            if self.domains.is_some() && self.may_have_common_ends(&patterns[..=index], record)? {
                let message = "the ends of a shortest path are the same node";
                self.open.allow(Error::runtime(ErrorKind::SemanticError, Detail::Unknown, message));
            }
        }
        Ok(())
    }

    /// An engine may refuse a bound variable's value before it has anything to match it with.
    fn meet_wrong_types(&self, elements: &[Element], record: &Record) -> Result<()> {
        for element in elements {
            let (variable, wanted) = match element {
                Element::Node(node) => (&node.variable, Types::NODE),
                Element::Relationship(it) if it.length.is_some() => (&it.variable, Types::LIST),
                Element::Relationship(it) => (&it.variable, Types::RELATIONSHIP),
                Element::Group(group) => {
                    self.meet_wrong_types(&group.elements, record)?;
                    continue;
                }
                Element::Regular(..) => continue,
            };
            let Some(bound) = variable.as_ref().and_then(|it| record.get(&it.name)) else {
                continue;
            };
            self.may(self.expect(bound, wanted))?;
            if self.open.type_of(bound) == Ok(Types::LIST) {
                for item in self.open.members(bound)? {
                    self.may(self.expect(&item, Types::RELATIONSHIP))?;
                }
            }
        }
        Ok(())
    }

    /// Whether the last pattern is a `shortestPath` from a node to itself, which Neo4j refuses.
    fn may_have_common_ends(&self, patterns: &[Pattern], record: &Record) -> Result<bool> {
        let Some((last, earlier)) = patterns.split_last() else { return Ok(false) };
        // A condition on the path puts the pattern into a group.
        let elements = match &last.elements[..] {
            [_, Element::Group(group), _] => &group.elements[..],
            elements => elements,
        };
        let (Some(true), [Element::Node(start), .., Element::Node(end)]) =
            (last.selector.as_ref().map(Selector::is_function), elements)
        else {
            return Ok(false);
        };
        let unfiltered =
            |it: &NodePattern| Element::Node(NodePattern { filter: None, ..it.clone() });
        let one_node =
            Pattern { elements: [start, end].map(unfiltered).into(), ..Pattern::default() };
        match self.expand(&[earlier, &[one_node]].concat(), record) {
            // A condition names a variable of a later pattern.
            Err(Stop::Impossible(_)) => Ok(true),
            matches => Ok(self.open.attempt(matches)?.is_ok_and(|it| !it.has_rows().is(false))),
        }
    }
}
