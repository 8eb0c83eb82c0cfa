//! `Index::build` on one thread, and the size of what it builds.

use std::process::Command;

use semi_index::{Index, Kernel, Language, Options};
use semi_ls_benches::{Sample, generate};
use semi_ls_tests::Folder;

use crate::measure::{
    Timer, geometric_mean, number, prepared, race, race_all, row, speed, table, timer, times,
};

pub(super) fn yaml(samples: &[Sample]) {
    table(&["MB/s", "semi-index", "rapidyaml", "succinctly", "Against rapidyaml"]);
    compare(samples.iter(), Language::Yaml, |sample| {
        let text = sample.text.as_bytes();
        race([
            ours(text, Language::Yaml),
            python("rapidyaml", sample),
            timer(|| succinctly::yaml::YamlIndex::build(text)),
        ])
    });
}

pub(super) fn json(samples: &[Sample]) {
    table(&["MB/s", "semi-index", "simdjson", "sonic-rs", "simd-json", "Against simdjson"]);
    let folder = Folder::with(&[("non-ascii.json", &generate::messages(2000))]);
    let non_ascii = Sample::read(&folder.path("non-ascii.json"));
    compare(samples.iter().chain(&non_ascii), Language::Json, |sample| {
        let text = sample.text.as_bytes();
        let mut buffers = simd_json::Buffers::new(text.len());
        let tape = move |mut copy: Vec<u8>| {
            drop(simd_json::to_tape_with_buffers(&mut copy, &mut buffers).unwrap());
            copy
        };
        let sonic = timer(|| sonic_rs::from_slice::<sonic_rs::Value>(text).unwrap());
        race([
            ours(text, Language::Json),
            python("simdjson", sample),
            sonic,
            prepared(|| text.to_vec(), tape),
        ])
    });
}

pub(super) fn tables(samples: &[Sample]) {
    table(&[
        "MB/s",
        "semi-index",
        "simd-csv",
        "simd-csv, zero-copy",
        "csv",
        "succinctly",
        "Against simd-csv",
    ]);
    let own = samples.iter().filter(|sample| sample.language == Language::Csv);
    let copies = own.map(|sample| {
        (
            format!("{}, copies", sample.name),
            sample.text.repeat((16_usize << 20).div_ceil(sample.text.len())),
        )
    });
    for (name, text) in
        copies.chain([("short numbers".to_owned(), generate::number_table(400_000))])
    {
        let text = text.as_bytes();
        let found = race([
            ours(text, Language::Csv),
            timer(|| {
                let (mut reader, mut record) =
                    (simd_csv::Reader::from_reader(text), simd_csv::ByteRecord::new());
                while reader.read_byte_record(&mut record).unwrap() {}
            }),
            timer(|| {
                let mut reader = simd_csv::ZeroCopyReader::from_reader(text);
                while reader.read_byte_record().unwrap().is_some() {}
            }),
            timer(|| {
                let (mut reader, mut record) =
                    (csv::Reader::from_reader(text), csv::ByteRecord::new());
                while reader.read_byte_record(&mut record).unwrap() {}
            }),
            timer(|| succinctly::dsv::build_index(text, &Default::default())),
        ]);
        row(
            &name,
            found
                .map(|time| speed(text.len(), time))
                .into_iter()
                .chain([times(found[1] / found[0])]),
        );
    }
}

pub(super) fn kernels(samples: &[Sample]) {
    table(&[&["MB/s"][..], &Kernel::available().map(Kernel::name).collect::<Vec<_>>()].concat());
    for sample in samples {
        let on =
            |kernel| ours(sample.text.as_bytes(), Options::new(sample.language).kernel(kernel));
        let found = race_all(&mut Kernel::available().map(on).collect::<Vec<_>>());
        row(&sample.name, found.into_iter().map(|time| speed(sample.text.len(), time)));
    }
}

pub(super) fn size(samples: &[Sample]) {
    table(&["Index", "Share of the text", "Bits a node", "succinctly"]);
    for sample in samples {
        let output = Command::new(std::env::current_exe().unwrap().with_file_name("heap"))
            .arg(&sample.path)
            .output()
            .unwrap();
        let heaps: Vec<f64> = String::from_utf8(output.stdout)
            .unwrap()
            .split_whitespace()
            .map(|bytes| bytes.parse().unwrap())
            .collect();
        let share = |bytes: f64| format!("{}%", number(100.0 * bytes / sample.text.len() as f64));
        let nodes = Index::new(&sample.text[..], sample.language).node_count();
        row(
            &sample.name,
            [share(heaps[0]), number(8.0 * heaps[0] / nodes as f64), share(heaps[1])],
        );
    }
}

/// `measure` gives our time, then that of the peer that the target is set against, then others.
fn compare<'a, const N: usize>(
    samples: impl Iterator<Item = &'a Sample>,
    language: Language,
    measure: impl Fn(&Sample) -> [f64; N],
) {
    let mut ratios = Vec::new();
    for sample in samples.filter(|sample| sample.language == language) {
        let found = measure(sample);
        ratios.push(found[1] / found[0]);
        row(
            &sample.name,
            found
                .map(|time| speed(sample.text.len(), time))
                .into_iter()
                .chain([times(found[1] / found[0])]),
        );
    }
    if !ratios.is_empty() {
        row(
            "Geometric mean",
            std::iter::repeat_n(String::new(), N).chain([times(geometric_mean(&ratios))]),
        );
    }
}

fn ours(text: &[u8], options: impl Into<Options>) -> Timer<'_> {
    let options = options.into();
    // A file with a mistake takes the same way, to an error.
    timer(move || Index::build(text, options))
}

fn python<'a>(peer: &'a str, sample: &'a Sample) -> Timer<'a> {
    Box::new(move |allowed| {
        let mut command = Command::new("python3");
        command
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/peers.py"))
            .arg(peer)
            .arg(&sample.path)
            .arg(allowed.as_secs_f64().to_string());
        let output = command.output().unwrap();
        String::from_utf8_lossy(&output.stdout)
            .trim()
            .parse()
            .unwrap_or_else(|_| panic!("{peer}: {output:?}"))
    })
}
