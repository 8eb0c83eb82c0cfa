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
