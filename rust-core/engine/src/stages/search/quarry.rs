//! A survivor that is searched for, and the tests that have let the search down.

use crate::model::mutant::Survivor;
use crate::model::test::Test;

pub struct Quarry<'t> {
    pub survivor: &'t Survivor,
    spent: Vec<&'t Test>,
}

impl<'t> Quarry<'t> {
    pub fn new(survivor: &'t Survivor) -> Quarry<'t> {
        Quarry { survivor, spent: Vec::new() }
    }

    pub fn spend(&mut self, test: &'t Test) {
        self.spent.push(test);
    }

    /// A method that several classes inherit is spent for all of them.
    pub fn may_try(&self, test: &Test) -> bool {
        self.spent.iter().all(|it| (&it.path, it.node) != (&test.path, test.node))
    }
}
