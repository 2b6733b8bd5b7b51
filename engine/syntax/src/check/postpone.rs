//! A quantified group's predicates that use a variable bound after the group. They cannot be tested
//! during a repetition, so they become tests on the group's lists.

use std::collections::BTreeSet;

use cydiff_model::{Function, Name, Types};

use super::Checker;
use super::shape::conjunction;
use super::types::Type;
use crate::ast::*;

/// Takes such predicates out of one quantified group, before its names are made unique.
pub(super) struct Postponer<'a, 'c> {
    pub checker: &'a mut Checker<'c>,
    /// The group's own variables.
    pub lists: BTreeSet<Name>,
    /// The variables that are bound after the group.
    pub later: BTreeSet<Name>,
    /// The names given to anonymous elements, which must leave the scope with the `MATCH`.
    pub invented: &'a mut Vec<Name>,
}

impl Postponer<'_, '_> {
    pub fn group(&mut self, group: &mut Group) -> Vec<Expr> {
        let mut tests: Vec<_> = group.elements.iter_mut().flat_map(|e| self.element(e)).collect();
        if let Some(Element::Node(first)) = group.elements.first_mut()
            && let Some(filter) = group.filter.take_if(|filter| self.is_early(filter))
        {
            let list = self.name(&mut first.variable, Types::NODE);
            tests.push(self.for_each_repetition(list, filter));
        }
        tests
    }

    fn element(&mut self, element: &mut Element) -> Vec<Expr> {
        let (variable, properties, filter, kind) = match element {
            Element::Node(NodePattern { variable, properties, filter, .. }) => {
                (variable, properties, filter, Types::NODE)
            }
            Element::Relationship(RelationshipPattern { variable, properties, filter, .. }) => {
                (variable, properties, filter, Types::RELATIONSHIP)
            }
            Element::Group(group) => return self.group(group),
            Element::Regular(..) => return Vec::new(),
        };
        if !properties.iter().chain(&*filter).any(|predicate| self.is_early(predicate)) {
            return Vec::new();
        }
        let list = self.name(variable, kind);
        let mut tests = Vec::from_iter(filter.take());
        if let Some(Expr { kind: ExprKind::Map(entries), .. }) = properties {
            while let Some((key, value)) = entries.pop() {
                // Of two entries with one key, the later counts.
                entries.retain(|(earlier, _)| *earlier != key);
                let property = Expr::variable(list.clone()).property(key);
                tests.push(Expr::compare(ComparisonOp::Equal, property, value));
            }
            *properties = None;
        }
        Vec::from_iter(conjunction(tests).map(|test| self.for_each_repetition(list, test)))
    }

    fn is_early(&self, predicate: &Expr) -> bool {
        !self.later.is_empty() && !predicate.variables().is_disjoint(&self.later)
    }

    fn name(&mut self, variable: &mut Option<Variable>, kind: Types) -> Name {
        let variable = variable.get_or_insert_with(|| {
            let name = self.checker.unused("each");
            self.checker.introduce(&name, Type::list_of(kind));
            self.lists.insert(name.clone());
            self.invented.push(name.clone());
            name.into()
        });
        variable.name.clone()
    }

    /// `all(i IN range(0, size(list) - 1) WHERE all(x IN [x[i]] WHERE … test))`, with an inner
    /// quantifier for each of the group's variables `x` that the test uses.
    fn for_each_repetition(&self, list: Name, mut test: Expr) -> Expr {
        let index = self.checker.unused("index");
        for name in test.variables().intersection(&self.lists) {
            let operand = |name: &Name| Box::new(Expr::variable(name.clone()));
            let item = ExprKind::Index(operand(name), operand(&index)).into();
            test = for_all(name.clone(), ExprKind::List(vec![item]).into(), test);
        }
        let size = Expr::call(Function::Size, vec![Expr::variable(list)]);
        let last = Expr::binary(BinaryOp::Subtract, size, Expr::literal(1));
        for_all(index, Expr::call(Function::Range, vec![Expr::literal(0), last]), test)
    }
}

fn for_all(name: Name, list: Expr, predicate: Expr) -> Expr {
    let (span, source) = (predicate.span, Source { variable: name.into(), list }.into());
    let kind =
        ExprKind::Quantified { quantifier: Quantifier::All, source, predicate: predicate.into() };
    Expr { kind, span }
}
