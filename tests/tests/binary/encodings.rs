//! Files as people save them.

use semi_ls_tests::Folder;

fn encode(text: &str, width: usize, is_big_endian: bool) -> Vec<u8> {
    let units: Vec<u32> = match width {
        1 => return text.into(),
        2 => text.encode_utf16().map(u32::from).collect(),
        _ => text.chars().map(u32::from).collect(),
    };
    let bytes = |unit: u32| {
        if is_big_endian {
            unit.to_be_bytes()[4 - width..].to_vec()
        } else {
            unit.to_le_bytes()[..width].to_vec()
        }
    };
    units.into_iter().flat_map(bytes).collect()
}

#[test]
fn every_encoding_and_line_end_gives_the_same_findings() {
    let folder = Folder::with(&[]);
    let samples = [
        ("YAML", "名前: [😀, *x]\nb: 1\nb: 2", ["1:9 undefined-alias", "3:1 duplicate-key"]),
        ("json", "{\"é\": [1,],\n\n\"é\": 2}", ["1:9 syntax", "3:1 duplicate-key"]),
    ];
    for (extension, text, expected) in samples {
        let mut names = Vec::new();
        for (width, is_big_endian) in [(1, false), (2, false), (2, true), (4, false), (4, true)] {
            for (mark, line_break) in ["", "\u{feff}"]
                .into_iter()
                .flat_map(|mark| ["\n", "\r\n", "\r"].map(|end| (mark, end)))
            {
                names.push(format!("{extension}/{:02}.{extension}", names.len()));
                folder.write(
                    names.last().unwrap(),
                    encode(
                        &format!("{mark}{}", text.replace('\n', line_break)),
                        width,
                        is_big_endian,
                    ),
                );
            }
        }
        let expected: Vec<_> = names
            .iter()
            .flat_map(|name| expected.map(|finding| format!("{name}:{finding}")))
            .collect();
        assert_eq!(folder.check(&[extension]), expected);
    }
}

#[test]
fn bad_bytes_name_their_likely_cause() {
    let folder = Folder::with(&[]);
    let cut_short = [&encode("\u{feff}a: b", 2, false)[..], b"c"].concat();
    let binary: Vec<u8> = (0..=255).cycle().take(5000).collect();
    for (bytes, place, cause) in [
        (&b"a: \x93x\x94\nb: \xe9\n"[..], "1:4", "legacy code page"),
        (&cut_short, "1:5", "not UTF-16"),
        (&binary, "1:1", "binary"),
    ] {
        folder.write("a.yaml", bytes);
        assert_eq!(folder.check(&[]), [format!("a.yaml:{place} encoding")]);
        assert!(folder.run(&["--check"]).out.contains(cause));
    }
}
