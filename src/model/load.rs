//! From a name or from paths to a model: a built-in, a dictionary, a manifest, stage files or a
//! compiled file.

use std::path::Path;

use super::Model;
#[cfg(feature = "formats")]
use super::dictionary::{self, Part};
use crate::storage::Bytes;
use crate::warning::amending;
use crate::{Error, Result};

impl Model {
    /// Opens a built-in model by its name, or a file: a compiled model, a manifest (`*.toml`), a
    /// speller archive, or a single stage in any format that phifst reads. Write `./en` for a file
    /// that has a built-in's name.
    ///
    /// A Hunspell dictionary is opened by its `.dic` file, or by a name such as `de_DE`, which is
    /// looked for in `DICPATH` and the system's folders. It is compiled once, into the user's cache.
    ///
    /// A compiled model is mapped into memory. While it is open, replace the file only by renaming
    /// another over it, as [`save`](Self::save) does: writing into it, as `cp` does, can kill the
    /// process with `SIGBUS`. If that may happen, use [`load_in_memory`](Self::load_in_memory).
    ///
    /// # Errors
    ///
    /// If there is no such model, or a file cannot be read, is malformed or is damaged.
    pub fn load(name_or_path: impl AsRef<Path>) -> Result<Self> {
        amending(advising_compilation, || Self::load_by(name_or_path.as_ref(), Bytes::open))
    }

    /// As [`load`](Self::load), but a compiled model is copied into memory, so nothing that later
    /// happens to the file touches it. Processes then do not share that memory.
    ///
    /// # Errors
    ///
    /// As [`load`](Self::load).
    pub fn load_in_memory(name_or_path: impl AsRef<Path>) -> Result<Self> {
        amending(advising_compilation, || Self::load_by(name_or_path.as_ref(), Bytes::read))
    }

    /// For the commands that take reading options: a model, or stage files in cascade order.
    #[cfg(feature = "cli")]
    pub(crate) fn load_or_compile(
        paths: &[impl AsRef<Path>],
        options: &crate::formats::ReadOptions,
    ) -> Result<Self> {
        match paths {
            [only] if *options == Default::default() => Self::load_by(only.as_ref(), Bytes::open),
            stages => Self::from_sources(stages, options),
        }
    }

    fn load_by(path: &Path, open: fn(&Path) -> Result<Bytes>) -> Result<Self> {
        #[cfg(feature = "builtin")]
        if let Some(model) = path.to_str().and_then(|name| builtin(name, open)) {
            return model;
        }
        #[cfg(feature = "formats")]
        if let Some(files) = dictionary::installed::named_by(path) {
            return dictionary::cached_speller(&files, open);
        }
        #[cfg(feature = "formats")]
        if !is_compiled(path)? {
            return Self::from_sources(&[path], &Default::default());
        }
        Self::read(open(path)?).map_err(|error| error.in_file(path))
    }

    /// The model of one manifest, or of stage files in cascade order.
    ///
    /// # Errors
    ///
    /// If a file cannot be read or is malformed, or a manifest is not given alone.
    #[cfg(feature = "formats")]
    pub fn compile(paths: &[impl AsRef<Path>]) -> Result<Self> {
        amending(advising_compilation, || Self::from_sources(paths, &Default::default()))
    }

    #[cfg(feature = "formats")]
    fn from_sources(
        paths: &[impl AsRef<Path>],
        options: &crate::formats::ReadOptions,
    ) -> Result<Self> {
        let (mut builder, mut stages, mut lexicon) = (Self::builder(), Vec::new(), None);
        for (index, path) in paths.iter().map(AsRef::as_ref).enumerate() {
            if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
                if paths.len() > 1 || *options != Default::default() {
                    let cause =
                        "a manifest lists all stages and how to read them, so give it alone";
                    return Err(Error::usage(cause).in_file(path));
                }
                return super::manifest::load(path);
            }
            if let Some(files) = dictionary::installed::named_by(path) {
                if paths.len() == 1 {
                    return dictionary::speller(&files, Vec::new());
                } else if index + 1 < paths.len() {
                    let cause = "a Hunspell dictionary must be the last of the stage files";
                    return Err(Error::usage(cause).in_file(path));
                }
                let made = dictionary::Stages::new(&files, Vec::new(), Part::Lexicon)?;
                (builder, lexicon) = (builder.verdicts(made.verdicts), Some(stages.len()));
                stages.push((files.name(), made.lexicon));
                continue;
            }
            if is_compiled(path)? {
                let cause = "this is a compiled model, not a stage; `export` writes out its stages";
                return Err(Error::invalid(cause).in_file(path));
            }
            let file = crate::formats::read_stages(path, &options.for_files(paths.len()))?;
            let file = if paths.len() == 1 { file.alone()? } else { file };
            if index == 0 {
                builder = builder.tokens(file.tokens);
            }
            lexicon = lexicon.or(file.lexicon.map(|stage| stages.len() + stage));
            stages.extend(file.stages);
        }
        options.check_marks(stages.iter().map(|(_, machine)| machine))?;
        if let Some(stage) = lexicon {
            builder = builder.lexicon(stage..stage + 1);
        }
        stages
            .into_iter()
            .fold(builder, |builder, (name, machine)| builder.stage(name, machine))
            .build()
    }
}

/// `None` if no built-in has this name. `open` reads its compiled form from the user's cache.
#[cfg(feature = "builtin")]
fn builtin(name: &str, open: fn(&Path) -> Result<Bytes>) -> Option<Result<Model>> {
    use super::manifest::{self, Folder};
    use crate::formats::text::TextFile;

    let (file_name, bytes) = super::embedded::manifest(name)?;
    let compile =
        || manifest::read(&TextFile::from_bytes(file_name, bytes, None)?, Folder::Builtin);
    Some(super::user_cache::CacheEntry::new(name, ()).load_or_compile(open, compile))
}

fn advising_compilation(error: Error) -> Error {
    error.readvising(|advice| {
        format!("{advice} (to `phifst compile`, and then use the compiled model)")
    })
}

/// Whether the file begins as a compiled one. A pipe cannot be read twice, so its name decides.
#[cfg(feature = "formats")]
fn is_compiled(path: &Path) -> Result<bool> {
    use std::io::Read;

    let metadata = path.metadata().map_err(|cause| not_found(path, cause))?;
    let is_named_so = path.extension().is_some_and(|extension| extension == "phi");
    if is_named_so || !metadata.is_file() {
        return Ok(is_named_so);
    }
    let mut start = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(8).read_to_end(&mut start));
    read.map_err(|cause| Error::io(path, cause))?;
    Ok(crate::storage::is_container(&start))
}

#[cfg(feature = "formats")]
fn not_found(path: &Path, cause: std::io::Error) -> Error {
    #[cfg(feature = "builtin")]
    if cause.kind() == std::io::ErrorKind::NotFound && path.extension().is_none() {
        let names = super::embedded::model_names().join(", ");
        let cause = format!(
            "there is no such file or Hunspell dictionary, and the built-in models are {names}"
        );
        return Error::new(crate::ErrorKind::Io, cause).in_file(path);
    }
    Error::io(path, cause)
}
