//! Mutants' classes. Those of one class that are expected together are made together, when the first is needed.

use crate::jvm::mutator::{MadeMutant, Mutator};
use crate::model::error::Result;
use crate::model::mutant::MutantId;
use std::collections::HashMap;
use std::sync::Arc;

pub struct Bundles {
    pub mutator: Mutator,
    /// Each with those that it is to be made with.
    expected: HashMap<MutantId, Arc<[MutantId]>>,
    /// Nothing for one that PIT cannot write.
    made: HashMap<MutantId, Option<MadeMutant>>,
}

impl Bundles {
    pub fn new(mutator: Mutator) -> Bundles {
        Bundles { mutator, expected: HashMap::new(), made: HashMap::new() }
    }

    /// Mutants of one class must stand together.
    pub fn expect(&mut self, ids: &[&MutantId]) {
        for of_class in ids.chunk_by(|a, b| a.class == b.class) {
            let together: Arc<[MutantId]> = of_class.iter().copied().cloned().collect();
            self.expected.extend(together.iter().map(|id| (id.clone(), together.clone())));
        }
    }

    pub fn make(&mut self, id: &MutantId) -> Result<Option<MadeMutant>> {
        if !self.made.contains_key(id) {
            let together = self.expected.get(id).cloned().unwrap_or_else(|| [id.clone()].into());
            self.made.extend(together.iter().cloned().zip(self.mutator.make(&together)?));
        }
        Ok(self.made[id].clone())
    }

    pub fn forget(&mut self, ids: &[&MutantId]) {
        for id in ids {
            self.expected.remove(*id);
            self.made.remove(*id);
        }
    }
}
