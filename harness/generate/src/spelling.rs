//! The other ways to write a query. The printer knows only one, and parsers have faults too.

use cydiff_model::{Aggregator, Feature, Function, quote_name};
use cydiff_syntax::ast::{ClauseKind, Expr, ExprKind, Statement, SubqueryKind};
use cydiff_syntax::visit::{Visit, walk_expr};

use crate::builder::Builder;
use crate::dice::Dice;

/// Gives other text for a token, or leaves it.
type Respelling = fn(&Token, &mut Dice) -> Option<String>;

/// Each with the percentage of cases that get it. Comments come last, since they hold any text.
const RESPELLINGS: [(usize, Respelling); 7] = [
    (1, parenthesized),
    (2, number),
    (2, string),
    (2, name),
    (4, letter_case),
    (2, no_space),
    (3, other_space),
];

/// Phrases of the printer's, and others that may stand in their place.
type Synonyms = &'static [(&'static str, &'static [&'static str])];

/// Only a sort's direction changes what the query means.
const SYNONYMS: Synonyms = &[
    (" DESC", &[" DESCENDING", " ASC", " ASCENDING"]),
    (")-->(", &[")-[]->(", ") --> ("]),
    (")<--(", &[")<-[]-(", ") <-- ("]),
    (")--(", &[")-[]-(", ")<-->("]),
    ("*1..", &["*.."]),
    ("{0,", &["{,"]),
    ("->+", &["->{1,}"]),
    ("ANY SHORTEST ", &["SHORTEST 1 ", "ANY SHORTEST PATH "]),
    ("ALL SHORTEST ", &["SHORTEST 1 GROUP ", "ALL SHORTEST PATHS "]),
    (" FILTER ", &[" FILTER WHERE "]),
];

/// Those that Cypher 5 added. They have no feature of their own, so they go with `OPTIONAL CALL`,
/// which came no earlier than any of them.
const NEWER_SYNONYMS: Synonyms = &[
    (" SKIP ", &[" OFFSET "]),
    (" UNION MATCH ", &[" UNION DISTINCT MATCH "]),
    (") DELETE ", &[") NODETACH DELETE "]),
    ("[0.0 / 0.0", &["[NaN"]),
    (", 0.0 / 0.0]", &[", NaN]"]),
    ("(1.0 / 0.0)", &["(Inf)", "(Infinity)"]),
    ("[1.0 / 0.0", &["[Inf", "[Infinity"]),
    (", 1.0 / 0.0]", &[", Inf]", ", Infinity]"]),
];

/// Those of predicates on types and forms, which are so many that half of all such queries get some.
const TYPE_SYNONYMS: Synonyms = &[
    (":: INTEGER", &[":: INT", ":: SIGNED INTEGER"]),
    (":: STRING", &[":: VARCHAR"]),
    (":: BOOLEAN", &[":: BOOL"]),
    (":: NODE", &[":: VERTEX", ":: ANY NODE"]),
    (":: RELATIONSHIP", &[":: EDGE", ":: ANY EDGE"]),
    (":: MAP", &[":: ANY MAP"]),
    (":: LIST<", &[":: ARRAY<"]),
    ("LOCAL TIME", &["TIME WITHOUT TIME ZONE", "TIME WITHOUT TIMEZONE"]),
    ("ZONED TIME", &["TIME WITH TIME ZONE", "TIME WITH TIMEZONE"]),
    ("LOCAL DATETIME", &["TIMESTAMP WITHOUT TIME ZONE", "TIMESTAMP WITHOUT TIMEZONE"]),
    ("ZONED DATETIME", &["TIMESTAMP WITH TIME ZONE", "TIMESTAMP WITH TIMEZONE"]),
    (" NOT NULL>", &["!>"]),
    (" IS NORMALIZED", &[" IS NFC NORMALIZED"]),
    (" IS :: ", &[" IS TYPED ", " :: "]),
    (" IS NOT :: ", &[" IS NOT TYPED "]),
];

const SPACES: [&str; 7] =
    ["\n", "\n  ", "\t", "\r\n", " /* a; 'b */ ", " // RETURN \"c\n", " //\n"];

