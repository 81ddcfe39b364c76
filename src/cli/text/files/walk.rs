//! From the paths on the command line to the files that hold prose.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;

use super::input::Input;
use crate::cli::outcome::{complain, warn};
use crate::project::{Projects, matches, patterns};
use crate::{Error, ErrorKind, Markup, Result};

/// Files without an extension are mostly prose, as README is. These are not.
const BUILD_FILES: [&str; 7] =
    ["makefile", "gnumakefile", "dockerfile", "containerfile", "justfile", "gemfile", "rakefile"];

/// Which files of a folder to take.
pub(super) struct Filter<'a> {
    pub(super) include: &'a [String],
    pub(super) exclude: &'a [String],
    pub(super) takes_ignored: bool,
    /// Where output goes. If it lies within a folder, it is passed over.
    pub(super) output_folder: Option<PathBuf>,
    /// `None` if projects' settings do not apply.
    pub(super) projects: Option<Projects>,
}

/// The texts of a command, in their order.
#[derive(Default)]
pub(in crate::cli::text) struct Inputs {
    pub(super) list: Vec<Input>,
    /// The command line names a folder, or more than one file.
    pub(in crate::cli::text) are_many: bool,
    /// Some folder could not be read, which has been reported.
    pub(super) has_faults: bool,
    seen: HashSet<PathBuf>,
}

impl Inputs {
    /// Fails if a pattern or a project's settings are malformed.
    pub(super) fn find(paths: &[PathBuf], mut filter: Filter) -> Result<Self> {
        let standard_input = [PathBuf::from("-")];
        let mut inputs = Self { are_many: paths.len() > 1, ..Self::default() };
        for path in if paths.is_empty() { &standard_input } else { paths } {
            if path.is_dir() && path.as_os_str() != "-" {
                inputs.are_many = true;
                inputs.add_folder(path, &mut filter)?;
            } else {
                inputs.add(path, None, &mut filter, |_| true)?;
            }
        }
        if inputs.list.is_empty() && !inputs.has_faults {
            warn("no file is left to read; --include and --no-ignore take in more of a folder");
        }
        Ok(inputs)
    }

    /// Whether the file with the canonical path `real` is among them.
    pub(super) fn has(&self, real: &Path) -> bool {
        self.seen.contains(real)
    }

    fn add_folder(&mut self, folder: &Path, filter: &mut Filter) -> Result<()> {
        let root = folder.canonicalize().map_err(|cause| Error::io(folder, cause))?;
        let (included, excluded) =
            (patterns(&root, filter.include)?, patterns(&root, filter.exclude)?);
        let output = filter.output_folder.clone().filter(|output| !root.starts_with(output));
        let mut walk = WalkBuilder::new(folder);
        walk.standard_filters(!filter.takes_ignored).require_git(Self::is_in_repository(&root));
        walk.filter_entry(|entry| entry.file_name() != ".git").sort_by_file_name(Ord::cmp);
        for entry in walk.build() {
            match entry {
                Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_file()) => {
                    let below = entry.path().strip_prefix(folder).unwrap_or(entry.path());
                    let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
                    let real = root.join(below);
                    let is_output = output.as_ref().is_some_and(|output| real.starts_with(output));
                    if !is_output && !matches(&excluded, &real) {
                        let is_taken = |real: &Path| matches(&included, real) || is_prose(real);
                        self.add(path, Some(below), filter, is_taken)?;
                    }
                }
                Ok(_) => {}
                Err(fault) => {
                    complain(&Error::new(ErrorKind::Io, fault));
                    self.has_faults = true;
                }
            }
        }
        Ok(())
    }

    /// Within a repository no .gitignore above its top counts. Outside one they all do.
    fn is_in_repository(folder: &Path) -> bool {
        folder.ancestors().any(|folder| folder.join(".git").exists())
    }

    fn add(
        &mut self,
        path: &Path,
        below: Option<&Path>,
        filter: &mut Filter,
        is_taken: impl Fn(&Path) -> bool,
    ) -> Result<()> {
        let is_standard_input = path.as_os_str() == "-";
        let real = path.canonicalize().or_else(|_| std::path::absolute(path));
        let real = real.map_err(|cause| Error::io(path, cause))?;
        let project = match (&mut filter.projects, real.parent()) {
            (Some(projects), Some(folder)) => projects.of(folder)?,
            _ => None,
        };
        let rules = project.as_deref().filter(|_| !is_standard_input);
        let is_left = rules.is_some_and(|project| project.excludes(&real));
        let is_wanted = rules.is_some_and(|project| project.includes(&real)) || is_taken(&real);
        if is_wanted && !is_left && self.seen.insert(real) {
            let name =
                if is_standard_input { "standard input".into() } else { path.to_string_lossy() };
            self.list.push(Input {
                path: path.to_owned(),
                name: name.into_owned(),
                project,
                below: below.or(path.file_name().map(Path::new)).unwrap_or(path).to_owned(),
                is_named: below.is_none(),
            });
        }
        Ok(())
    }
}

/// Whether a file in a folder is taken without being asked for. Source code and data are not.
fn is_prose(path: &Path) -> bool {
    if path.extension().is_some() {
        return Markup::of_path(path).is_some();
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut start = [0; 2];
    let is_read = File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok();
    let is_script = is_read && start == *b"#!";
    !is_script && !name.starts_with('.') && !BUILD_FILES.contains(&name.as_str())
}
