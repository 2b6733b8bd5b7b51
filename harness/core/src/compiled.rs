//! The statements that were compiled last. The judge and an engine in its process compile each
//! statement of a case with the same code, so the second of them takes the first one's result.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use cydiff_model::{Dialect, Error, Map, Procedure};
use cydiff_syntax::{Checked, Context, compile};

/// Enough for a case's set-up.
const MOST_KEPT: usize = 8;
/// A longer text is not kept, which bounds the memory.
const MOST_BYTES: usize = 16 << 10;

pub type Compiled = Result<Rc<Checked>, Error>;

thread_local! {
    static RECENT: RefCell<Recent> = RefCell::default();
}

#[derive(Default)]
struct Recent {
    dialect: Dialect,
    /// The latest first.
    entries: VecDeque<Entry>,
}

struct Entry {
    text: String,
    parameters: Map,
    procedures: Vec<Procedure>,
    compiled: Compiled,
}

/// As [`compile`], whose result depends on nothing but its arguments.
pub fn compile_once(text: &str, context: &Context) -> Compiled {
    if text.len() > MOST_BYTES {
        return compile(text, context).map(Rc::new);
    }
    let Context { dialect, parameters, procedures } = *context;
    RECENT.with_borrow_mut(|recent| {
        if recent.dialect != *dialect {
            *recent = Recent { dialect: dialect.clone(), entries: VecDeque::new() };
        }
        let is_same = |it: &&Entry| {
            it.text == text && it.parameters == *parameters && it.procedures == procedures
        };
        if let Some(known) = recent.entries.iter().find(is_same) {
            return known.compiled.clone();
        }
        recent.entries.truncate(MOST_KEPT - 1);
        let compiled = compile(text, context).map(Rc::new);
        recent.entries.push_front(Entry {
            text: text.into(),
            parameters: parameters.clone(),
            procedures: procedures.into(),
            compiled: compiled.clone(),
        });
        compiled
    })
}

#[cfg(test)]
mod tests {
    use cydiff_model::Feature;

    use super::*;

    #[test]
    fn a_result_is_reused_only_in_the_same_context() {
        let (text, dialect) = ("UNWIND $xs AS x RETURN x", Dialect::default());
        let parameters = Map::from_iter([("xs".into(), 1.into())]);
        let context = Context { dialect: &dialect, parameters: &parameters, procedures: &[] };
        let first = compile_once(text, &context).unwrap();
        assert!(Rc::ptr_eq(&first, &compile_once(text, &context).unwrap()));

        assert!(compile_once(text, &Context { parameters: &Map::new(), ..context }).is_err());
        let mut narrower = dialect.clone();
        narrower.lacks.insert(Feature::Unwind);
        assert!(compile_once(text, &Context { dialect: &narrower, ..context }).is_err());
    }
}