impl Builder<'_> {
    /// The text of a statement: most often as it is printed.
    pub fn spelled(&mut self, statement: &Statement) -> String {
        let newer = if self.has(Feature::OptionalCall) { 20 } else { 0 };
        // The slashes of a path pattern would run into those of a comment.
        let (is_plain, dice) = (self.has(Feature::PathPatterns), &mut self.dice);
        let mut bare = BarePatterns { text: statement.to_string(), dice };
        bare.visit_statement(statement);
        let mut text = bare.text;
        if is_plain {
            return text;
        }
        for (percent, synonyms) in [(8, SYNONYMS), (newer, NEWER_SYNONYMS), (50, TYPE_SYNONYMS)] {
            if dice.chance(percent) {
                text = with_synonyms(text, synonyms, dice);
            }
        }
        for (percent, respelling) in RESPELLINGS {
            if dice.chance(percent) {
                text = respelled(&text, respelling, dice);
            }
        }
        if dice.chance(1) { text + ";" } else { text }
    }
}

/// Leaves `MATCH` out of some `EXISTS` and `COUNT` that hold no other clause.
struct BarePatterns<'a, 'b> {
    text: String,
    dice: &'a mut Dice<'b>,
}

impl Visit<'_> for BarePatterns<'_, '_> {
    fn visit_expr(&mut self, expr: &Expr) {
        if let ExprKind::Subquery(SubqueryKind::Exists | SubqueryKind::Count, query) = &expr.kind
            && let [clauses] = &query.branches[..]
            && let [clause] = &clauses[..]
            && matches!(&clause.kind, ClauseKind::Match(only) if !only.optional)
            && self.dice.chance(40)
        {
            let printed = expr.to_string();
            self.text = self.text.replacen(&printed, &printed.replacen("MATCH ", "", 1), 1);
        }
        walk_expr(self, expr);
    }
}

/// No string or name that the generator makes holds one of the phrases.
fn with_synonyms(text: String, synonyms: Synonyms, dice: &mut Dice) -> String {
    synonyms.iter().fold(text, |text, (phrase, others)| {
        let is_due = text.contains(phrase) && dice.chance(60);
        if is_due { text.replace(phrase, dice.one_of(others)) } else { text }
    })
}

/// A word, a quoted text or one other character, with the text on each side.
struct Token<'a> {
    before: &'a str,
    text: &'a str,
    after: &'a str,
}

fn respelled(text: &str, respelling: Respelling, dice: &mut Dice) -> String {
    let (mut respelled, mut start) = (String::new(), 0);
    while start < text.len() {
        let (before, rest) = text.split_at(start);
        let (text, after) = rest.split_at(token_length(rest));
        let other = respelling(&Token { before, text, after }, dice);
        respelled += other.as_deref().unwrap_or(text);
        start += text.len();
    }
    respelled
}

/// A word takes in its dots, as in `a.k`, `1.5` and `date.truncate`.
fn token_length(text: &str) -> usize {
    let is_of_word = |it: char| it.is_alphanumeric() || "_.$".contains(it);
    let mut characters = text.char_indices();
    match characters.next() {
        Some((_, quote @ ('\'' | '"' | '`'))) => {
            while let Some((at, character)) = characters.next() {
                let is_doubled = character == '`' && text[at + 1..].starts_with(quote);
                if character == '\\' && quote != '`' || is_doubled {
                    characters.next();
                } else if character == quote {
                    return at + 1;
                }
            }
            text.len()
        }
        Some((_, first)) if !is_of_word(first) => first.len_utf8(),
        _ => text.find(|it| !is_of_word(it)).unwrap_or(text.len()),
    }
}

impl Token<'_> {
    fn follows(&self, endings: &[&str]) -> bool {
        endings.iter().any(|ending| self.before.ends_with(ending))
    }

    /// The printer quotes a name that is spelled like a keyword.
    fn is_keyword(&self) -> bool {
        is_word(self.text) && quote_name(self.text) != self.text && !self.follows(&[":"])
    }
}

fn is_word(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphabetic())
}

/// `WHERE (a.k) > 1`
fn parenthesized(token: &Token, _: &mut Dice) -> Option<String> {
    let (owner, key) = token.text.split_once('.')?;
    let is_operand = token.follows(&["WHERE ", "AND ", "OR ", "NOT ", "THEN ", "= ", "< ", "> "]);
    (is_operand && is_word(owner) && is_word(key) && !token.after.starts_with('('))
        .then(|| format!("({})", token.text))
}

