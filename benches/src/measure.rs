//! Timing, and printing what was timed.

use std::{
    hint::black_box,
    process::{Command, Stdio},
    time::{Duration, Instant},
};

const ROUNDS: usize = 7;
const ROUND: Duration = Duration::from_millis(150);

/// Gives its best time, in seconds, over about the time that it is allowed.
pub(crate) type Timer<'a> = Box<dyn FnMut(Duration) -> f64 + 'a>;

/// Times `work`, without the dropping of what it makes.
pub(crate) fn timer<'a, T>(mut work: impl FnMut() -> T + 'a) -> Timer<'a> {
    prepared(|| (), move |()| work())
}

/// The same, with an input that is made afresh each time and not timed.
pub(crate) fn prepared<'a, I, T>(
    mut prepare: impl FnMut() -> I + 'a,
    mut work: impl FnMut(I) -> T + 'a,
) -> Timer<'a> {
    Box::new(move |allowed| {
        let (deadline, mut best) = (Instant::now() + allowed, f64::MAX);
        while best == f64::MAX || Instant::now() < deadline {
            let input = prepare();
            let start = Instant::now();
            let made = black_box(work(input));
            best = best.min(start.elapsed().as_secs_f64());
            drop(made);
        }
        best
    })
}

/// Times a whole run of `command`, which may report findings but must not fail.
pub(crate) fn process<'a>(mut command: Command) -> Timer<'a> {
    command.stdout(Stdio::null()).stderr(Stdio::null());
    timer(move || {
        let status = command.status();
        assert!(
            matches!(&status, Ok(status) if matches!(status.code(), Some(0 | 1))),
            "{:?}: {status:?}",
            command.get_program()
        );
    })
}

/// The best time of each. They take turns, so that a slow spell of the machine hits all alike.
pub(crate) fn race<const N: usize>(mut timers: [Timer<'_>; N]) -> [f64; N] {
    let best = race_all(&mut timers);
    std::array::from_fn(|number| best[number])
}

/// The same, for any number.
pub(crate) fn race_all(timers: &mut [Timer<'_>]) -> Vec<f64> {
    let mut best = vec![f64::MAX; timers.len()];
    for _ in 0..ROUNDS {
        // One run of something slow is as steady as many of something fast.
        for (best, timer) in
            best.iter_mut().zip(&mut *timers).filter(|(best, _)| **best == f64::MAX || **best < 3.0)
        {
            *best = best.min(timer(ROUND));
        }
    }
    best
}

pub(crate) fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

pub(crate) fn geometric_mean(ratios: &[f64]) -> f64 {
    ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)
}

/// Starts a Markdown table.
pub(crate) fn table(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

pub(crate) fn row(name: &str, cells: impl IntoIterator<Item = String>) {
    println!("| {name} | {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

/// Three significant digits, or a whole number.
pub(crate) fn number(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 4.0) as usize)
}

pub(crate) fn millis(seconds: f64) -> String {
    format!("{} ms", number(seconds * 1e3))
}

pub(crate) fn speed(bytes: usize, seconds: f64) -> String {
    number(bytes as f64 / seconds / 1e6)
}

pub(crate) fn megabytes(bytes: f64) -> String {
    format!("{} MB", number(bytes / 1e6))
}

pub(crate) fn times(ratio: f64) -> String {
    format!("{}x", number(ratio))
}
