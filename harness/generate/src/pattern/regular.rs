//! Path patterns, `-/…/-`, and the named predicates that they refer to.

use cydiff_model::{Feature, Paths, Value};
use cydiff_syntax::ast::{
    Direction, Element, Expr, ExprKind, LabelExpr, NodePattern, PathExpr, PathPredicate, Pattern,
    Variable,
};

use super::Place;
use crate::builder::Builder;
use crate::scope::Binding;
use crate::types::*;

const DIRECTIONS: [Direction; 3] = [Direction::Right, Direction::Left, Direction::Either];
const PREDICATE_NAMES: [&str; 2] = ["hop", "link"];

/// What is left for a path expression: its levels, and whether its paths may have any length.
#[derive(Clone, Copy)]
struct Room {
    levels: usize,
    is_unbounded: bool,
}

impl Builder<'_> {
    pub(super) fn regular(&mut self) -> Element {
        let is_unbounded = self.has(Feature::UnboundedLength)
            && self.estimate.affords(self.paths(Direction::Either, None) / 3.0);
        let levels = self.dice.count(&[1, 6, 8, 4]);
        let affordable = (0..=levels).rev().find_map(|levels| {
            let path = self.path_expr(Room { levels, is_unbounded });
            let work = self.paths(Direction::Either, longest(&path));
            (is_unbounded || self.estimate.affords(work)).then_some((path, work))
        });
        let (path, work) = affordable.unwrap_or((PathExpr::Any, 1.0));
        self.estimate.multiply(work.sqrt());
        self.trail.at = None;
        Element::Regular(self.direction(), path)
    }

    fn direction(&mut self) -> Direction {
        let count = if self.has(Feature::UndirectedRelationships) { 3 } else { 2 };
        self.dice.one_of(&DIRECTIONS[..count])
    }

    fn path_expr(&mut self, room: Room) -> PathExpr {
        let inner = Room { levels: room.levels.saturating_sub(1), ..room };
        let (is_compound, leaf) = (room.levels > 0, if room.levels > 0 { 1 } else { 5 });
        let path = self.apply_to(
            inner,
            &[
                (6 * leaf, true, |it, _| Some(PathExpr::Type(it.label(RELATIONSHIP)))),
                (3 * leaf, true, |_, _| Some(PathExpr::Any)),
                (leaf, true, |it, _| Some(it.node_test())),
                (2 * leaf + 2, room.is_unbounded, Self::reference),
                (leaf + 2, room.is_unbounded && self.has(Feature::Maps), |it, room| {
                    Some(PathExpr::Constrained(
                        it.reference(room)?.into(),
                        it.constant_properties(),
                    ))
                }),
                (18, is_compound, |it, room| Some(PathExpr::Sequence(it.parts(room)))),
                (10, is_compound, |it, room| Some(PathExpr::Alternative(it.parts(room)))),
                (16, is_compound, Self::repeat),
                (2 * leaf, true, |it, _| {
                    Some(PathExpr::Directed(
                        it.direction(),
                        PathExpr::Type(it.label(RELATIONSHIP)).into(),
                    ))
                }),
                (7, is_compound, |it, room| {
                    Some(PathExpr::Directed(it.direction(), it.path_expr(room).into()))
                }),
                (3, is_compound && self.has(Feature::Maps), |it, room| {
                    Some(PathExpr::Constrained(it.path_expr(room).into(), it.constant_properties()))
                }),
            ],
        );
        path.unwrap_or(PathExpr::Any)
    }

    fn parts(&mut self, room: Room) -> Vec<PathExpr> {
        self.several(&[0, 0, 5, 1], |it| it.path_expr(room))
    }

    fn node_test(&mut self) -> PathExpr {
        let labels = self
            .maybe(70, |it| {
                it.apply(&[
                    (5, true, |it| Some(LabelExpr::Label(it.label(NODE)))),
                    (1, it.has(Feature::MultipleLabels), |it| {
                        Some(LabelExpr::And(it.two_labels(NODE)))
                    }),
                    (2, it.has(Feature::LabelExpressions), |it| {
                        Some(LabelExpr::Or(it.two_labels(NODE)))
                    }),
                ])
            })
            .flatten();
        PathExpr::Node {
            labels,
            properties: self.uses(Feature::Maps, 25).then(|| self.constant_properties()),
        }
    }

    fn constant_properties(&mut self) -> Expr {
        let key = self.key();
        let values = self.graph.relationships.values().filter_map(|it| it.properties.get(key.name));
        let value = self.dice.among(values).cloned().unwrap_or_else(|| self.value(key.of_type));
        ExprKind::Map(vec![(key.name.into(), self.spell(value))]).into()
    }

    fn repeat(&mut self, room: Room) -> Option<PathExpr> {
        let min =
            self.pick(&[(5, true, 1), (5, self.has(Feature::ZeroLength), 0), (1, true, 2)])?;
        let is_unbounded = room.is_unbounded && self.dice.chance(60);
        let max = (!is_unbounded).then(|| min + self.dice.one_of(&[1, 1, 0, 2]));
        // Only a literal shows how long the paths can get.
        let mut spell = |bound: i64| match room.is_unbounded {
            true => self.spell(bound.into()),
            false => Expr::literal(bound),
        };
        let (min, max) = (spell(min), max.map(spell));
        Some(PathExpr::Repeat { body: self.path_expr(room).into(), min, max })
    }

    /// `~name`. A predicate is declared before it is defined, so definitions can be recursive.
    fn reference(&mut self, room: Room) -> Option<PathExpr> {
        let declared = self.path_predicates.len();
        let index = self.dice.below((declared + 1).min(PREDICATE_NAMES.len()));
        let name = Variable::from(PREDICATE_NAMES[index]);
        if index == declared {
            let empty =
                PathPredicate { name: name.clone(), pattern: Pattern::default(), filter: None };
            self.path_predicates.push(empty);
            let trail = self.trail.clone();
            self.path_predicates[index] = self.locally(|it| it.definition(name.clone(), room));
            self.trail = trail;
        }
        Some(PathExpr::Reference(name))
    }

    fn definition(&mut self, name: Variable, room: Room) -> PathPredicate {
        self.scope.clear();
        (self.estimate.load.rows, self.estimate.load.runs) = (1.0, 1.0);
        let pattern = match self.dice.count(&[5, 3, 2]) {
            0 => self.patterns(Place::Definition).pop().unwrap_or_default(),
            1 => {
                let path = self.recursion(&name);
                self.between_new_nodes(path)
            }
            _ => {
                let path = self.path_expr(Room { levels: 2, ..room });
                self.between_new_nodes(path)
            }
        };
        if self.language.rulings.paths == Paths::Trails && self.has(Feature::NamedPaths) {
            self.bind(Binding::new(name.name.clone(), PATH));
        }
        // A reference under a negation would leave the definitions without a least fixed point.
        let filter = self.maybe(45, |it| it.without(&[Feature::PathPatterns], Self::filter));
        PathPredicate { name, pattern, filter }
    }

    /// `base | [before ~name after]`, with one side perhaps left out.
    fn recursion(&mut self, name: &Variable) -> PathExpr {
        let [base, before, after] =
            [0, 1, 1].map(|levels| self.path_expr(Room { levels, is_unbounded: false }));
        let mut sequence = vec![before, PathExpr::Reference(name.clone()), after];
        if self.dice.chance(60) {
            sequence.remove(self.dice.one_of(&[2, 0]));
        }
        PathExpr::Alternative(vec![base, PathExpr::Sequence(sequence)])
    }

    fn between_new_nodes(&mut self, path: PathExpr) -> Pattern {
        let [from, to] = [(); 2].map(|()| {
            let variable = self.maybe(60, |it| {
                let binding = it.fresh(NODE);
                it.bind(binding)
            });
            Element::Node(NodePattern { variable, ..NodePattern::default() })
        });
        Pattern {
            elements: vec![from, Element::Regular(self.direction(), path), to],
            ..Pattern::default()
        }
    }
}

/// The most relationships that a match can have, if that is plain to see.
fn longest(path: &PathExpr) -> Option<u64> {
    match path {
        PathExpr::Type(_) | PathExpr::Any => Some(1),
        PathExpr::Node { .. } => Some(0),
        PathExpr::Reference(_) => None,
        PathExpr::Sequence(parts) => parts.iter().map(longest).sum(),
        PathExpr::Alternative(parts) => {
            parts.iter().try_fold(0, |most, part| Some(most.max(longest(part)?)))
        }
        PathExpr::Directed(_, body) | PathExpr::Constrained(body, _) => longest(body),
        PathExpr::Repeat { body, max, .. } => match max.as_ref()?.kind {
            ExprKind::Literal(Value::Integer(max)) => Some(longest(body)? * max.unsigned_abs()),
            _ => None,
        },
    }
}
