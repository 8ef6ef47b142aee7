//! Verify: compiles and runs the very files that would be delivered, and mends those that fail.

mod audit;
mod checks;
mod mend;
mod neighbours;
mod proof;
mod runs;
mod shared_state;

pub use neighbours::try_among_neighbours;
pub use proof::confirm;
pub use shared_state::try_among_sharers;

use crate::java::code::Code;
use crate::jvm::service::TrialService;
use crate::model::error::Result;
use crate::model::key::{Key, key_of};
use crate::model::ready::{ReadyClass, ReadyGroup, Verification};
use crate::model::reason::Refusal;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

#[derive(Clone, Deserialize, Serialize)]
struct Fault {
    /// A position in the class's names, unless the class as a whole is at fault.
    method: Option<usize>,
    /// A position in that method's table.
    row: Option<usize>,
    refusal: Refusal,
}

/// Adds to `verification` what is settled, and gives what is to be written and verified again.
/// `leftovers` are the files and folders that tests make.
pub fn verify<'a>(
    classes: Vec<ReadyClass<'a>>,
    code: &Code,
    service: &TrialService,
    leftovers: &[String],
    verification: &mut Verification<'a>,
) -> Result<Vec<ReadyGroup<'a>>> {
    let key = |class: &ReadyClass| key_of(&("verified", key_of_class(class, service)));
    let known: Vec<Option<Vec<Fault>>> = classes.iter().map(|class| service.cache.get(key(class))).collect();
    let unknown = classes.iter().zip(&known).filter(|(_, known)| known.is_none()).map(|(class, _)| class);
    let mut checked = checks::check(&unknown.collect::<Vec<_>>(), code, leftovers, service)?.into_iter();

    let mut again = Vec::new();
    for (class, mut faults) in classes.into_iter().zip(known) {
        if faults.is_none() {
            faults = checked.next().flatten();
            faults.iter().try_for_each(|faults| service.cache.put(key(&class), faults))?;
        }
        match faults {
            Some(faults) => again.extend(settle(class, &faults, code, verification)),
            None => again.push(class.group),
        }
    }
    Ok(again)
}

/// Puts a class without faults back among those that passed, and gives what is to be written again of another.
fn settle<'a>(
    class: ReadyClass<'a>,
    faults: &[Fault],
    code: &Code,
    verification: &mut Verification<'a>,
) -> Vec<ReadyGroup<'a>> {
    if faults.is_empty() {
        verification.passed.push(class);
        return Vec::new();
    }
    verification.rejected.push((class.file.class.clone(), with_faults(&class, faults)));
    mend::mend(class.group, faults, code, verification)
}

fn key_of_class(class: &ReadyClass, service: &TrialService) -> Key {
    let tests = class.group.cases.iter().map(|case| service.key_of_case(case));
    key_of(&(Vec::from_iter(tests), &class.names, &class.file.text, service.jvms.jvm.checks_of_javac()))
}

/// The file with a comment for each fault, for a person to read.
fn with_faults(class: &ReadyClass, faults: &[Fault]) -> String {
    let comment = |fault: &Fault| {
        format!("// {}: {}\n", fault.method.map_or("the class", |method| &class.names[method]), fault.refusal)
    };
    let comments: BTreeSet<String> = faults.iter().map(comment).collect();
    class.file.text.clone() + &String::from_iter(comments)
}
