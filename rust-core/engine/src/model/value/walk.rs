//! The one walk over what a value holds. Privacy and the checks for this machine's paths rest on it, so its matches
//! name every kind: a new one does not compile until it is placed here.

use super::Value;

/// A value that holds no other.
#[derive(Clone, Copy)]
pub struct Leaf<'a, 'l> {
    pub value: &'a Value,
    /// The map keys and record components that it stands under, outermost first.
    pub labels: &'l [String],
}

impl Value {
    /// Shows `visit` each leaf in order, a map's keys too, and puts what it gives in the leaf's place.
    /// Gives nothing if that changed nothing.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(Leaf<'a, '_>) -> Option<Value>) -> Option<Value> {
        self.walk_under(&mut Vec::new(), visit)
    }

    fn walk_under<'a>(
        &'a self,
        labels: &mut Vec<String>,
        visit: &mut dyn FnMut(Leaf<'a, '_>) -> Option<Value>,
    ) -> Option<Value> {
        let mut is_changed = false;
        let mut part = |label: Option<String>, value: &'a Value| {
            let outer = labels.len();
            labels.extend(label);
            let new = value.walk_under(labels, visit);
            labels.truncate(outer);
            is_changed |= new.is_some();
            new.unwrap_or_else(|| value.clone())
        };
        let rebuilt = match self {
            Value::Items(items) => Value::Items(items.iter().map(|item| part(None, item)).collect()),
            Value::Entries(entries) => {
                Value::entries(entries.iter().map(|(key, value)| (part(None, key), part(key.label(), value))))
            }
            Value::Components(parts) => Value::Components(
                parts.iter().map(|(name, it)| (name.clone(), part(Some(name.to_string()), it))).collect(),
            ),
            Value::Null
            | Value::Boolean(_)
            | Value::Byte(_)
            | Value::Short(_)
            | Value::Char(_)
            | Value::Int(_)
            | Value::Long(_)
            | Value::Float(_)
            | Value::Double(_)
            | Value::Text(_)
            | Value::Enum(_)
            | Value::Bytes(_) => {
                return visit(Leaf { value: self, labels });
            }
        };
        is_changed.then_some(rebuilt)
    }

    /// The UTF-16 units of a leaf that holds text. Bytes are read as UTF-8, or else one to a character.
    pub fn units(&self) -> Option<Vec<u16>> {
        match self {
            Value::Text(units) => Some(units.to_vec()),
            Value::Bytes(bytes) => Some(match std::str::from_utf8(bytes) {
                Ok(text) => text.encode_utf16().collect(),
                Err(_) => bytes.iter().map(|byte| u16::from(*byte)).collect(),
            }),
            Value::Null
            | Value::Boolean(_)
            | Value::Byte(_)
            | Value::Short(_)
            | Value::Char(_)
            | Value::Int(_)
            | Value::Long(_)
            | Value::Float(_)
            | Value::Double(_)
            | Value::Enum(_)
            | Value::Items(_)
            | Value::Entries(_)
            | Value::Components(_) => None,
        }
    }

    /// A leaf of the same kind that holds these [`units`](Value::units).
    pub fn with_units(&self, units: Vec<u16>) -> Value {
        match self {
            Value::Bytes(bytes) if std::str::from_utf8(bytes).is_ok() => {
                Value::Bytes(String::from_utf16_lossy(&units).into_bytes().into())
            }
            Value::Bytes(_) => Value::Bytes(units.into_iter().map(|unit| unit as u8).collect()),
            _ => Value::Text(units.into()),
        }
    }

    pub fn as_text(&self) -> Option<String> {
        self.units().map(|units| String::from_utf16_lossy(&units))
    }

    fn label(&self) -> Option<String> {
        if let Value::Enum(name) = self { Some(name.to_string()) } else { self.as_text() }
    }

    pub fn leaves(&self) -> Vec<&Value> {
        let mut leaves = Vec::new();
        self.walk(&mut |leaf| {
            leaves.push(leaf.value);
            None
        });
        leaves
    }

    /// All the text in it, at any depth.
    pub fn texts(&self) -> impl Iterator<Item = String> {
        self.leaves().into_iter().filter_map(Value::as_text)
    }

    /// About how many characters a reader has to take in. Bytes that are no text are written in hex.
    pub fn length(&self) -> usize {
        match self {
            Value::Text(units) => units.len(),
            Value::Bytes(bytes) if self.legible_bytes().is_none() => 2 * bytes.len(),
            Value::Enum(_) => 1,
            _ => self.to_json().len(),
        }
    }

    /// For each of its leaves, it with one of `others` in that leaf's place.
    pub fn with_each_leaf(&self, others: &dyn Fn(&Value) -> Vec<Value>) -> Vec<Value> {
        let with = |position: usize, new: Value| {
            let mut positions = 0..;
            self.walk(&mut |_| (positions.next() == Some(position)).then(|| new.clone()))
        };
        let leaves = self.leaves().into_iter().enumerate();
        leaves
            .flat_map(|(position, leaf)| others(leaf).into_iter().filter_map(move |new| with(position, new)))
            .collect()
    }

    /// It without one element or entry, for each that it has at any depth. The outermost go first.
    pub fn with_one_less(&self) -> Vec<Value> {
        fn less<T: Clone>(all: &[T], inside: impl Fn(&T) -> Vec<T>, may_drop: bool) -> Vec<Vec<T>> {
            let with = |at: usize, new: &[T]| [&all[..at], new, &all[at + 1..]].concat();
            let dropped = (0..all.len()).filter(|_| may_drop).map(|at| with(at, &[]));
            let thinned =
                (0..all.len()).flat_map(|at| inside(&all[at]).into_iter().map(move |it| with(at, &[it])));
            dropped.chain(thinned).collect()
        }
        fn in_second<K: Clone>((key, value): &(K, Value)) -> Vec<(K, Value)> {
            value.with_one_less().into_iter().map(|it| (key.clone(), it)).collect()
        }
        match self {
            Value::Items(items) => less(items, Value::with_one_less, true)
                .into_iter()
                .map(|it| Value::Items(it.into()))
                .collect(),
            Value::Entries(entries) => {
                less(entries, in_second, true).into_iter().map(Value::entries).collect()
            }
            Value::Components(parts) => {
                less(parts, in_second, false).into_iter().map(|it| Value::Components(it.into())).collect()
            }
            _ => Vec::new(),
        }
    }
}
