//! A digest of what one method's code does. Its lines, the order of the constant pool and the numbers of its lambdas
//! change with the methods round it, and have no part in it.

use super::pool::{Constants, Decoded};
use noak::reader::attributes::{BootstrapMethod, Code, RawInstruction as Raw};
use noak::reader::cpool::{Index, Item};
use std::fmt::Write;
use xxhash_rust::xxh3::xxh3_64;

pub fn of_code<'a>(
    pool: Constants<'_, 'a>,
    code: &Code<'a>,
    bootstraps: &[BootstrapMethod<'a>],
) -> Decoded<u64> {
    let mut listing = Listing { pool, bootstraps, text: String::new() };
    for instruction in code.raw_instructions() {
        let (name, index) = match instruction?.1 {
            Raw::ANewArray { index } => ("array", index.as_u16()),
            Raw::MultiANewArray { index, dimensions } => {
                let _ = write!(listing.text, "{dimensions}");
                ("arrays", index.as_u16())
            }
            Raw::CheckCast { index } => ("cast", index.as_u16()),
            Raw::InstanceOf { index } => ("instanceof", index.as_u16()),
            Raw::New { index } => ("new", index.as_u16()),
            Raw::GetField { index } | Raw::GetStatic { index } => ("get", index.as_u16()),
            Raw::PutField { index } | Raw::PutStatic { index } => ("put", index.as_u16()),
            Raw::InvokeDynamic { index } => ("call", index.as_u16()),
            Raw::InvokeInterface { index, .. } => ("call", index.as_u16()),
            Raw::InvokeVirtual { index } => ("call", index.as_u16()),
            Raw::InvokeSpecial { index } | Raw::InvokeStatic { index } => ("fixed call", index.as_u16()),
            Raw::LdC { index } | Raw::LdCW { index } | Raw::LdC2W { index } => ("load", index.as_u16()),
            other => {
                // The text of a switch leaves out its cases.
                let cases = match &other {
                    Raw::LookupSwitch(it) => it.pairs().map(|it| (it.key(), it.offset())).collect(),
                    Raw::TableSwitch(it) => it.pairs().map(|it| (it.key(), it.offset())).collect(),
                    _ => Vec::new(),
                };
                let _ = write!(listing.text, "{other:?}{cases:?}");
                continue;
            }
        };
        listing.text += name;
        listing.add(&[index])?;
    }
    for handler in code.exception_handlers() {
        let _ = write!(listing.text, "{:?}", [handler.start(), handler.end(), handler.handler()]);
        listing.add(handler.catch_type().map(|it| it.as_u16()).as_slice())?;
    }
    Ok(xxh3_64(listing.text.as_bytes()))
}

struct Listing<'p, 'a> {
    pool: Constants<'p, 'a>,
    bootstraps: &'p [BootstrapMethod<'a>],
    text: String,
}

impl Listing<'_, '_> {
    /// Spells out these entries of the constant pool.
    fn add(&mut self, indexes: &[u16]) -> Decoded<()> {
        for index in indexes {
            match self.pool.0.get(Index::<Item>::new(*index)?)? {
                Item::Class(it) => self.add(&[it.name.as_u16()])?,
                Item::String(it) => self.add(&[it.string.as_u16()])?,
                Item::MethodType(it) => self.add(&[it.descriptor.as_u16()])?,
                Item::MethodHandle(it) => self.add(&[it.reference.as_u16()])?,
                Item::FieldRef(it) => self.add(&[it.class.as_u16(), it.name_and_type.as_u16()])?,
                Item::MethodRef(it) => self.add(&[it.class.as_u16(), it.name_and_type.as_u16()])?,
                Item::InterfaceMethodRef(it) => self.add(&[it.class.as_u16(), it.name_and_type.as_u16()])?,
                Item::NameAndType(it) if self.pool.text(it.name)?.starts_with("lambda$") => {
                    self.add(&[it.descriptor.as_u16()])?
                }
                Item::NameAndType(it) => self.add(&[it.name.as_u16(), it.descriptor.as_u16()])?,
                Item::InvokeDynamic(it) => {
                    let bootstrap = self.bootstraps.get(usize::from(it.bootstrap_method_attr));
                    let arguments = bootstrap.into_iter().flat_map(|it| it.arguments());
                    self.add(&arguments.map(|it| Ok(it?.as_u16())).collect::<Decoded<Vec<_>>>()?)?;
                    self.add(&[it.name_and_type.as_u16()])?
                }
                Item::Utf8(it) => drop(write!(self.text, "{:x}", xxh3_64(it.content.as_bytes()))),
                other => drop(write!(self.text, "{other:?}")),
            }
        }
        Ok(())
    }
}
