//! Choosing the sheet of a workbook.

use super::grid::{Grid, Sheet};
use crate::error::Advice;
use crate::formats::text::quoted;
use crate::warning::{amending, warn, withheld};
use crate::{Error, Result};

/// What `read` makes of the sheet that is `wanted`, or else of the only one that it can read.
pub(super) fn read_one<T>(
    sheets: &[Sheet],
    wanted: Option<&str>,
    read: impl Fn(&Grid) -> Result<T>,
) -> Result<T> {
    if let Some(wanted) = wanted {
        return read_sheet(find(sheets, wanted)?, &read);
    }
    let is_used =
        |sheet: &&Sheet| !sheet.is_hidden && !sheet.grid.as_ref().is_ok_and(Grid::is_empty);
    let used = Vec::from_iter(sheets.iter().filter(is_used));
    let is_readable =
        |sheet: &&Sheet| used.len() == 1 || withheld(|| read_sheet(sheet, &read)).0.is_ok();
    match Vec::from_iter(used.iter().copied().filter(is_readable))[..] {
        [] if used.is_empty() => read(&Grid::default()),
        [only] => {
            if used.len() > 1 {
                let others = names(used.iter().copied().filter(|sheet| sheet.name != only.name));
                let cause = format!("read the sheet {}, and left out {others}", quoted(&only.name));
                let advice = Advice::from("to confirm that, give ").setting("sheet", &only.name);
                warn(Error::invalid(cause).advising(advice));
            }
            read_sheet(only, &read)
        }
        _ => {
            let cause = format!("the workbook has the sheets {}", names(used.iter().copied()));
            let advice = Advice::from("choose one, as in ").setting("sheet", &used[0].name);
            Err(Error::invalid(cause).advising(advice))
        }
    }
}

fn find<'a>(sheets: &'a [Sheet], wanted: &str) -> Result<&'a Sheet> {
    let named = sheets.iter().find(|sheet| sheet.name.to_lowercase() == wanted.to_lowercase());
    let numbered = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    named.or_else(numbered).ok_or_else(|| {
        let present = names(sheets.iter());
        Error::usage(format!("the workbook has no sheet {}, only {present}", quoted(wanted)))
    })
}

fn read_sheet<T>(sheet: &Sheet, read: impl Fn(&Grid) -> Result<T>) -> Result<T> {
    amending(
        |error| error.in_part(format_args!("sheet {}", quoted(&sheet.name))),
        || {
            if let Some(row) = sheet.failed_row {
                warn(Error::invalid("a cell whose formula failed is taken as empty").at_line(row));
            }
            read(sheet.grid.as_ref().map_err(Error::clone)?)
        },
    )
}

fn names<'a>(sheets: impl Iterator<Item = &'a Sheet>) -> String {
    Vec::from_iter(sheets.map(|sheet| quoted(&sheet.name))).join(", ")
}
