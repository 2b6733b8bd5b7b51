//! Whether an observed term could be an expected one, given what has been decided so far.

use std::cell::Cell;
use std::cmp::Ordering;

use cydiff_model::{Types, Value};

use super::assignment;
use super::color::{Colors, Painter};
use super::term::{Relation, Term, Unknown};

/// What stays the same throughout a search.
pub struct Problem<'a> {
    pub painter: Painter<'a>,
    pub ascending: &'a [Vec<usize>],
    pub float_digits: Option<u8>,
    /// The comparisons of terms so far. Past `most_work`, nothing fits any more.
    pub work: Cell<usize>,
    pub most_work: usize,
}

/// What a search has decided.
#[derive(Clone)]
pub struct Guess {
    pub colors: Colors,
    /// The observed term that each unknown is.
    pub bindings: Vec<Option<Term>>,
}

impl Problem<'_> {
    pub fn is_spent(&self) -> bool {
        self.work.get() > self.most_work
    }

    /// Whether the rows can be paired. Each pair is judged alone, so this may say yes too soon,
    /// but not once each entity has its own colour and each shared unknown is bound.
    pub fn can_pair(&self, relation: &Relation, guess: &Guess) -> bool {
        let expected: Vec<_> = relation.expected().collect();
        if let ([expected], [observed]) = (&expected[..], &relation.observed[..]) {
            return self.fits(expected, observed, guess);
        }
        self.work.set(self.work.get() + expected.len());
        let focuses = self.painter.focus_by_column(&expected);
        let hash = |row, colors: &[u64]| self.painter.hash_row(row, &focuses, colors);
        let ties = relation
            .ties
            .iter()
            .enumerate()
            .flat_map(|(index, tie)| tie.rows.iter().map(move |_| index));
        assignment::exists(
            &expected.iter().map(|row| hash(row, &guess.colors.expected)).collect::<Vec<_>>(),
            &relation
                .observed
                .iter()
                .map(|row| hash(row, &guess.colors.observed))
                .collect::<Vec<_>>(),
            &ties.collect::<Vec<_>>(),
            relation.ties.iter().map(|tie| tie.keep).collect(),
            &|row, observed| self.fits(expected[row], &relation.observed[observed], guess),
        )
    }

    pub fn fits(&self, expected: &Term, observed: &Term, guess: &Guess) -> bool {
        self.work.set(self.work.get() + 1);
        match (expected, observed) {
            _ if self.is_spent() => false,
            (Term::Atom(Value::Float(float)), Term::Atom(Value::Float(seen)))
                if float.is_finite() =>
            {
                self.is_within(*seen, *float, *float)
            }
            (Term::Atom(atom), Term::Atom(seen)) => atom == seen,
            (Term::Entity(entity), Term::Entity(seen)) => {
                guess.colors.expected[*entity] == guess.colors.observed[*seen]
            }
            (Term::Sequence(of_type, parts), Term::Sequence(seen_type, seen)) => {
                (of_type, parts.len()) == (seen_type, seen.len())
                    && parts
                        .iter()
                        .zip(seen.iter())
                        .all(|(part, seen)| self.fits(part, seen, guess))
            }
            (Term::Unknown(unknown), _) => match &guess.bindings[*unknown] {
                Some(bound) => bound == observed,
                None => self.could_be(*unknown, observed, guess),
            },
            _ => false,
        }
    }

    fn could_be(&self, number: usize, observed: &Term, guess: &Guess) -> bool {
        match (&self.painter.unknowns[number], observed) {
            (Unknown::OneOf(options), _) => {
                options.iter().any(|option| self.fits(option, observed, guess))
            }
            (Unknown::List(ties), Term::Sequence(Types::LIST, items)) => {
                ties.iter().map(Vec::len).sum::<usize>() == items.len()
                    && Relation::list(ties, items).iter().all(|tie| self.can_pair(tie, guess))
            }
            (Unknown::Float { low, high }, Term::Atom(seen @ Value::Float(float))) => {
                self.is_within(*float, *low, *high) && self.keeps_order(number, seen, guess)
            }
            (Unknown::OfType(of_type), Term::Atom(seen)) => seen.type_of() == *of_type,
            (Unknown::Unique { of_type, sort }, Term::Atom(seen)) => {
                let mut bound = self.painter.unknowns.iter().zip(&guess.bindings);
                let is_taken = bound.any(|(other, binding)| {
                    binding.as_ref() == Some(observed)
                        && matches!(other, Unknown::Unique { sort: it, .. } if it == sort)
                });
                seen.type_of() == *of_type && !is_taken && self.keeps_order(number, seen, guess)
            }
            _ => false,
        }
    }

    /// Whether a number agrees with the order that the run gave it among those already bound.
    fn keeps_order(&self, number: usize, seen: &Value, guess: &Guess) -> bool {
        let compare = |other: usize| match (&guess.bindings[other], seen) {
            (Some(Term::Atom(Value::Integer(other))), Value::Integer(seen)) => {
                Some(other.cmp(seen))
            }
            (Some(Term::Atom(Value::Float(other))), Value::Float(seen)) => other.partial_cmp(seen),
            _ => None,
        };
        self.ascending.iter().all(|sequence| match sequence.iter().position(|it| *it == number) {
            Some(place) => {
                sequence[..place].iter().all(|it| compare(*it) != Some(Ordering::Greater))
                    && sequence[place..].iter().all(|it| compare(*it) != Some(Ordering::Less))
            }
            None => true,
        })
    }

    fn is_within(&self, seen: f64, low: f64, high: f64) -> bool {
        let last_digit = self.float_digits.map_or(0.0, |digits| 10f64.powi(1 - i32::from(digits)));
        low - low.abs() * last_digit <= seen && seen <= high + high.abs() * last_digit
    }
}
