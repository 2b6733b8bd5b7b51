//! The search for a pairing of entities, and then for the values of shared unknowns.

use std::cell::Cell;
use std::cmp::Reverse;

use itertools::Itertools;

use super::Fit;
use super::color::{Colors, Focus, Painter, mix};
use super::fit::{Guess, Problem};
use super::term::{Relation, Term, Unknown, Unknowns};

/// The comparisons of terms after which a search gives up, and how many more each entity brings.
const MOST_WORK: usize = 5_000_000;
const WORK_AN_ENTITY: usize = 50;
/// So many take about as long as one step of the reference.
const WORK_A_STEP: usize = 8;

pub struct Search<'a> {
    problem: Problem<'a>,
    /// The unknowns whose value in one place constrains another place.
    shared: Vec<bool>,
    relations: &'a [Relation],
    entities: usize,
}

impl<'a> Search<'a> {
    pub fn new(
        relations: &'a [Relation],
        unknowns: &'a Unknowns,
        entities: usize,
        float_digits: Option<u8>,
    ) -> Self {
        let sharpest = if float_digits.is_some() { Focus::WithoutFloats } else { Focus::Sharp };
        let painter = Painter { unknowns: unknowns.each, sharpest };
        let (work, most_work) = (Cell::new(0), MOST_WORK + WORK_AN_ENTITY * entities);
        let problem =
            Problem { painter, ascending: &unknowns.ascending, float_digits, work, most_work };
        Self { shared: shared(relations, unknowns), problem, relations, entities }
    }

    /// With the steps that it took.
    pub fn solve(&self) -> (Fit, u64) {
        let found = self.pair_entities(self.relations, self.no_guess());
        self.verdict(found)
    }

    /// Once the work is spent, options are missed, so nothing is shown either way.
    fn verdict(&self, found: bool) -> (Fit, u64) {
        let fit = if self.is_spent() { Fit::Undecided } else { found.into() };
        (fit, (self.problem.work.get() / WORK_A_STEP) as u64)
    }

    /// Whether the rows could be paired if all entities were alike, with the steps that it took.
    pub fn solve_roughly(&self) -> (Fit, u64) {
        self.verdict(self.is_feasible(self.relations, &self.no_guess()))
    }

    fn no_guess(&self) -> Guess {
        let colors = Colors { expected: vec![0; self.entities], observed: vec![0; self.entities] };
        Guess { colors, bindings: vec![None; self.shared.len()] }
    }

    fn is_spent(&self) -> bool {
        self.problem.is_spent()
    }

    fn is_feasible(&self, relations: &[Relation], guess: &Guess) -> bool {
        !self.is_spent()
            && relations.iter().rev().all(|relation| self.problem.can_pair(relation, guess))
    }

    /// Gives one observed entity, and in turn each expected one of its colour, a colour of its own.
    fn pair_entities(&self, relations: &[Relation], mut guess: Guess) -> bool {
        let Some(work) = self.problem.painter.refine(&mut guess.colors, relations) else {
            return false;
        };
        self.problem.work.set(self.problem.work.get() + work);
        if !self.is_feasible(relations, &guess) {
            return false;
        }
        let Some(observed) = most_telling(relations, &guess.colors.observed) else {
            return self.bind_unknowns(relations, &guess);
        };
        // Among twins any pairing will do, so the first is worth a try before the search.
        let in_order = Guess { colors: paired_in_order(&guess.colors), ..guess.clone() };
        if self.is_feasible(relations, &in_order) && self.bind_unknowns(relations, &in_order) {
            return true;
        }
        let color = guess.colors.observed[observed];
        guess.colors.expected.iter().positions(|it| *it == color).any(|expected| {
            let mut narrower = guess.clone();
            narrower.colors.expected[expected] = mix(color, 5);
            narrower.colors.observed[observed] = mix(color, 5);
            !self.is_spent() && self.pair_entities(relations, narrower)
        })
    }

    /// Pairs the observed row that has the fewest options with each of them in turn.
    fn bind_unknowns(&self, relations: &[Relation], guess: &Guess) -> bool {
        let mut choices = Vec::new();
        for (index, relation) in relations.iter().enumerate() {
            if !relation.expected().any(|row| self.is_pending(row, guess)) {
                continue;
            }
            let copies = relation.observed.iter().counts();
            for (row, observed) in relation.observed.iter().enumerate().unique_by(|it| it.1) {
                let options = self.options(relation, observed, guess);
                if self.is_spent() {
                    return false;
                }
                if options
                    .iter()
                    .any(|&(tie, row)| self.is_pending(&relation.ties[tie].rows[row], guess))
                {
                    choices.push(((options.len(), Reverse(copies[observed])), index, row, options));
                }
            }
        }
        let Some((_, index, observed, options)) = choices.into_iter().min() else { return true };
        options.into_iter().take_while(|_| !self.is_spent()).any(|(tie, row)| {
            let (mut relations, mut guess) = (relations.to_vec(), guess.clone());
            let relation = &mut relations[index];
            relation.ties[tie].keep -= 1;
            let (expected, observed) =
                (relation.ties[tie].rows.remove(row), relation.observed.remove(observed));
            self.bind(&expected, &observed, &mut relations, &mut guess)
                && self.is_feasible(&relations, &guess)
                && self.bind_unknowns(&relations, &guess)
        })
    }

