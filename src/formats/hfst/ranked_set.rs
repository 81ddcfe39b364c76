//! A set of places in a table, which numbers its members in order.

const BLOCK: usize = u64::BITS as usize;

/// At a quarter of a byte for each place it stays in the cache, as a table of numbers would not.
pub(super) struct RankedSet {
    blocks: Vec<Block>,
    len: usize,
}

#[derive(Clone, Copy, Default)]
struct Block {
    members: u64,
    members_before: usize,
}

impl RankedSet {
    /// `None` if a member is `None`, or not below `bound`.
    pub(super) fn new(bound: usize, members: impl Iterator<Item = Option<usize>>) -> Option<Self> {
        let mut blocks = vec![Block::default(); bound.div_ceil(BLOCK)];
        for member in members {
            let member = member.filter(|&member| member < bound)?;
            blocks[member / BLOCK].members |= 1 << (member % BLOCK);
        }
        let mut len = 0;
        for block in &mut blocks {
            block.members_before = len;
            len += block.members.count_ones() as usize;
        }
        Some(Self { blocks, len })
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// How many members come before `place`, if it is one.
    #[inline]
    pub(super) fn rank(&self, place: usize) -> Option<usize> {
        let (block, bit) = (self.blocks.get(place / BLOCK)?, 1 << (place % BLOCK));
        let within = (block.members & (bit - 1)).count_ones() as usize;
        (block.members & bit != 0).then_some(block.members_before + within)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = usize> {
        self.blocks.iter().enumerate().flat_map(|(number, block)| {
            let without_first = |bits: &u64| Some(bits & bits.wrapping_sub(1));
            let rests = std::iter::successors(Some(block.members), without_first);
            let rests = rests.take_while(|&bits| bits != 0);
            rests.map(move |bits| number * BLOCK + bits.trailing_zeros() as usize)
        })
    }
}
