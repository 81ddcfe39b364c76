//! The states and arcs, in each of OpenFst's layouts.

use std::ops::Range;

use super::header::{Fields, Header, Layout};
use crate::Result;
use crate::formats::bytes::ensure_memory;
use crate::formats::cursor::{Cursor, damaged};
use crate::fst::StateId;

/// In an aligned file every array begins at a multiple of this.
const ARRAY_ALIGNMENT: usize = 16;
/// The label of the record in which a compact layout keeps a final weight.
const NO_LABEL: i32 = -1;
const ALL_FIELDS: Fields = Fields { output: true, weight: true, target: true };

#[derive(Default)]
pub(super) struct Body {
    /// By state; infinite where it is not final.
    pub(super) finals: Vec<f64>,
    pub(super) arcs: Vec<NumberedArc>,
}

pub(super) struct NumberedArc {
    pub(super) source: StateId,
    pub(super) input: i32,
    pub(super) output: i32,
    pub(super) weight: f64,
    pub(super) target: i32,
}

impl Body {
    pub(super) fn read(cursor: &mut Cursor, header: &Header) -> Result<Self> {
        // An arc of 16 bytes takes 24 here, in a vector that grows by doubling.
        ensure_memory(cursor.rest().len().saturating_mul(4))?;
        let mut body = Self::default();
        match header.layout {
            Layout::Vector => body.read_vector(cursor, header)?,
            Layout::Const { offset_size } => body.read_const(cursor, header, offset_size)?,
            Layout::Compact { offset_size, fields } => {
                body.read_compact(cursor, header, offset_size, fields)?;
            }
        }
        Ok(body)
    }

    fn read_vector(&mut self, cursor: &mut Cursor, header: &Header) -> Result<()> {
        let mut stream = Records { cursor: cursor.clone(), header, is_padded: false };
        let is_done = |states: usize, rest: &[u8]| match header.state_count {
            -1 => rest.is_empty(),
            count => states as i64 == count,
        };
        while !is_done(self.finals.len(), stream.cursor.rest()) {
            let source = StateId::from_index(self.finals.len());
            self.finals.push(stream.weight()?);
            let count = stream.cursor.read(i64::from_le_bytes)?;
            for _ in 0..stream.cursor.checked_count(count, 16, "arcs")? {
                self.arcs.push(stream.arc(source, ALL_FIELDS)?);
            }
        }
        *cursor = stream.cursor;
        Ok(())
    }

    fn read_const(&mut self, cursor: &mut Cursor, header: &Header, size: usize) -> Result<()> {
        let mut states = Records::array(cursor, header)?;
        let mut spans = Vec::new();
        for _ in 0..cursor.checked_count(header.state_count, 8, "states")? {
            self.finals.push(states.weight()?);
            let (first, count) = (states.offset(size)?, states.offset(size)?);
            let _epsilon_counts = (states.offset(size)?, states.offset(size)?);
            states.pad(header.weight_size.max(size))?;
            spans.push(first..first.saturating_add(count));
        }
        states.close(cursor)?;
        self.read_arcs(cursor, header, spans, ALL_FIELDS)?;
        if self.arcs.len() as i64 != header.arc_count {
            return Err(damaged("its states do not have as many arcs as its header says"));
        }
        Ok(())
    }

    fn read_compact(
        &mut self,
        cursor: &mut Cursor,
        header: &Header,
        size: usize,
        fields: Fields,
    ) -> Result<()> {
        let smallest_state = if fields.target { size } else { 4 };
        let count = cursor.checked_count(header.state_count, smallest_state, "states")?;
        ensure_memory(cursor.rest().len().saturating_mul(16))?;
        self.finals = vec![f64::INFINITY; count];
        let mut offsets: Vec<u64> = (0..=count as u64).collect();
        if fields.target {
            let mut array = Records::array(cursor, header)?;
            offsets.iter_mut().try_for_each(|at| array.offset(size).map(|read| *at = read))?;
            array.close(cursor)?;
        }
        self.read_arcs(cursor, header, offsets.windows(2).map(|ends| ends[0]..ends[1]), fields)?;
        for end in self.arcs.extract_if(.., |arc| arc.input == NO_LABEL) {
            self.finals[end.source.index()] = end.weight;
        }
        Ok(())
    }

    /// Reads one array of arcs, of which each state has the next span.
    fn read_arcs(
        &mut self,
        cursor: &mut Cursor,
        header: &Header,
        spans: impl IntoIterator<Item = Range<u64>>,
        fields: Fields,
    ) -> Result<()> {
        let mut array = Records::array(cursor, header)?;
        for (index, span) in spans.into_iter().enumerate() {
            if span.start != self.arcs.len() as u64 || span.end < span.start {
                return Err(damaged(format!("the arcs of state {index} are out of place")));
            }
            for _ in span {
                self.arcs.push(array.arc(StateId::from_index(index), fields)?);
            }
        }
        array.close(cursor)
    }
}

/// Reads fields one by one. An array is a copy of memory, so it has the padding of C structs.
struct Records<'a, 'h> {
    cursor: Cursor<'a>,
    header: &'h Header,
    is_padded: bool,
}

impl<'a, 'h> Records<'a, 'h> {
    fn array(file: &mut Cursor<'a>, header: &'h Header) -> Result<Self> {
        if header.is_aligned {
            file.align(ARRAY_ALIGNMENT)?;
        }
        Ok(Self { cursor: Cursor::new(file.rest()), header, is_padded: true })
    }

    /// Moves `file` past the array.
    fn close(self, file: &mut Cursor) -> Result<()> {
        file.take(file.rest().len() - self.cursor.rest().len()).map(drop)
    }

    fn pad(&mut self, alignment: usize) -> Result<()> {
        if self.is_padded { self.cursor.align(alignment) } else { Ok(()) }
    }

    fn weight(&mut self) -> Result<f64> {
        self.pad(self.header.weight_size)?;
        match self.header.weight_size {
            4 => self.cursor.read(f32::from_le_bytes).map(f64::from),
            _ => self.cursor.read(f64::from_le_bytes),
        }
    }

    fn offset(&mut self, size: usize) -> Result<u64> {
        self.pad(size)?;
        let mut bytes = [0; 8];
        bytes[..size].copy_from_slice(self.cursor.take(size)?);
        Ok(u64::from_le_bytes(bytes))
    }

    fn arc(&mut self, source: StateId, fields: Fields) -> Result<NumberedArc> {
        let input = self.cursor.read(i32::from_le_bytes)?;
        let output = if fields.output { self.cursor.read(i32::from_le_bytes)? } else { input };
        let weight = if fields.weight { self.weight()? } else { 0.0 };
        let next = source.number().wrapping_add(1).cast_signed();
        let target = if fields.target { self.cursor.read(i32::from_le_bytes)? } else { next };
        if fields.weight {
            self.pad(self.header.weight_size)?;
        }
        Ok(NumberedArc { source, input, output, weight, target })
    }
}
