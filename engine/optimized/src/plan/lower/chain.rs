//! A pattern without the groups that only bracket a part of it.

use std::ops::Range;

use cydiff_syntax::ast::{Element, Expr, Group, NodePattern, Variable};

pub struct Chain<'q> {
    /// The node patterns that stand side by side. There is one run more than there are links.
    pub runs: Vec<Vec<&'q NodePattern>>,
    /// Relationships, quantified groups and path expressions.
    pub links: Vec<&'q Element>,
    /// Each path variable, with its links.
    pub paths: Vec<(&'q Variable, Range<usize>)>,
    pub filters: Vec<&'q Expr>,
}

impl<'q> Chain<'q> {
    pub fn of(
        variable: Option<&'q Variable>,
        elements: &'q [Element],
        filter: Option<&'q Expr>,
    ) -> Self {
        let mut chain = Self {
            runs: vec![Vec::new()],
            links: Vec::new(),
            paths: Vec::new(),
            filters: Vec::new(),
        };
        chain.add(variable, elements, filter);
        chain
    }

    fn add(
        &mut self,
        variable: Option<&'q Variable>,
        elements: &'q [Element],
        filter: Option<&'q Expr>,
    ) {
        let first = self.links.len();
        for element in elements {
            match element {
                Element::Node(node) => self.runs[self.links.len()].push(node),
                Element::Group(Group { variable, elements, filter, quantifier: None, .. }) => {
                    self.add(variable.as_ref(), elements, filter.as_ref());
                }
                link => {
                    self.links.push(link);
                    self.runs.push(Vec::new());
                }
            }
        }
        self.paths.extend(variable.map(|variable| (variable, first..self.links.len())));
        self.filters.extend(filter);
    }
}
