//! Turns 64 bytes into bit masks. Algorithms are written once over [`Isa`]; each instruction set
//! is one small file.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod kernel;
#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
#[cfg(target_arch = "x86_64")]
mod sse2;
#[cfg(test)]
mod tests;

pub use kernel::{Kernel, KernelError};

/// Bytes classified in one step: one for each bit of a mask.
pub(crate) const BLOCK: usize = 64;

/// Numbers that are packed in one step.
pub(crate) const GROUP: usize = 16;

/// An instruction set. A value of the type is proof that the processor has it.
///
/// Bit `i` of every mask describes byte `i` of the block.
pub(crate) trait Isa: Copy {
    /// 64 bytes, in registers.
    type Block: Copy;

    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block;

    /// The bytes that equal one of `needles`.
    fn any_of<const N: usize>(self, block: Self::Block, needles: [u8; N]) -> u64;

    /// The bytes that are at most `max`.
    fn at_most(self, block: Self::Block, max: u8) -> u64;

    /// The bytes from 0x80 up.
    fn high(self, block: Self::Block) -> u64;

    /// The bytes `{`, `}`, `[`, `]`, `,` and `:`.
    #[inline(always)]
    fn punctuation(self, block: Self::Block) -> u64 {
        self.any_of(block, *b"{}[],:")
    }

    /// The bytes space, tab, line feed and carriage return.
    #[inline(always)]
    fn whitespace(self, block: Self::Block) -> u64 {
        self.any_of(block, *b" \t\n\r")
    }

    /// How many spaces `bytes` start with.
    #[inline(always)]
    fn leading_spaces(self, bytes: &[u8; BLOCK]) -> usize {
        self.equal(self.load(bytes), b' ').trailing_ones() as usize
    }

    /// Whether all bytes are white space or printable ASCII.
    #[inline(always)]
    fn is_printable_ascii(self, block: Self::Block) -> bool {
        self.at_most(block, 0x1f) & !self.whitespace(block) | !self.at_most(block, 0x7e) == 0
    }

    /// The first `:` before a blank, blank before a `#`, or line break in `here`; or [`BLOCK`]. `next`
    /// is the same text from one byte later, and all bytes up to the space count as blank.
    #[inline(always)]
    fn plain_stop(self, here: &[u8; BLOCK], next: &[u8; BLOCK]) -> usize {
        let (here, next) = (self.load(here), self.load(next));
        let colons = self.equal(here, b':') & self.at_most(next, b' ');
        let comments = self.at_most(here, b' ') & self.equal(next, b'#');
        (colons | comments | self.any_of(here, *b"\n\r")).trailing_zeros() as usize
    }

    /// Sets each bit to the parity of the bits up to and including it.
    #[inline(always)]
    fn prefix_xor(self, mask: u64) -> u64 {
        [1, 2, 4, 8, 16, 32].into_iter().fold(mask, |mask, shift| mask ^ (mask << shift))
    }

    /// Writes `base` plus the position of each set bit to the front of `out`, and rubbish after.
    #[inline(always)]
    fn positions(self, mut mask: u64, base: u16, out: &mut [u16; BLOCK]) {
        // Whole groups keep the loop's branch predictable.
        for group in out.as_chunks_mut::<8>().0 {
            for slot in group {
                *slot = base.wrapping_add(mask.trailing_zeros() as u16);
                mask &= mask.wrapping_sub(1);
            }
            if mask == 0 {
                break;
            }
        }
    }

    /// A word with the bit at each of `positions`, modulo 64.
    #[inline(always)]
    fn scatter_bits(self, positions: [u32; GROUP]) -> u64 {
        positions.into_iter().fold(0, |word, position| word | 1 << (position % 64))
    }

    /// The low four bits of each value, the first lowest.
    #[inline(always)]
    fn pack_nibbles(self, values: [u32; GROUP]) -> u64 {
        values.into_iter().rfold(0, |word, value| word << 4 | u64::from(value & 15))
    }

    /// The bytes that equal `needle`.
    #[inline(always)]
    fn equal(self, block: Self::Block, needle: u8) -> u64 {
        self.any_of(block, [needle])
    }

    /// The block at `at`, with `padding` in place of what lies past the end of `text`.
    #[inline(always)]
    fn load_padded(self, text: &[u8], at: usize, padding: u8) -> Self::Block {
        match text.get(at..).and_then(<[u8]>::first_chunk) {
            Some(bytes) => self.load(bytes),
            None => self.load(&padded(text, at, padding)),
        }
    }
}

/// Work that is compiled once for each instruction set and started by [`Kernel::run`].
///
/// Mark `run` and all that it calls with the `Isa` `#[inline(always)]`: only code that is inlined
/// into the kernel's entry point may use the kernel's instructions without a call.
pub(crate) trait Task {
    type Output;

    fn run(self, isa: impl Isa) -> Self::Output;
}

/// A mask of the first `count` bytes of a block.
#[inline(always)]
pub(crate) fn first_bits(count: usize) -> u64 {
    if count >= BLOCK { u64::MAX } else { (1 << count) - 1 }
}

/// How many of `bytes` are digits before the first that is not. It needs no kernel: a number is
/// too short for wider vectors to pay.
#[inline(always)]
pub(crate) fn leading_digits(bytes: &[u8; 16]) -> usize {
    #[cfg(target_arch = "x86_64")]
    return sse2::leading_digits(bytes);
    #[cfg(not(target_arch = "x86_64"))]
    {
        const EACH: u128 = u128::MAX / 0xff;
        let offsets = u128::from_le_bytes(*bytes) ^ (EACH * 0x30);
        ((offsets.wrapping_add(EACH * 0x76) | offsets) & (EACH * 0x80)).trailing_zeros() as usize
            / 8
    }
}

/// The text from `at` on, which is shorter than `N`, and then `padding`.
#[cold]
pub(crate) fn padded<const N: usize>(text: &[u8], at: usize, padding: u8) -> [u8; N] {
    let mut block = [padding; N];
    let tail = text.get(at..).unwrap_or_default();
    block[..tail.len()].copy_from_slice(tail);
    block
}

/// A table for look-up by low nibble: `table[byte & 15] == byte` holds only for `members`, which
/// must be ASCII and differ in that nibble.
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
const fn nibble_table(members: &[u8]) -> [u8; 16] {
    let mut table = [0; 16];
    table[0] = 1;
    let mut i = 0;
    while i < members.len() {
        table[(members[i] & 15) as usize] = members[i];
        i += 1;
    }
    table
}