fn number(token: &Token, dice: &mut Dice) -> Option<String> {
    // A length, a quantifier and a selector take only decimal digits.
    if !token.follows(&[" "]) || token.follows(&["SHORTEST ", "ANY "]) {
        return None;
    }
    if let Ok(integer) = token.text.parse::<i64>() {
        return Some(if dice.chance(30) {
            format!("0o{integer:o}")
        } else {
            format!("0x{integer:X}")
        });
    }
    let is_decimal = token.text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let float =
        token.text.parse::<f64>().ok().filter(|_| is_decimal && !token.text.ends_with('.'))?;
    Some(match token.text.strip_prefix('0') {
        Some(fraction) if dice.chance(50) => fraction.into(),
        _ => format!("{float:e}"),
    })
}

/// In double quotes, or with its first letter as an escape.
fn string(token: &Token, dice: &mut Dice) -> Option<String> {
    let inside = token.text.strip_prefix('\'')?.strip_suffix('\'')?;
    Some(match inside.chars().next() {
        Some(first @ 'a'..='z') if dice.chance(30) => {
            format!("'\\u{:04x}{}'", u32::from(first), &inside[1..])
        }
        _ => format!("\"{}\"", inside.replace('"', "\\\"")),
    })
}

/// Quotes a label that needs no quotes, and takes them from a label or key that is a keyword.
fn name(token: &Token, _: &mut Dice) -> Option<String> {
    match token.text.strip_prefix('`').and_then(|rest| rest.strip_suffix('`')) {
        Some(bare) => (token.follows(&[":", "."]) && is_word(bare)).then(|| bare.into()),
        None => (token.follows(&[":"]) && is_word(token.text)).then(|| format!("`{}`", token.text)),
    }
}

fn letter_case(token: &Token, dice: &mut Dice) -> Option<String> {
    let is_function =
        Function::named(token.text).is_some() || Aggregator::named(token.text).is_some();
    let is_call = is_function && is_word(token.text) && token.after.starts_with('(');
    (is_call || token.is_keyword()).then(|| match dice.count(&[3, 1, 1]) {
        0 => token.text.to_ascii_lowercase(),
        1 => token.text.to_ascii_uppercase(),
        _ => token.text[..1].to_ascii_uppercase() + &token.text[1..].to_ascii_lowercase(),
    })
}

fn no_space(token: &Token, _: &mut Dice) -> Option<String> {
    let is_needless = token.before.ends_with([',', '=', ')', '{', '}', ']', '+'])
        || token.after.starts_with(['=', '(', '{', '}', '[']);
    (token.text == " " && is_needless).then(String::new)
}

fn other_space(token: &Token, dice: &mut Dice) -> Option<String> {
    (token.text == " " && dice.chance(25)).then(|| dice.one_of(&SPACES).into())
}

#[cfg(test)]
mod tests {
    use arbitrary::Unstructured;
    use cydiff_model::{Dialect, Feature};
    use cydiff_syntax::parse;

    use super::{RESPELLINGS, respelled};
    use crate::Generator;
    use crate::dice::Dice;
    use crate::random::Random;

    #[test]
    fn each_respelling_changes_the_text_and_keeps_the_tree() {
        let mut dialect = Dialect::default();
        dialect.lacks.insert(Feature::PathPatterns);
        let generator = Generator::new(&dialect);
        let mut changed = [0; RESPELLINGS.len()];
        for number in 0..500 {
            let tree = parse(&generator.numbered(1, number).query).unwrap();
            let (printed, bytes) = (tree.to_string(), Random::of(2, number).bytes(500));
            for ((_, respelling), changed) in RESPELLINGS.iter().zip(&mut changed) {
                let dice = &mut Dice { bytes: Unstructured::new(&bytes) };
                let text = respelled(&printed, *respelling, dice);
                assert_eq!(parse(&text).ok().as_ref(), Some(&tree), "{text}");
                *changed += usize::from(text != printed);
            }
        }
        assert!(changed.iter().all(|&count| count > 50), "{changed:?}");
    }
}
