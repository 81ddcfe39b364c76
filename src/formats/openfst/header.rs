//! The header and the symbol tables, which all of OpenFst's layouts share.

use crate::formats::ReadOptions;
use crate::formats::cursor::{Cursor, damaged};
use crate::formats::symbol_table::{Names, read_binary};
use crate::formats::text::quoted;
use crate::{Error, Result};

pub(in crate::formats) const MAGIC: [u8; 4] = 2_125_659_606_i32.to_le_bytes();
pub(super) const HAS_INPUT_SYMBOLS: i32 = 1;
pub(super) const HAS_OUTPUT_SYMBOLS: i32 = 2;
const IS_ALIGNED: i32 = 4;
/// Files of this version are aligned, whatever their flags say.
const ALIGNED_VERSION: i32 = 1;
pub(super) const CURRENT_VERSION: i32 = 2;

pub(super) struct Header {
    pub(super) layout: Layout,
    /// In bytes: 4 or 8.
    pub(super) weight_size: usize,
    pub(super) is_aligned: bool,
    pub(super) start: i64,
    /// -1 in a vector file that was written to a pipe.
    pub(super) state_count: i64,
    pub(super) arc_count: i64,
    pub(super) tables: [Option<Names>; 2],
}

/// The FST type. An `offset_size` is in bytes.
#[derive(Clone, Copy)]
pub(super) enum Layout {
    Vector,
    Const { offset_size: usize },
    Compact { offset_size: usize, fields: Fields },
}

/// What an arc stores besides its input label.
#[derive(Clone, Copy)]
pub(super) struct Fields {
    pub(super) output: bool,
    pub(super) weight: bool,
    /// Without a target, a state has just one record, and its arc leads to the next state.
    pub(super) target: bool,
}

impl Header {
    pub(super) fn read(cursor: &mut Cursor, options: &ReadOptions) -> Result<Self> {
        if cursor.take(MAGIC.len())? != MAGIC {
            return Err(damaged("OpenFst's header is missing"));
        }
        let layout = Layout::named(&String::from_utf8_lossy(cursor.counted_bytes()?))?;
        let weight_size = weight_size(&String::from_utf8_lossy(cursor.counted_bytes()?))?;
        let version = cursor.read(i32::from_le_bytes)?;
        if !(ALIGNED_VERSION..=CURRENT_VERSION).contains(&version) {
            return Err(Error::invalid(format!(
                "version {version} of OpenFst's format is unknown"
            )));
        }
        let flags = cursor.read(i32::from_le_bytes)?;
        let _properties = cursor.read(u64::from_le_bytes)?;
        let start = cursor.read(i64::from_le_bytes)?;
        let state_count = cursor.read(i64::from_le_bytes)?;
        let arc_count = cursor.read(i64::from_le_bytes)?;
        let mut table =
            |flag| if flags & flag == 0 { Ok(None) } else { read_binary(cursor, options) };
        let tables = [table(HAS_INPUT_SYMBOLS)?, table(HAS_OUTPUT_SYMBOLS)?];
        let is_aligned = flags & IS_ALIGNED != 0 || version == ALIGNED_VERSION;
        Ok(Self { layout, weight_size, is_aligned, start, state_count, arc_count, tables })
    }
}

impl Layout {
    fn named(name: &str) -> Result<Self> {
        let (family, compactor) = name.split_once('_').unwrap_or((name, ""));
        let kind = family.trim_end_matches(|digit: char| digit.is_ascii_digit());
        let offset_size = match &family[kind.len()..] {
            "8" => Some(1),
            "16" => Some(2),
            "" => Some(4),
            "64" => Some(8),
            _ => None,
        };
        let compact = |offset_size, output, weight, target| {
            Ok(Self::Compact { offset_size, fields: Fields { output, weight, target } })
        };
        match (kind, offset_size, compactor) {
            ("vector", Some(4), "") => Ok(Self::Vector),
            ("const", Some(offset_size), "") => Ok(Self::Const { offset_size }),
            ("compact", Some(size), "string") => compact(size, false, false, false),
            ("compact", Some(size), "weighted_string") => compact(size, false, true, false),
            ("compact", Some(size), "unweighted_acceptor") => compact(size, false, false, true),
            ("compact", Some(size), "acceptor") => compact(size, false, true, true),
            ("compact", Some(size), "unweighted") => compact(size, true, false, true),
            _ => Err(Error::invalid(format!(
                "the FST type {} is not supported; convert it with fstconvert --fst_type=vector",
                quoted(name)
            ))),
        }
    }
}

fn weight_size(arc_type: &str) -> Result<usize> {
    match arc_type {
        "standard" | "log" => Ok(4),
        "tropical64" | "log64" => Ok(8),
        _ => Err(Error::invalid(format!(
            "the arc type {} is not supported, only standard, log and log64",
            quoted(arc_type)
        ))),
    }
}
