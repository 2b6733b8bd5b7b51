//! Queries → formulas, one rule for each construct.

use std::collections::{BTreeMap, BTreeSet};

use cydiff_model::Name;
use itertools::Itertools;

use crate::formula::Formula;
use crate::query::{Condition, Edge, Filter, Path, Query, Size};
use crate::{Result, Translation};

/// What each of the query's variables is called in the formula.
type Scope = BTreeMap<Name, Name>;

pub fn query(query: &Query) -> Result<Translation> {
    let mut translator = Translator::default();
    let mut scope = Scope::new();
    for (column, variable) in &query.columns {
        scope.entry(variable.clone()).or_insert_with(|| translator.fresh(column));
    }
    let formula = translator.condition(&query.condition, &scope)?;
    let columns =
        query.columns.iter().map(|(name, variable)| (name.clone(), scope[variable].clone()));
    Ok(Translation { columns: columns.collect(), formula })
}

#[derive(Default)]
struct Translator {
    taken: BTreeSet<Name>,
    /// For each stem, how many of its numbered names are known to be taken.
    numbers: BTreeMap<Name, usize>,
    size: Size,
}

impl Translator {
    /// `z`, `z2`, `z3` and so on. What follows a `#` only made the name unique in the query.
    fn fresh(&mut self, hint: &str) -> Name {
        let stem = hint.split('#').next().unwrap_or(hint);
        let number = self.numbers.entry(stem.into()).or_default();
        loop {
            *number += 1;
            let name: Name =
                if *number == 1 { stem.into() } else { format!("{stem}{number}").into() };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }

    /// ⟦q⟧
    fn condition(&mut self, condition: &Condition, scope: &Scope) -> Result<Formula> {
        self.size.grow()?;
        Ok(match condition {
            Condition::Joins(x, path, y) => self.path(path, &scope[x], &scope[y], scope)?,
            Condition::Passes(x, Filter::All(none)) if none.is_empty() => {
                Formula::Node(scope[x].clone())
            }
            Condition::Passes(x, filter) => self.filter(filter, &scope[x], scope)?,
            Condition::Different(r, s) => Formula::Different(scope[r].clone(), scope[s].clone()),
            Condition::All(parts) => {
                Formula::and(parts.iter().map(|part| self.condition(part, scope)).try_collect()?)
            }
            Condition::Exists(variables, body) => {
                let names = variables.iter().map(|variable| self.fresh(variable)).collect_vec();
                let mut inner = scope.clone();
                inner.extend(variables.iter().cloned().zip(names.clone()));
                let body = self.condition(body, &inner)?;
                names.into_iter().rfold(body, |body, name| Formula::Exists(name, body.into()))
            }
        })
    }

    /// ⟦f⟧x
    fn filter(&mut self, filter: &Filter, x: &Name, scope: &Scope) -> Result<Formula> {
        self.size.grow()?;
        let mut each = |parts: &[Filter]| -> Result<_> {
            parts.iter().map(|part| self.filter(part, x, scope)).collect()
        };
        Ok(match filter {
            Filter::Label(label) => Formula::Label(label.clone(), x.clone()),
            Filter::Data(key, value) => Formula::Data(key.clone(), x.clone(), value.clone()),
            Filter::All(parts) => Formula::and(each(parts)?),
            Filter::Any(parts) => Formula::or(each(parts)?),
            Filter::Leads(path) => {
                let z = self.fresh("z");
                Formula::Exists(z.clone(), self.path(path, x, &z, scope)?.into())
            }
        })
    }

    /// ⟦p⟧xy
    fn path(&mut self, path: &Path, x: &Name, y: &Name, scope: &Scope) -> Result<Formula> {
        self.size.grow()?;
        match path {
            Path::Step(edge) => {
                let identity = edge.identity.as_ref().map(|variable| scope[variable].clone());
                Ok(Formula::Edge(Edge { identity, ..edge.clone() }, x.clone(), y.clone()))
            }
            Path::Converse(path) => self.path(path, y, x, scope),
            Path::Test(_) => self.compose(&[path], x, y, scope),
            Path::Compose(parts) => self.compose(&parts.iter().collect_vec(), x, y, scope),
            Path::Choice(parts) => {
                parts.iter().map(|part| self.path(part, x, y, scope)).try_collect().map(Formula::or)
            }
            Path::Repeat { body, min, max } => self.repeat(body, (*min, *max), x, y, scope),
            Path::Defined { from, to, condition } => {
                let own = Scope::from([(to.clone(), y.clone()), (from.clone(), x.clone())]);
                let same = (from == to).then(|| Formula::Equal(x.clone(), y.clone()));
                Ok(Formula::and(
                    same.into_iter().chain([self.condition(condition, &own)?]).collect(),
                ))
            }
        }
    }

    /// ⟦p/p′⟧xy = ∃z. ⟦p⟧xz ∧ ⟦p′⟧zy, and ⟦ε⟧xy = (x = y). A test needs no variable of its own.
    fn compose(&mut self, parts: &[&Path], x: &Name, y: &Name, scope: &Scope) -> Result<Formula> {
        let last_move = parts.iter().rposition(|part| !matches!(part, Path::Test(_)));
        let mut so_far =
            Vec::from_iter(last_move.is_none().then(|| Formula::Equal(x.clone(), y.clone())));
        let mut here = x.clone();
        for (position, part) in parts.iter().enumerate() {
            if let Path::Test(filter) = part {
                so_far.push(self.filter(filter, &here, scope)?);
                continue;
            }
            let next = if Some(position) == last_move { y.clone() } else { self.fresh("z") };
            so_far.push(self.path(part, &here, &next, scope)?);
            if here != *x {
                so_far = vec![Formula::Exists(here, Formula::and(so_far).into())];
            }
            here = next;
        }
        Ok(Formula::and(so_far))
    }

    /// ⟦p⁺⟧xy = {(u, v) | ⟦p⟧uv}⁺(x, y). Other bounds are spelt out with ε, `/` and `+`.
    fn repeat(
        &mut self,
        body: &Path,
        bounds: (u64, Option<u64>),
        x: &Name,
        y: &Name,
        scope: &Scope,
    ) -> Result<Formula> {
        let plus = || Path::Repeat { body: body.clone().into(), min: 1, max: None };
        let optional = |path| Path::Choice(vec![Path::Compose(Vec::new()), path]);
        let (required, tail, tails) = match bounds {
            (1, None) => {
                let [u, v] = ["u", "v"].map(|hint| self.fresh(hint));
                let step = self.path(body, &u, &v, scope)?.into();
                return Ok(Formula::Closure { binds: [u, v], step, ends: [x.clone(), y.clone()] });
            }
            (0, None) => (0, optional(plus()), 1),
            (min, None) => (min - 1, plus(), 1),
            (min, Some(max)) if min <= max => (min, optional(body.clone()), max - min),
            _ => return Ok(Formula::or(Vec::new())),
        };
        let parts = (0..required).map(|_| body).chain((0..tails).map(|_| &tail));
        let parts: Vec<_> = parts.map(|part| self.size.grow().map(|()| part)).try_collect()?;
        self.compose(&parts, x, y, scope)
    }
}