    /// The distinct expected rows that an observed one fits, by tie and row.
    fn options(&self, relation: &Relation, observed: &Term, guess: &Guess) -> Vec<(usize, usize)> {
        let open_ties = relation.ties.iter().enumerate().filter(|(_, tie)| tie.keep > 0);
        let rows = open_ties.flat_map(|(index, tie)| {
            tie.rows.iter().enumerate().map(move |(row, it)| (index, row, it))
        });
        let fitting = rows.filter(|it| self.problem.fits(it.2, observed, guess));
        fitting.unique_by(|it| (it.0, it.2)).map(|(tie, row, _)| (tie, row)).collect()
    }

    fn is_pending(&self, term: &Term, guess: &Guess) -> bool {
        match term {
            Term::Sequence(_, parts) => parts.iter().any(|part| self.is_pending(part, guess)),
            Term::Unknown(unknown) => self.shared[*unknown] && guess.bindings[*unknown].is_none(),
            _ => false,
        }
    }

    /// Binds the unknowns of a row that fits. A list's items become relations of their own.
    fn bind(
        &self,
        expected: &Term,
        observed: &Term,
        relations: &mut Vec<Relation>,
        guess: &mut Guess,
    ) -> bool {
        match (expected, observed) {
            (Term::Sequence(_, parts), Term::Sequence(_, seen)) => parts
                .iter()
                .zip(seen.iter())
                .all(|(part, seen)| self.bind(part, seen, relations, guess)),
            (Term::Unknown(number), _) => {
                let fits = self.problem.fits(expected, observed, guess);
                if guess.bindings[*number].replace(observed.clone()).is_none()
                    && let (Unknown::List(ties), Term::Sequence(_, items)) =
                        (&self.problem.painter.unknowns[*number], observed)
                {
                    relations.extend(Relation::list(ties, items));
                }
                fits
            }
            _ => true,
        }
    }
}

fn shared(relations: &[Relation], unknowns: &Unknowns) -> Vec<bool> {
    fn count(term: &Term, unknowns: &[Unknown], uses: &mut [usize]) {
        match term {
            Term::Sequence(_, parts) => parts.iter().for_each(|part| count(part, unknowns, uses)),
            Term::Unknown(number) => {
                uses[*number] += 1;
                if let (Unknown::List(ties), 1) = (&unknowns[*number], uses[*number]) {
                    ties.iter().flatten().for_each(|item| count(item, unknowns, uses));
                }
            }
            _ => {}
        }
    }
    fn holds_shared(term: &Term, shared: &[bool]) -> bool {
        match term {
            Term::Sequence(_, parts) => parts.iter().any(|part| holds_shared(part, shared)),
            Term::Unknown(number) => shared[*number],
            _ => false,
        }
    }
    let mut uses = vec![0; unknowns.each.len()];
    relations
        .iter()
        .flat_map(Relation::expected)
        .for_each(|row| count(row, unknowns.each, &mut uses));
    // An unknown's parts are numbered before it.
    let mut shared = Vec::new();
    for (number, unknown) in unknowns.each.iter().enumerate() {
        shared.push(match unknown {
            _ if uses[number] > 1 || unknowns.ascending.iter().any(|it| it.contains(&number)) => {
                true
            }
            Unknown::List(ties) => ties.iter().flatten().any(|item| holds_shared(item, &shared)),
            unknown => matches!(unknown, Unknown::Unique { .. }),
        });
    }
    shared
}

/// Of the observed entities that share their colour, the one that the table mentions most.
fn most_telling(relations: &[Relation], colors: &[u64]) -> Option<usize> {
    fn count(term: &Term, mentions: &mut [usize]) {
        match term {
            Term::Entity(entity) => mentions[*entity] += 1,
            Term::Sequence(_, parts) => parts.iter().for_each(|part| count(part, mentions)),
            _ => {}
        }
    }
    let mut mentions = vec![0; colors.len()];
    relations.iter().skip(2).flat_map(|it| &it.observed).for_each(|row| count(row, &mut mentions));
    let sizes = colors.iter().counts();
    (0..colors.len()).filter(|&it| sizes[&colors[it]] > 1).min_by_key(|&it| Reverse(mentions[it]))
}

/// Pairs the first entity of each colour with the first, the second with the second, and so on.
fn paired_in_order(colors: &Colors) -> Colors {
    let numbered = |colors: &[u64]| {
        let mut seen = hashbrown::HashMap::new();
        colors
            .iter()
            .map(|color| mix(*color, *seen.entry(color).and_modify(|it| *it += 1).or_insert(0)))
            .collect()
    };
    Colors { expected: numbered(&colors.expected), observed: numbered(&colors.observed) }
}
