//! Prints the heap that the index of a file takes, and then that of succinctly's. It is a program
//! of its own because counting allocations slows them.

use std::alloc::System;

use semi_index::{Index, Language};
use semi_ls_benches::Sample;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

fn heap_of<T>(build: impl FnOnce() -> T) -> usize {
    let region = Region::new(ALLOCATOR);
    let _built = build();
    let change = region.change();
    change.bytes_allocated - change.bytes_deallocated
}

fn main() {
    let sample = Sample::read(std::env::args_os().nth(1).unwrap().as_ref()).unwrap();
    let text = sample.text.as_bytes();
    let peer = match sample.language {
        Language::Yaml => heap_of(|| succinctly::yaml::YamlIndex::build(text)),
        Language::Csv => heap_of(|| succinctly::dsv::build_index(text, &Default::default())),
        _ => heap_of(|| succinctly::json::JsonIndex::build(text)),
    };
    println!("{} {peer}", heap_of(|| Index::new(text, sample.language)));
}
