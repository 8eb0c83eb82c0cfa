//! Criterion benchmarks of the library: `cargo bench -p semi-ls-benches`.
#![allow(missing_docs, reason = "criterion's macros make public items")]

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use semi_index::{Cursor, Index};
use semi_ls_tests::Folder;

fn index(criterion: &mut Criterion) {
    let scratch = Folder::with(&[]);
    for sample in semi_ls_benches::samples(&[], &scratch.path("samples")) {
        let (text, at) = (sample.text.as_bytes(), sample.middle());
        let built = Index::new(text, sample.language);
        let mut group = criterion.benchmark_group(&sample.name);

        let mut offset = 0;
        group.bench_function("locate", |bencher| {
            bencher.iter(|| {
                offset = (offset + 7919) % text.len();
                built.locate_offset(offset).map(Cursor::path)
            });
        });
        let typed = [&text[..at], b"x", &text[at..]].concat();
        group.bench_function("edit", |bencher| {
            bencher.iter(|| built.clone().edit(at..at, |text| *text = &typed))
        });

        let nodes = || built.documents().flat_map(Cursor::descendants);
        let widest = nodes().max_by_key(|node| node.children().count()).unwrap();
        group.throughput(Throughput::Elements(widest.child_count() as u64));
        group.bench_function("siblings", |bencher| {
            bencher.iter(|| black_box(widest).children().count())
        });

        group.throughput(Throughput::Bytes(text.len() as u64));
        group.bench_function("build", |bencher| {
            bencher.iter(|| Index::new(black_box(text), sample.language))
        });
    }
}

criterion_group!(benches, index);
criterion_main!(benches);
