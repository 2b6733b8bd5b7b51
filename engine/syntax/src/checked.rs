//! What the evaluators are given.

use cydiff_model::{Dialect, Map, Name, Procedure};

use crate::ast::Statement;

/// All that a query's meaning depends on, apart from the graph.
#[derive(Clone, Copy, Debug)]
pub struct Context<'a> {
    /// Its rulings apply, and what it lacks is refused.
    pub dialect: &'a Dialect,
    /// The value of each `$name`.
    pub parameters: &'a Map,
    /// Those that `CALL` may name.
    pub procedures: &'a [Procedure],
}

/// A statement that passed the static checks, with its sugar removed.
///
/// **Names.** Each binding has a name of its own (`x`, `x#2`), so nothing is ever shadowed; only
/// `x AS x` keeps a name. A pattern's variable is thus bound exactly if it is in scope. A subquery
/// sees its outer record from its first clause to its last. Anonymous elements stay anonymous.
///
/// **Projections** have no `*`, and each item has an alias. Without aggregation or `DISTINCT`,
/// `ORDER BY` and `WHERE` may use the input's variables and the aliases; with either, only the
/// aliases. An item with an aggregate names, outside its aggregates, only the aliases of the
/// grouping keys (and a subquery's outer variables). No aggregate stands anywhere else. The
/// branches of a union return the same aliases in the same order. `SKIP` and `LIMIT` use no
/// variable. A standalone `ORDER BY`, `SKIP` or `LIMIT` has become a `WITH`. `WITH *` with
/// nothing in scope leaves no item, and so may the `RETURN *` of an `EXISTS` or a `COUNT`.
///
/// **Expressions.** Pattern predicates, pattern comprehensions and `shortestPath` expressions have
/// become subqueries, in which `COLLECT` returns one item. A map projection has no `Variable`
/// selector.
///
/// **Patterns** start and end with a node pattern, inside groups too, and have one on each side of
/// every other element. A quantified relationship has become a group. The selector `All` is
/// gone; patterns that have another come last in their `MATCH`. For
/// `shortestPath`, the conjuncts of `WHERE` that use the path have moved into a group under the
/// selector. In `MATCH` and `MERGE`, `properties` is a map literal. An element's `properties` and
/// `filter` may use any variable of its `MATCH`, except that inside a quantified group, under a
/// selector or in `-/…/-` they use only that group's or pattern's own and those bound before it.
/// A new node's labels are one `Label` or one `And` of them, and a new relationship's one `Label`.
///
/// **Path predicates** keep their names. None depends on itself through a `WHERE` or a property.
///
/// **Procedures.** A call has explicit arguments and explicit yields, each with an alias. A
/// standalone call has gained a `RETURN` if it has outputs.
#[derive(Clone, Debug, PartialEq)]
pub struct Checked {
    /// The tree, in the form described above.
    pub statement: Statement,
    /// The names that the user sees, one for each item of the last `RETURN`.
    pub columns: Vec<Name>,
}
