//! Workbooks of Excel (`.xlsx`, `.xlsb`, `.xls`) and OpenDocument (`.ods`).

use std::borrow::Cow;
use std::io::Cursor;
use std::panic::catch_unwind;

use calamine::{Data, Reader, SheetType, SheetVisible, Sheets};

use super::grid::{Grid, MAX_COLUMNS, Sheet, too_wide};
use super::number::unmistakable;
use crate::formats::bytes::{MAX_UNPACKED_BYTES, ensure_memory};
use crate::formats::foreign;
use crate::{Error, Result};

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;
/// A row and a column, counted from 0, and what stands there.
type Cell = ((usize, usize), Data);

/// The worksheets in their order.
pub(super) fn read(bytes: &[u8]) -> Result<Vec<Sheet>> {
    check_size(bytes)?;
    // calamine indexes by numbers from the file, and so panics on some damaged ones.
    catch_unwind(|| sheets(bytes)).unwrap_or_else(|_| Err(damaged("it cannot be parsed")))
}

fn check_size(bytes: &[u8]) -> Result<()> {
    let archive = zip::ZipArchive::new(Cursor::new(bytes)).ok();
    let size = archive.and_then(|archive| archive.decompressed_size()).unwrap_or(0);
    if size > u128::from(MAX_UNPACKED_BYTES) {
        let limit = MAX_UNPACKED_BYTES >> 20;
        return Err(Error::limit(format!("the workbook unpacks to more than {limit} MiB")));
    }
    ensure_memory(2 * size as usize)
}

fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|_| {
        foreign::is("an archive or a document, or a workbook that is damaged or has a password")
    })?;
    let listed = workbook.sheets_metadata().to_vec();
    let worksheets = listed.into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let read = |listed: calamine::Sheet| {
        let cells = cells(&mut workbook, &listed.name).map_err(damaged)?;
        let is_hidden = listed.visible != SheetVisible::Visible;
        let failed_row = cells.iter().find(|(_, value)| matches!(value, Data::Error(_)));
        let failed_row = failed_row.map(|((row, _), _)| row + 1);
        Ok(Sheet { name: listed.name, is_hidden, failed_row, grid: grid(cells) })
    };
    worksheets.map(read).collect()
}

fn cells(workbook: &mut Workbook, sheet: &str) -> Result<Vec<Cell>, calamine::Error> {
    let mut cells = Vec::new();
    // A range has memory for every cell up to the farthest, so one stray cell can cost gigabytes.
    if let Sheets::Xlsx(workbook) = workbook {
        let mut reader = workbook.worksheet_cells_reader(sheet)?;
        while let Some(cell) = reader.next_cell()? {
            let (row, column) = cell.get_position();
            cells.push(((row as usize, column as usize), cell.get_value().clone().into()));
        }
        cells.retain(|(_, value)| *value != Data::Empty);
        cells.sort_by_key(|(place, _)| *place);
    } else {
        let range = workbook.worksheet_range(sheet)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            cells.push(((top as usize + row, left as usize + column), value.clone()));
        }
    }
    Ok(cells)
}

fn grid(cells: Vec<Cell>) -> Result<Grid<'static>> {
    let (mut grid, mut next_row) = (Grid::default(), 0);
    for row_cells in cells.chunk_by(|(left, _), (right, _)| left.0 == right.0) {
        let ((row, last_column), _) = row_cells[row_cells.len() - 1];
        if last_column >= MAX_COLUMNS {
            return Err(too_wide().at_line(row + 1));
        }
        if row > next_row {
            grid.push(row, []);
        }
        let mut texts = vec![Cow::Borrowed(""); last_column + 1];
        row_cells.iter().for_each(|((_, column), value)| texts[*column] = text(value).into());
        grid.push(row + 1, texts);
        next_row = row + 1;
    }
    Ok(grid)
}

fn text(value: &Data) -> String {
    match value {
        Data::Float(number) => unmistakable(number.to_string()),
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        Data::Error(_) => String::new(),
        _ => value.to_string().trim().to_owned(),
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::invalid(format!("the workbook is damaged: {cause}"))
}
