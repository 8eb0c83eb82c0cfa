//! `--locate FILE:LINE:COLUMN`.

use std::{num::NonZeroUsize, path::Path};

use base::{
    Document,
    text::{LineColumn, Unit},
};
use ide::outline;

use super::Args;
use crate::console::{CliError, Status, print};

pub(super) fn run(args: &Args, place: &str) -> Result<Status, CliError> {
    let usage = || format!("`{place}` is not a place; expected FILE:LINE:COLUMN, counted from 1");
    let (path, position) = parse(place).ok_or_else(usage)?;
    let (input, text) = super::read(args, path)?;
    let document = Document::new(text, &input.format, input.absolute);
    let text = document.text();
    if position.line >= text.line_count() {
        return Err(format!("{} ends before line {}", path.display(), position.line + 1).into());
    }
    let path = outline::locate(&document, text.offset(position, Unit::Char)).path;
    print(|out| writeln!(out, "{path}"))?;
    Ok(Status::Clean)
}

fn parse(place: &str) -> Option<(&Path, LineColumn)> {
    let mut parts = place.rsplitn(3, ':');
    let mut number = || Some(parts.next()?.parse::<NonZeroUsize>().ok()?.get() - 1);
    let (column, line) = (number()?, number()?);
    Some((Path::new(parts.next()?), LineColumn { line, column }))
}
