//! `MATCH`: first its variables are declared, then its predicates are checked, since a predicate
//! may use a variable that is written after it.

use std::collections::BTreeSet;

use cydiff_model::{
    Detail, Name, Paths, RepeatedRelationship, RepeatedRelationshipList, Span, Types,
};

use super::postpone::Postponer;
use super::shape::{check_whole, conjunction, holds, normalize};
use super::types::Type;
use super::{Checker, Result, refuse};
use crate::ast::*;

/// What one `MATCH` has declared so far, by written name.
#[derive(Default)]
struct Declared {
    /// The variables that were not in scope before it.
    new: BTreeSet<Name>,
    relationships: BTreeSet<Name>,
    /// The variables of its finished quantified groups.
    grouped: BTreeSet<Name>,
}

/// The variables of a `MATCH` that a predicate at some place cannot use.
#[derive(Clone, Copy)]
pub(super) struct Hidden<'a> {
    pub names: &'a BTreeSet<Name>,
    pub reason: &'static str,
}

/// The variables that a `MATCH` binds.
struct Progress {
    all: BTreeSet<Name>,
    /// Those that no element so far has named.
    pending: BTreeSet<Name>,
    /// Those that the user did not write.
    invented: Vec<Name>,
}

impl Checker<'_> {
    pub(super) fn match_clause(&mut self, clause: &mut Match) -> Result {
        self.patterns(&mut clause.patterns)?;
        self.filter(clause.filter.as_mut())?;
        self.desugar_shortest_paths(clause);
        Ok(())
    }

    pub(super) fn patterns(&mut self, patterns: &mut [Pattern]) -> Result {
        let mut declared = Declared::default();
        for pattern in patterns.iter_mut() {
            pattern.selector.take_if(|selector| *selector == Selector::All);
            check_whole(pattern)?;
            self.require_new_relationship(pattern)?;
            normalize(&mut pattern.elements, false, pattern.span)?;
            self.declare_elements(&pattern.elements, &mut declared)?;
            self.declare_path(pattern.variable.as_ref(), &pattern.elements, &mut declared)?;
            if pattern.selector.is_some() {
                self.require_path(&pattern.elements, pattern.span)?;
            }
        }
        patterns.sort_by_key(|pattern| pattern.selector.is_some());
        let mut progress =
            Progress { pending: declared.new.clone(), all: declared.new, invented: Vec::new() };
        for pattern in patterns {
            self.pattern_predicates(pattern, &mut progress)?;
        }
        for name in &progress.invented {
            self.scope.remove(name);
        }
        Ok(())
    }

    fn require_new_relationship(&self, Pattern { selector, elements, .. }: &Pattern) -> Result {
        match &elements[..] {
            [_, Element::Relationship(RelationshipPattern { variable: Some(name), .. }), _]
                if selector.as_ref().is_some_and(Selector::is_function)
                    && self.scope.contains_key(&name.name) =>
            {
                self.unportable(name.span, "a bound relationship in shortestPath")
            }
            _ => Ok(()),
        }
    }

    fn declare_elements(&mut self, elements: &[Element], declared: &mut Declared) -> Result {
        elements.iter().try_for_each(|element| match element {
            Element::Node(NodePattern { variable: Some(variable), .. }) => {
                self.declare(variable, Types::NODE.into(), declared)
            }
            Element::Relationship(RelationshipPattern {
                variable: Some(variable), length, ..
            }) => self.declare_relationship(variable, length.is_some(), declared),
            Element::Group(group) => self.declare_group(group, declared),
            _ => Ok(()),
        })
    }

    fn declare(&mut self, variable: &Variable, holds: Type, declared: &mut Declared) -> Result {
        let Variable { name, span } = variable;
        if declared.grouped.contains(name) {
            let message = format!("`{name}` belongs to a quantified group of this MATCH");
            return refuse(Detail::VariableAlreadyBound, *span, message);
        }
        if !self.is_bound_as(variable, holds)? {
            self.introduce(name, holds);
            declared.new.insert(name.clone());
        }
        Ok(())
    }

    /// Whether a pattern's variable is bound already. It is an error if it cannot fit its place.
    pub(super) fn is_bound_as(&self, variable: &Variable, wanted: Type) -> Result<bool> {
        let Variable { name, span } = variable;
        match self.scope.get(name) {
            Some(binding) if !binding.holds.overlaps(wanted) => {
                let message = format!("`{name}` is {}, but here must be {wanted}", binding.holds);
                refuse(Detail::VariableTypeConflict, *span, message)
            }
            found => Ok(found.is_some()),
        }
    }

    fn declare_relationship(
        &mut self,
        variable: &Variable,
        is_list: bool,
        declared: &mut Declared,
    ) -> Result {
        let one = Type::from(Types::RELATIONSHIP);
        self.declare(variable, if is_list { Type::list_of(one) } else { one }, declared)?;
        let rulings = self.context.dialect.rulings;
        let may_repeat = if is_list {
            rulings.repeated_relationship_list != RepeatedRelationshipList::Error
        } else {
            rulings.repeated_relationship != RepeatedRelationship::Error
        };
        if !declared.relationships.insert(variable.name.clone()) && !may_repeat {
            let name = &variable.name;
            let message = format!("one MATCH cannot use the relationship `{name}` twice");
            return refuse(Detail::RelationshipUniquenessViolation, variable.span, message);
        }
        Ok(())
    }

    fn declare_path(
        &mut self,
        variable: Option<&Variable>,
        elements: &[Element],
        declared: &mut Declared,
    ) -> Result {
        let Some(variable) = variable else { return Ok(()) };
        self.require_unbound(variable)?;
        self.require_path(elements, variable.span)?;
        self.declare(variable, Types::PATH.into(), declared)
    }

    fn require_path(&self, elements: &[Element], span: Span) -> Result {
        if self.context.dialect.rulings.paths == Paths::Reachability
            && holds(elements, |element| matches!(element, Element::Regular(..)))
        {
            return no_path(span);
        }
        Ok(())
    }

    fn declare_group(&mut self, group: &Group, declared: &mut Declared) -> Result {
        let own = list_variables(group);
        if let Some(name) = own.iter().find(|name| self.scope.contains_key(*name)) {
            let message = format!("`{name}` is already bound; a quantified group needs new names");
            return refuse(Detail::VariableAlreadyBound, group.span, message);
        }
        self.declare_elements(&group.elements, declared)?;
        self.declare_path(group.variable.as_ref(), &group.elements, declared)?;
        self.retype(&own, Type::list_of);
        declared.grouped.extend(own);
        Ok(())
    }

    fn retype(&mut self, names: &BTreeSet<Name>, change: fn(Type) -> Type) {
        for name in names {
            self.scope.entry(name.clone()).and_modify(|found| found.holds = change(found.holds));
        }
    }

    fn pattern_predicates(&mut self, pattern: &mut Pattern, progress: &mut Progress) -> Result {
        let mut names = BTreeSet::new();
        if let Some(selector) = &mut pattern.selector {
            let own = pattern.elements.iter().flat_map(Element::variables).collect();
            names = &progress.pending - &own;
            if let Selector::Any(count)
            | Selector::Shortest(count)
            | Selector::ShortestGroups(count) = selector
            {
                self.expr(count)?;
            }
        }
        let hidden = Hidden { names: &names, reason: "is not bound until this path is selected" };
        self.element_predicates(&mut pattern.elements, hidden, progress)?;
        self.reach(&mut pattern.variable, progress)
    }

    fn element_predicates(
        &mut self,
        elements: &mut [Element],
        hidden: Hidden,
        progress: &mut Progress,
    ) -> Result {
        let mut postponed = Vec::new();
        for element in elements {
            match element {
                Element::Node(NodePattern { variable, properties, filter, .. })
                | Element::Relationship(RelationshipPattern {
                    variable, properties, filter, ..
                }) => {
                    *filter = conjunction(postponed.drain(..).chain(filter.take()).collect());
                    self.reach(variable, progress)?;
                    self.match_properties(properties.as_mut(), hidden)?;
                    self.inline_filter(filter, hidden)?;
                }
                Element::Group(group) => {
                    postponed = self.group_predicates(group, hidden, progress)?
                }
                Element::Regular(_, path) => {
                    let reason = "is bound by this MATCH, so -/…/- cannot use it";
                    self.path_expr(path, Hidden { names: &progress.all, reason })?;
                }
            }
        }
        Ok(())
    }

    /// Gives the tests that the node pattern after the group must make for it.
    fn group_predicates(
        &mut self,
        group: &mut Group,
        hidden: Hidden,
        progress: &mut Progress,
    ) -> Result<Vec<Expr>> {
        let mut postponed = Vec::new();
        if group.quantifier.is_some() {
            let lists = list_variables(group);
            let (later, invented) = (&progress.pending - &lists, &mut progress.invented);
            postponed = Postponer { checker: self, lists, later, invented }.group(group);
        }
        let own = list_variables(group);
        self.retype(&own, Type::item);
        self.element_predicates(&mut group.elements, hidden, progress)?;
        self.reach(&mut group.variable, progress)?;
        self.inline_filter(&mut group.filter, hidden)?;
        self.retype(&own, Type::list_of);
        Ok(postponed)
    }

    fn reach(&self, variable: &mut Option<Variable>, progress: &mut Progress) -> Result {
        let Some(variable) = variable else { return Ok(()) };
        progress.pending.remove(&variable.name);
        self.resolve(variable)
    }

    fn inline_filter(&mut self, filter: &mut Option<Expr>, hidden: Hidden) -> Result {
        filter.iter().try_for_each(|filter| hidden.require_unused(filter))?;
        self.filter(filter.as_mut())
    }

    pub(super) fn match_properties(&mut self, map: Option<&mut Expr>, hidden: Hidden) -> Result {
        let Some(map) = map else { return Ok(()) };
        require_literal_map(map)?;
        hidden.require_unused(map)?;
        self.expr(map).map(drop)
    }
}

impl Hidden<'_> {
    fn require_unused(self, expr: &Expr) -> Result {
        if !self.names.is_empty()
            && let Some(name) = expr.variables().intersection(self.names).next()
        {
            let message = format!("`{name}` {}; test it in the WHERE of the MATCH", self.reason);
            return refuse(Detail::UndefinedVariable, expr.span, message);
        }
        Ok(())
    }
}

/// The variables that a group's quantifier turns into lists.
fn list_variables(group: &Group) -> BTreeSet<Name> {
    if group.quantifier.is_none() {
        return BTreeSet::new();
    }
    let own = group.variable.iter().map(|variable| variable.name.clone());
    own.chain(group.elements.iter().flat_map(Element::variables)).collect()
}

pub(super) fn require_literal_map(properties: &Expr) -> Result {
    if matches!(properties.kind, ExprKind::Map(_)) {
        return Ok(());
    }
    let message = "only CREATE takes its properties from a parameter; write {key: $map.key}";
    refuse(Detail::InvalidParameterUse, properties.span, message)
}

pub(super) fn no_path(span: Span) -> Result {
    let message = "under `paths: reachability`, -/…/- joins two nodes and gives no path";
    refuse(Detail::InvalidRelationshipPattern, span, message)
}
