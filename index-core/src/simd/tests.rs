use super::*;

/// Holds each operation of a kernel against its naive definition.
struct Compare<'a>(&'a [u8]);

impl Task for Compare<'_> {
    type Output = ();

    fn run(self, isa: impl Isa) {
        let naive = |test: &dyn Fn(u8) -> bool| {
            let bytes = (0..BLOCK).map(|i| self.0.get(i).copied().unwrap_or(b'_'));
            bytes.enumerate().map(|(i, byte)| u64::from(test(byte)) << i).sum::<u64>()
        };
        let block = isa.load_padded(self.0, 0, b'_');
        assert_eq!(isa.any_of(block, *b"\0a\xff"), naive(&|byte| b"\0a\xff".contains(&byte)));
        assert_eq!(isa.at_most(block, 0x1f), naive(&|byte| byte <= 0x1f));
        assert_eq!(isa.at_most(block, 0xc2), naive(&|byte| byte <= 0xc2));
        assert_eq!(isa.punctuation(block), naive(&|byte| b"{}[],:".contains(&byte)));
        assert_eq!(isa.whitespace(block), naive(&|byte| b" \t\r\n".contains(&byte)));
        let mask = isa.high(block);
        assert_eq!(mask, naive(&|byte| byte >= 0x80));

        let is_printable = |byte: u8| (b' '..=b'~').contains(&byte) || b"\t\r\n".contains(&byte);
        assert_eq!(isa.is_printable_ascii(block), naive(&is_printable) == u64::MAX);
        let bytes: [u8; BLOCK + 1] = padded(self.0, 0, b'_');
        let ([here @ .., _], [_, next @ ..]) = (&bytes, &bytes);
        assert_eq!(isa.leading_spaces(here), here.iter().take_while(|&&byte| byte == b' ').count());
        let is_stop =
            |pair: &[u8]| matches!(pair, [b':', ..=b' '] | [..=b' ', b'#'] | [b'\n' | b'\r', _]);
        assert_eq!(isa.plain_stop(here, next), bytes.windows(2).position(is_stop).unwrap_or(BLOCK));

        if let Some(bytes) = self.0.first_chunk() {
            assert_eq!(
                leading_digits(bytes),
                bytes.iter().take_while(|byte| byte.is_ascii_digit()).count()
            );
        }
        let numbers: [u32; GROUP] = std::array::from_fn(|i| (mask >> i) as u32 ^ (i as u32 * 37));
        assert_eq!(isa.scatter_bits(numbers), portable::Portable.scatter_bits(numbers));
        assert_eq!(isa.pack_nibbles(numbers), portable::Portable.pack_nibbles(numbers));

        let parity = |i| u64::from((mask & first_bits(i + 1)).count_ones() % 2) << i;
        assert_eq!(isa.prefix_xor(mask), (0..BLOCK).map(parity).sum::<u64>());
        let expected: Vec<u16> = (0..64).filter(|i| mask >> i & 1 == 1).map(|i| i + 900).collect();
        let mut positions = [0; BLOCK];
        isa.positions(mask, 900, &mut positions);
        assert_eq!(positions[..expected.len()], expected);
    }
}

#[test]
fn every_byte_in_every_lane_at_every_length() {
    for kernel in Kernel::available() {
        for (first, stride) in (0..=255_u8).flat_map(|first| [(first, 0), (first, 1), (first, 37)])
        {
            let bytes: Vec<u8> =
                (0..64_u8).map(|i| first.wrapping_add(i.wrapping_mul(stride))).collect();
            kernel.run(Compare(&bytes));
            kernel.run(Compare(&bytes[..usize::from(first) % BLOCK]));
        }
    }
}

#[test]
fn each_pair_of_bytes_that_means_something_in_every_lane() {
    let pairs = [": ", ":\t", ":a", " #", "\t#", "a#", "\na", "\ra", "\x7fa", "é"];
    for kernel in Kernel::available() {
        for (filler, pair) in
            [" ", "a"].into_iter().flat_map(|filler| pairs.map(|pair| (filler, pair)))
        {
            (0..BLOCK)
                .for_each(|lane| kernel.run(Compare((filler.repeat(lane) + pair).as_bytes())));
        }
    }
}
