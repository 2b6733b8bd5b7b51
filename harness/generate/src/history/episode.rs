//! The course of a history: its opening, the episodes that break an engine's state, and its end.

use cydiff_core::{Step, Target};
use cydiff_model::{Feature, Map};
use cydiff_syntax::schema::{Definition, Kind, SchemaStatement};

use super::{Historian, Subject, Told};

impl Historian<'_, '_> {
    pub(super) fn tell(&mut self) {
        let mut planned = Vec::new();
        let kinds = [(Kind::Unique, 16), (Kind::Exists, 8), (Kind::Index, 55)];
        for (kind, percent) in kinds {
            // Neo4j refuses an index beside the one that backs a constraint of uniqueness.
            let is_covered = kind == Kind::Index && planned.iter().any(Definition::is_unique);
            if self.chance(percent) && !is_covered {
                planned.extend(self.definition(kind));
            }
        }
        let fits = !self.chance(12);
        let is_distinct = fits && planned.iter().any(Definition::is_unique);
        let graph =
            self.first_graph(is_distinct, fits && planned.iter().any(Definition::is_mandatory));
        // What is planned on an empty graph knows no label and no key.
        let data = graph.to_cypher().filter(|_| !self.chance(8));
        let comes_first = !planned.is_empty() && self.chance(35);
        if let (Some(data), false) = (&data, comes_first) {
            let _ = self.shadow.query(data, &Map::new());
            self.case.setup.push(data.clone());
        }
        // A plan that was made before the index must give way to one that uses it, or not mind it.
        if !comes_first && self.chance(12) {
            self.read();
        }
        planned.into_iter().for_each(|it| _ = self.change_schema(SchemaStatement::create(it)));
        if let (Some(data), true) = (data, comes_first) {
            let _ = self.shadow.query(&data, &Map::new());
            self.case.steps.push(Step::Query(data, Map::new()));
        }
        for _ in 0..self.builder.dice.count(&[0, 5, 5, 3, 1]) {
            self.episode();
            self.interlude();
        }
        self.look();
        (self.case.query, self.case.params) =
            match self.case.steps.pop_if(|last| matches!(last, Step::Query(..))) {
                Some(Step::Query(text, params)) => (text, params),
                _ => ("MATCH (n) RETURN n".into(), Map::new()),
            };
        self.case.blind &= self.case.is_history();
    }

    fn episode(&mut self) {
        self.one_of(&[
            (10, |it| it.write().and_then(|_| it.look())),
            (8, |it| it.read().and_then(|_| it.read()).map(drop)),
            (16, Self::again),
            (16, Self::around_a_write),
            (9, |it| {
                it.say(false, Self::delete)?;
                it.say(false, Self::create).map(drop)
            }),
            (8, |it| {
                it.say(false, Self::doomed)?;
                if it.chance(50) { it.write().map(drop) } else { it.look() }
            }),
            (4, |it| it.there_and_back(Self::remove_label, Self::add_label)),
            (4, |it| it.there_and_back(Self::remove_key, Self::put_key_back)),
            (16, Self::transaction),
            (7, Self::reindex),
            (4, |it| it.any_statement(false).map(drop)),
            (3, |it| it.any_statement(true).map(drop)),
        ]);
    }

    /// An earlier read once more, or a new one.
    fn look(&mut self) -> Option<()> {
        let earlier =
            self.builder.dice.among(self.told.iter().filter(|told| told.is_read)).cloned();
        match earlier.filter(|_| self.chance(35)) {
            Some(told) => self.send(&told),
            None => self.read().map(drop),
        }
    }

    /// One text two or three times, with other parameters.
    fn again(&mut self) -> Option<()> {
        let usual = self.parameters;
        self.parameters = if self.dialect.lacks.contains(&Feature::Parameters) { 0 } else { 100 };
        let told = self.one_of::<Told>(&[
            (8, Self::read),
            (10, Self::write),
            (2, |it| it.any_statement(true)),
            (1, |it| it.any_statement(false)),
        ]);
        self.parameters = usual;
        let told = told?;
        for _ in 0..self.builder.dice.count(&[0, 3, 1]) {
            let varied = self.varied(&told);
            if told.is_read || !self.is_crowded() {
                self.send(&varied);
            }
        }
        Some(())
    }

    fn around_a_write(&mut self) -> Option<()> {
        let read = if self.chance(15) { self.any_statement(true) } else { self.read() }?;
        self.write();
        self.interlude();
        self.send(&read)
    }

    fn there_and_back(
        &mut self,
        there: fn(&mut Self) -> Option<String>,
        back: fn(&mut Self) -> Option<String>,
    ) -> Option<()> {
        self.say(false, there)?;
        if self.chance(30) {
            self.read();
        }
        self.say(false, back).map(drop)
    }

    fn transaction(&mut self) -> Option<()> {
        if !self.builder.has(Feature::Transactions) {
            return None;
        }
        self.shadow.begin().ok()?;
        self.case.steps.push(Step::Begin);
        self.is_in_transaction = true;
        self.write();
        for _ in 0..self.builder.dice.count(&[3, 5, 3, 1]) {
            if self.is_in_transaction {
                self.one_of(&[
                    (10, Self::look),
                    (8, |it| it.write().map(drop)),
                    (1, |it| it.say(false, Self::doomed).map(drop)),
                    (1, |it| it.any_statement(false).map(drop)),
                ]);
            }
        }
        // The step is there even after a failure, which an engine may not have met.
        let commits = self.chance(50);
        let _ = if commits { self.shadow.commit() } else { self.shadow.roll_back() };
        self.case.steps.push(if commits { Step::Commit } else { Step::RollBack });
        self.is_in_transaction = false;
        Some(())
    }

    /// Drops an index or a constraint, writes, and perhaps brings it back; or adds an index.
    fn reindex(&mut self) -> Option<()> {
        let Some(known) = self.builder.dice.among(self.catalogue.definitions()).cloned() else {
            let index = self.definition(Kind::Index)?;
            return self.change_schema(SchemaStatement::create(index));
        };
        self.change_schema(SchemaStatement::Drop(known.clone()))?;
        self.write();
        if self.chance(55) {
            self.change_schema(SchemaStatement::create(known));
        }
        Some(())
    }

    /// Perhaps a step that changes no answer.
    fn interlude(&mut self) {
        if self.neutral.restart && self.chance(10) {
            self.case.steps.push(Step::Restart);
        } else if self.chance(30) {
            let statement = self.builder.dice.among(self.neutral.statements.iter());
            self.case.steps.extend(statement.cloned().map(Step::Neutral));
        }
    }

    fn definition(&mut self, kind: Kind) -> Option<Definition> {
        let Subject { entity, label, key, second } = self.subject;
        let keys = match self.builder.dice.count(&[15, 4, 1]) {
            1 if key != second && kind != Kind::Exists => vec![key, second],
            2 if key != second && kind != Kind::Exists => vec![second, key],
            _ => vec![key],
        };
        let keys = keys.iter().map(|key| key.name.into()).collect();
        let definition = Definition::new(kind, entity, label, keys);
        let feature = SchemaStatement::create(definition.clone()).feature();
        self.builder.has(feature).then_some(definition)
    }

    fn change_schema(&mut self, statement: SchemaStatement) -> Option<()> {
        let after = self.catalogue.after(&statement).ok()?;
        if self.shadow.schema(&statement).is_ok() {
            self.catalogue = after;
        }
        self.case.steps.push(Step::Schema(statement));
        Some(())
    }
}
