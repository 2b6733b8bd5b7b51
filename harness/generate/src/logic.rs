//! Cases in the fragment of Cypher that `cydiff-logic` translates, so that all three can answer.

use cydiff_core::Case;

use crate::dice::Dice;

const TYPES: [&str; 2] = ["T", "U"];
/// The float equals the first integer.
const VALUES: [&str; 4] = ["1", "2", "1.0", "'1'"];
const ARROWS: [(&str, &str); 4] = [("-", "->"), ("<-", "-"), ("-", "-"), ("-", "->")];

pub fn case(dice: &mut Dice) -> Case {
    let mut writer = Writer { dice, scope: Vec::new(), variables: 0, predicates: 0 };
    let query = writer.statement();
    let mut case = Case::new(vec![writer.graph()], query);
    if case.query.contains('$') {
        case.params.insert("n".into(), (writer.dice.below(3) as i64).into());
    }
    case
}

struct Writer<'a, 'bytes> {
    dice: &'a mut Dice<'bytes>,
    /// The node variables that are bound.
    scope: Vec<String>,
    variables: usize,
    /// Those that are defined so far, which alone can be referred to: the logic has no recursion.
    predicates: usize,
}

impl Writer<'_, '_> {
    fn graph(&mut self) -> String {
        let nodes = self.dice.between(1, 6);
        let mut parts = Vec::new();
        for node in 0..nodes {
            let labels = self.dice.one_of(&["", ":A", ":B", ":A:B"]);
            parts.push(format!("(n{node}{labels}{})", self.properties(70)));
        }
        for _ in 0..self.dice.between(nodes - 1, 2 * nodes) {
            let (source, target) = (self.dice.below(nodes), self.dice.below(nodes));
            let (label, properties) = (self.dice.one_of(&TYPES), self.properties(70));
            parts.push(format!("(n{source})-[:{label}{properties}]->(n{target})"));
        }
        format!("CREATE {}", parts.join(", "))
    }

    fn properties(&mut self, percent: usize) -> String {
        self.maybe(percent, |this| format!(" {{k: {}}}", this.dice.one_of(&VALUES)))
    }

    fn maybe(&mut self, percent: usize, write: impl FnOnce(&mut Self) -> String) -> String {
        if self.dice.chance(percent) { write(self) } else { String::new() }
    }

    fn several(&mut self, separator: &str, write: impl Fn(&mut Self) -> String) -> String {
        let count = 2 + self.dice.count(&[3, 1]);
        (0..count).map(|_| write(self)).collect::<Vec<_>>().join(separator)
    }

    fn statement(&mut self) -> String {
        let mut text = String::new();
        for number in 0..self.dice.count(&[5, 3, 2]) {
            let steps = self.dice.count(&[2, 5, 2]);
            let (pattern, filter) = (self.pattern(steps, 1), self.filter(40, 1));
            text += &format!("PATH PATTERN p{number} = {pattern}{filter} ");
            self.scope.clear();
            self.predicates += 1;
        }
        text += &self.clause(3, 2);
        text += &self.maybe(15, |this| format!(" {}", this.clause(2, 1)));
        let mut columns = self.scope.clone();
        while columns.len() > 3 || columns.len() > 1 && self.dice.chance(15) {
            columns.remove(self.dice.below(columns.len()));
        }
        let distinct = self.dice.one_of(&["", "DISTINCT "]);
        format!("{text} RETURN {distinct}{}", columns.join(", "))
    }

    fn clause(&mut self, depth: usize, subqueries: usize) -> String {
        let patterns = if self.dice.chance(8) {
            self.variable_length()
        } else {
            let steps = 1 + self.dice.count(&[5, 2]);
            self.pattern(steps, depth) + &self.maybe(15, |this| format!(", {}", this.pattern(1, 1)))
        };
        format!("MATCH {patterns}{}", self.filter(25, subqueries))
    }

