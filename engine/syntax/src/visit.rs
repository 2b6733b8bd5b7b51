//! Walks over the syntax tree.
//!
//! Each hook of [`Visit`] and [`VisitMut`] defaults to the `walk_` function of the same name, which
//! visits the node's children. Override a hook, and call its `walk_` function to go deeper.

macro_rules! visitor {
    ($(#[$doc:meta])* $Visit:ident $(<$a:lifetime>)?, $($mut:ident)?) => {
        use crate::ast::*;

        $(#[$doc])*
        pub trait $Visit$(<$a>)?: Sized {
            /// The root of the tree.
            fn visit_statement(&mut self, statement: &$($a)? $($mut)? Statement) {
                walk_statement(self, statement);
            }
            /// Each query, at any depth.
            fn visit_query(&mut self, query: &$($a)? $($mut)? Query) {
                walk_query(self, query);
            }
            /// Each clause, at any depth.
            fn visit_clause(&mut self, clause: &$($a)? $($mut)? Clause) {
                walk_clause(self, clause);
            }
            /// Each pattern, at any depth.
            fn visit_pattern(&mut self, pattern: &$($a)? $($mut)? Pattern) {
                walk_pattern(self, pattern);
            }
            /// Each element of a pattern, at any depth.
            fn visit_element(&mut self, element: &$($a)? $($mut)? Element) {
                walk_element(self, element);
            }
            /// Each expression inside `-/…/-`, at any depth.
            fn visit_path_expr(&mut self, path: &$($a)? $($mut)? PathExpr) {
                walk_path_expr(self, path);
            }
            /// Each expression, at any depth.
            fn visit_expr(&mut self, expr: &$($a)? $($mut)? Expr) {
                walk_expr(self, expr);
            }
            /// A whole label expression, of a pattern or of an expression.
            fn visit_labels(&mut self, _labels: &$($a)? $($mut)? LabelExpr) {}
            /// A variable named anywhere but in [`ExprKind::Variable`]: in a pattern, an alias, an
            /// import and so on. The names of path predicates and of aliased fields are not visited.
            fn visit_variable(&mut self, _variable: &$($a)? $($mut)? Variable) {}
        }

        /// Visits the children of a statement.
        pub fn walk_statement<$($a)?>(
            visitor: &mut impl $Visit$(<$a>)?,
            statement: &$($a)? $($mut)? Statement,
        ) {
            let Statement { path_predicates, query } = statement;
            for PathPredicate { pattern, filter, .. } in path_predicates {
                visitor.visit_pattern(pattern);
                exprs(visitor, filter);
            }
            visitor.visit_query(query);
        }

        /// Visits the children of a query.
        pub fn walk_query<$($a)?>(visitor: &mut impl $Visit$(<$a>)?, query: &$($a)? $($mut)? Query) {
            for branch in &$($mut)? query.branches {
                clauses(visitor, branch);
            }
        }

        /// Visits the children of a clause.
        pub fn walk_clause<$($a)?>(
            visitor: &mut impl $Visit$(<$a>)?,
            clause: &$($a)? $($mut)? Clause,
        ) {
            match &$($mut)? clause.kind {
                ClauseKind::Match(Match { patterns: parts, filter, .. }) => {
                    patterns(visitor, parts);
                    exprs(visitor, filter);
                }
                ClauseKind::Unwind { list, variable } => {
                    visitor.visit_expr(list);
                    visitor.visit_variable(variable);
                }
                ClauseKind::With(projection) | ClauseKind::Return(projection) => {
                    let Projection { items, paging, filter, .. } = projection;
                    for Item { expr, alias } in items {
                        visitor.visit_expr(expr);
                        variables(visitor, alias);
                    }
                    walk_paging(visitor, paging);
                    exprs(visitor, filter);
                }
                ClauseKind::Paging(paging) => walk_paging(visitor, paging),
                ClauseKind::Create(parts) => patterns(visitor, parts),
                ClauseKind::Merge(Merge { pattern, on_create, on_match }) => {
                    visitor.visit_pattern(pattern);
                    set_items(visitor, on_create);
                    set_items(visitor, on_match);
                }
                ClauseKind::Set(items) => set_items(visitor, items),
                ClauseKind::Remove(items) => {
                    for RemoveItem::Property { target, .. } | RemoveItem::Labels { target, .. } in items {
                        visitor.visit_expr(target);
                    }
                }
                ClauseKind::Delete { targets, .. } => exprs(visitor, targets),
                ClauseKind::Foreach { variable, list, body } => {
                    visitor.visit_expr(list);
                    visitor.visit_variable(variable);
                    clauses(visitor, body);
                }
                ClauseKind::Call(ProcedureCall { arguments, yields, filter, .. }) => {
                    if let Some(arguments) = arguments {
                        exprs(visitor, arguments);
                    }
                    for Yield { field: name, alias: None } | Yield { alias: Some(name), .. } in yields {
                        visitor.visit_variable(name);
                    }
                    exprs(visitor, filter);
                }
                ClauseKind::Subquery { imports, query } => {
                    if let Imports::Listed(listed) = imports {
                        variables(visitor, listed);
                    }
                    visitor.visit_query(query);
                }
            }
        }

        /// Visits the children of a pattern.
        pub fn walk_pattern<$($a)?>(
            visitor: &mut impl $Visit$(<$a>)?,
            pattern: &$($a)? $($mut)? Pattern,
        ) {
            let Pattern { variable, selector, elements: parts, .. } = pattern;
            variables(visitor, variable);
            if let Some(
                Selector::Any(count) | Selector::Shortest(count) | Selector::ShortestGroups(count),
            ) = selector
            {
                visitor.visit_expr(count);
            }
            elements(visitor, parts);
        }

        /// Visits the children of an element of a pattern.
        pub fn walk_element<$($a)?>(
            visitor: &mut impl $Visit$(<$a>)?,
            element: &$($a)? $($mut)? Element,
        ) {
            match element {
                Element::Node(NodePattern { variable, labels, properties, filter, .. })
                | Element::Relationship(RelationshipPattern {
                    variable, labels, properties, filter, ..
                }) => {
                    variables(visitor, variable);
                    if let Some(labels) = labels {
                        visitor.visit_labels(labels);
                    }
                    exprs(visitor, properties);
                    exprs(visitor, filter);
                }
                Element::Group(Group { variable, elements: parts, filter, .. }) => {
                    variables(visitor, variable);
                    elements(visitor, parts);
                    exprs(visitor, filter);
                }
                Element::Regular(_, path) => visitor.visit_path_expr(path),
            }
        }

        /// Visits the children of an expression inside `-/…/-`.
        pub fn walk_path_expr<$($a)?>(
            visitor: &mut impl $Visit$(<$a>)?,
            path: &$($a)? $($mut)? PathExpr,
        ) {
            match path {
                PathExpr::Type(_) | PathExpr::Any | PathExpr::Reference(_) => {}
                PathExpr::Node { labels, properties } => {
                    if let Some(labels) = labels {
                        visitor.visit_labels(labels);
                    }
                    exprs(visitor, properties);
                }
                PathExpr::Sequence(parts) | PathExpr::Alternative(parts) => {
                    for part in parts {
                        visitor.visit_path_expr(part);
                    }
                }
                PathExpr::Repeat { body, min, max } => {
                    visitor.visit_path_expr(body);
                    visitor.visit_expr(min);
                    exprs(visitor, max);
                }
                PathExpr::Directed(_, body) => visitor.visit_path_expr(body),
                PathExpr::Constrained(body, properties) => {
                    visitor.visit_path_expr(body);
                    visitor.visit_expr(properties);
                }
            }
        }

        /// Visits the children of an expression.
        pub fn walk_expr<$($a)?>(visitor: &mut impl $Visit$(<$a>)?, expr: &$($a)? $($mut)? Expr) {
            match &$($mut)? expr.kind {
                ExprKind::Literal(_) | ExprKind::Parameter(_) | ExprKind::Variable(_) => {}
                ExprKind::List(arguments)
                | ExprKind::Function(_, arguments)
                | ExprKind::Aggregate { arguments, .. } => exprs(visitor, arguments),
                ExprKind::Map(entries) => {
                    for (_, value) in entries {
                        visitor.visit_expr(value);
                    }
                }
                ExprKind::MapProjection(target, selectors) => {
                    visitor.visit_expr(target);
                    for selector in selectors {
                        match selector {
                            MapSelector::All | MapSelector::Property(_) => {}
                            MapSelector::Entry(_, value) => visitor.visit_expr(value),
                            MapSelector::Variable(variable) => visitor.visit_variable(variable),
                        }
                    }
                }
                ExprKind::Property(operand, _) | ExprKind::Unary(_, operand) => {
                    visitor.visit_expr(operand);
                }
                ExprKind::Index(left, right) | ExprKind::Binary(_, left, right) => {
                    visitor.visit_expr(left);
                    visitor.visit_expr(right);
                }
                ExprKind::Slice { list, from, to } => {
                    visitor.visit_expr(list);
                    boxed(visitor, from);
                    boxed(visitor, to);
                }
                ExprKind::HasLabels(operand, labels) => {
                    visitor.visit_expr(operand);
                    visitor.visit_labels(labels);
                }
                ExprKind::Comparison(first, rest) => {
                    visitor.visit_expr(first);
                    for (_, operand) in rest {
                        visitor.visit_expr(operand);
                    }
                }
                ExprKind::Case(case) => {
                    let Case { operand, arms, otherwise } = &$($mut)? **case;
                    exprs(visitor, operand);
                    for CaseArm { when, then } in arms {
                        exprs(visitor, when);
                        visitor.visit_expr(then);
                    }
                    exprs(visitor, otherwise);
                }
                ExprKind::ListComprehension { source, filter, map } => {
                    walk_source(visitor, source);
                    boxed(visitor, filter);
                    boxed(visitor, map);
                }
                ExprKind::Quantified { source, predicate, .. } => {
                    walk_source(visitor, source);
                    visitor.visit_expr(predicate);
                }
                ExprKind::Reduce { accumulator, initial, source, step } => {
                    visitor.visit_expr(initial);
                    walk_source(visitor, source);
                    visitor.visit_variable(accumulator);
                    visitor.visit_expr(step);
                }
                ExprKind::Subquery(_, query) => visitor.visit_query(query),
                ExprKind::Pattern(pattern) => visitor.visit_pattern(pattern),
                ExprKind::PatternComprehension { pattern, filter, map } => {
                    visitor.visit_pattern(pattern);
                    boxed(visitor, filter);
                    visitor.visit_expr(map);
                }
            }
        }

        fn walk_source<$($a)?>(visitor: &mut impl $Visit$(<$a>)?, source: &$($a)? $($mut)? Source) {
            let Source { variable, list } = source;
            visitor.visit_expr(list);
            visitor.visit_variable(variable);
        }

        fn walk_paging<$($a)?>(visitor: &mut impl $Visit$(<$a>)?, paging: &$($a)? $($mut)? Paging) {
            let Paging { order, skip, limit } = paging;
            for SortKey { expr, .. } in order {
                visitor.visit_expr(expr);
            }
            exprs(visitor, skip);
            exprs(visitor, limit);
        }

        fn set_items<$($a)?>(visitor: &mut impl $Visit$(<$a>)?, items: &$($a)? $($mut)? [SetItem]) {
            for item in items {
                match item {
                    SetItem::Property { target, value, .. }
                    | SetItem::Replace { target, map: value }
                    | SetItem::Extend { target, map: value } => exprs(visitor, [target, value]),
                    SetItem::Labels { target, .. } => visitor.visit_expr(target),
                }
            }
        }

        fn boxed<$($a)?>(visitor: &mut impl $Visit$(<$a>)?, expr: &$($a)? $($mut)? Option<Box<Expr>>) {
            if let Some(expr) = expr {
                visitor.visit_expr(expr);
            }
        }

        each!(clauses, visit_clause, Clause, $Visit$(<$a>)?, $($mut)?);
        each!(patterns, visit_pattern, Pattern, $Visit$(<$a>)?, $($mut)?);
        each!(elements, visit_element, Element, $Visit$(<$a>)?, $($mut)?);
        each!(exprs, visit_expr, Expr, $Visit$(<$a>)?, $($mut)?);
        each!(variables, visit_variable, Variable, $Visit$(<$a>)?, $($mut)?);
    };
}

/// Defines a function that calls one hook on each node of a list or an option.
macro_rules! each {
    ($name:ident, $hook:ident, $Node:ty, $Visit:ident $(<$a:lifetime>)?, $($mut:ident)?) => {
        fn $name<'a>(
            visitor: &mut impl $Visit$(<$a>)?,
            nodes: impl IntoIterator<Item = &'a $($mut)? $Node>,
        ) {
            nodes.into_iter().for_each(|node| visitor.$hook(node));
        }
    };
}

mod shared {
    visitor! {
        /// Reads a tree.
        Visit<'a>,
    }
}

mod exclusive {
    visitor! {
        /// Changes a tree in place. Its `walk_` functions end in `_mut`.
        VisitMut, mut
    }
}

pub use exclusive::{
    VisitMut, walk_clause as walk_clause_mut, walk_element as walk_element_mut,
    walk_expr as walk_expr_mut, walk_path_expr as walk_path_expr_mut,
    walk_pattern as walk_pattern_mut, walk_query as walk_query_mut,
    walk_statement as walk_statement_mut,
};
pub use shared::*;
