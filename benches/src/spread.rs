//! Joins the reports of several runs into one.

use crate::measure::{median, number};

/// Each figure becomes its median, and each ratio also gets its least and greatest value.
pub(crate) fn join(reports: &[String]) -> String {
    let lines: Vec<Vec<_>> = reports.iter().map(|report| report.lines().collect()).collect();
    let join_line = |number: usize| {
        let cells: Vec<Vec<_>> =
            lines.iter().map(|own| own[number].split(" |").collect()).collect();
        let join_column = |column| join_cell(&Vec::from_iter(cells.iter().map(|own| own[column])));
        Vec::from_iter((0..cells[0].len()).map(join_column)).join(" |") + "\n"
    };
    (0..lines[0].len()).map(join_line).collect()
}

fn join_cell(versions: &[&str]) -> String {
    let figures: Option<Vec<_>> = versions.iter().map(|cell| figure(cell)).collect();
    let Some(figures) = figures else {
        let mut distinct = versions.to_vec();
        distinct.dedup();
        return distinct.join(" /");
    };
    let (values, unit) = (Vec::from_iter(figures.iter().map(|&(value, _)| value)), figures[0].1);
    let [least, greatest] =
        [f64::min, f64::max].map(|pick| values.iter().copied().fold(values[0], pick));
    match unit {
        "x" => format!(" {}x ({}–{})", number(median(values)), number(least), number(greatest)),
        _ if least == greatest => versions[0].to_owned(),
        _ => format!(" {}{unit}", number(median(values))),
    }
}

/// The number that starts a cell, and its unit.
fn figure(cell: &str) -> Option<(f64, &str)> {
    let cell = cell.trim_start();
    let (value, unit) =
        cell.split_at(cell.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(cell.len()));
    Some((value.parse().ok()?, unit))
}