    /// Alone in its `MATCH`, and of a length at which trails join the same nodes as walks do.
    fn variable_length(&mut self) -> String {
        let steps = ["-[:T*]->", "<-[*1..2]-", "-[:U*0..]-", "-[*0..2 {k: 1}]->", "-[:T|U*1]-"];
        format!("{}{}{}", self.node(60), self.dice.one_of(&steps), self.node(10))
    }

    fn filter(&mut self, percent: usize, subqueries: usize) -> String {
        self.maybe(percent, |this| {
            let first = this.condition(subqueries);
            let second = this.maybe(15, |this| format!(" AND {}", this.condition(0)));
            format!(" WHERE {first}{second}")
        })
    }

    fn condition(&mut self, subqueries: usize) -> String {
        let node = self.bound();
        match self.dice.count(&[1, 1, 1, 4 * subqueries.min(1)]) {
            0 => format!("{node}{}", self.labels()),
            1 => format!("{node}.k = {}", self.dice.one_of(&VALUES)),
            2 => format!("{node} = {}", self.bound()),
            _ => {
                let outer = self.scope.len();
                let clause = self.clause(1, subqueries - 1);
                self.scope.truncate(outer);
                format!("EXISTS {{ {clause} }}")
            }
        }
    }

    fn bound(&mut self) -> String {
        self.dice.among(self.scope.iter()).cloned().unwrap_or_default()
    }

    fn labels(&mut self) -> String {
        self.dice.one_of(&[":A", ":B", ":A|B", ":A:B"]).into()
    }

    fn pattern(&mut self, steps: usize, depth: usize) -> String {
        let mut text = self.node(60);
        for _ in 0..steps {
            text += &self.step(depth);
            text += &self.node(10);
        }
        text
    }

    fn node(&mut self, percent_bound: usize) -> String {
        let variable = if !self.scope.is_empty() && self.dice.chance(percent_bound) {
            self.bound()
        } else if !self.scope.is_empty() && self.dice.chance(15) {
            String::new()
        } else {
            self.variables += 1;
            self.scope.push(format!("x{}", self.variables));
            format!("x{}", self.variables)
        };
        format!("({variable}{}{})", self.maybe(10, Self::labels), self.properties(5))
    }

    fn step(&mut self, depth: usize) -> String {
        let (tail, head) = self.dice.one_of(&ARROWS);
        if !self.dice.chance(25) {
            return format!("{tail}/{}/{head}", self.path(depth));
        }
        let types = self.dice.one_of(&["", ":T", ":U", ":T|U"]);
        format!("{tail}[{types}{}]{head}", self.properties(10))
    }

    fn path(&mut self, depth: usize) -> String {
        let inner = |this: &mut Self| this.path(depth - 1);
        let compound = usize::from(depth > 0);
        match self.dice.count(&[
            3,
            3 * compound,
            2 * compound,
            3 * compound,
            2 * compound,
            compound,
        ]) {
            0 => self.base(),
            1 => format!("[{}]", self.several(" ", inner)),
            2 => format!("[{}]", self.several(" | ", inner)),
            3 => {
                let bounds = ["*", "+", "?", "*2..", "*..2", "*2..3", "*2..1", "*$n..", "*1..$n"];
                format!("[{}]{}", inner(self), self.dice.one_of(&bounds))
            }
            4 => {
                let (before, after) = self.dice.one_of(&[("<", ""), ("", ">"), ("<", ">")]);
                format!("{before}[{}]{after}", inner(self))
            }
            _ => format!("[{}{}]", inner(self), self.properties(100)),
        }
    }

    fn base(&mut self) -> String {
        match self.dice.count(&[5, 2, 2, 5 * self.predicates.min(1)]) {
            0 => format!(":{}", self.dice.one_of(&TYPES)),
            1 => "-".into(),
            2 => format!("({}{})", self.maybe(60, Self::labels), self.properties(20)),
            _ => format!("~p{}", self.dice.below(self.predicates)),
        }
    }
}
