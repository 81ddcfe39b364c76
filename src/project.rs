//! A project's own words and settings, which `check` and the language server find in its folder.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::formats::kept_words;
use crate::formats::text::TextFile;
use crate::{Checker, DocumentOptions, Error, Markup, Result};

const SETTINGS_FILE: &str = ".phifst.toml";
const WORDS_FILE: &str = ".phifst-words.txt";

#[derive(Default, serde::Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Settings {
    words: Vec<String>,
    keep: Vec<PathBuf>,
    include: Vec<String>,
    exclude: Vec<String>,
    skip: Vec<String>,
    inline: Vec<String>,
    languages: Vec<String>,
    /// By extension.
    markup: BTreeMap<String, Markup>,
}

/// The files below a folder that has settings or words, or is the top of a repository.
pub(crate) struct Project {
    pub(crate) root: PathBuf,
    settings: Settings,
    words: Vec<String>,
    included: Gitignore,
    excluded: Gitignore,
}

impl Project {
    /// The root of the project that `folder`, an absolute path, lies in.
    pub(crate) fn root_of(folder: &Path) -> Option<&Path> {
        let is_root = |folder: &&Path| {
            [SETTINGS_FILE, WORDS_FILE, ".git"].iter().any(|name| folder.join(name).exists())
        };
        folder.ancestors().find(is_root)
    }

    /// Reads the settings and word lists in `root`. Fails if one of them is malformed.
    pub(crate) fn open(root: &Path) -> Result<Self> {
        let path = root.join(SETTINGS_FILE);
        let settings = if path.exists() { read_settings(&path)? } else { Settings::default() };
        let patterns = |lines| patterns(root, lines).map_err(|error| error.in_file(&path));
        let (included, excluded) = (patterns(&settings.include)?, patterns(&settings.exclude)?);
        let own_list = Some(Self::words_file(root)).filter(|list| list.exists());
        let mut words = settings.words.clone();
        for list in settings.keep.iter().map(|list| root.join(list)).chain(own_list) {
            words.extend(kept_words::read(&list, None)?);
        }
        Ok(Self { root: root.to_owned(), settings, words, included, excluded })
    }

    /// The list to which an editor adds the words of the project at `root`.
    pub(crate) fn words_file(root: &Path) -> PathBuf {
        root.join(WORDS_FILE)
    }

    /// The files that any project at `root` is read from, whether or not they exist.
    pub(crate) fn usual_files(root: &Path) -> [PathBuf; 2] {
        [root.join(SETTINGS_FILE), Self::words_file(root)]
    }

    /// Those, and the lists that its settings name.
    pub(crate) fn files(&self) -> impl Iterator<Item = PathBuf> {
        let lists = self.settings.keep.iter().map(|list| self.root.join(list));
        lists.chain(Self::usual_files(&self.root))
    }

    /// `checker`, with the project's words taken as right.
    pub(crate) fn checker(&self, mut checker: Checker) -> Checker {
        self.words.iter().for_each(|word| checker.add(word));
        checker
    }

    /// `options`, with the project's settings added for the file at `path`.
    pub(crate) fn options(&self, path: &Path, mut options: DocumentOptions) -> DocumentOptions {
        options.markup = options.markup.or(self.markup(path));
        options = self.settings.skip.iter().fold(options, DocumentOptions::skip);
        options = self.settings.inline.iter().fold(options, DocumentOptions::inline);
        self.settings.languages.iter().fold(options, DocumentOptions::language)
    }

    /// Whether the file at `path`, within the project, is prose whatever its name suggests.
    pub(crate) fn includes(&self, path: &Path) -> bool {
        self.markup(path).is_some() || matches(&self.included, path)
    }

    /// Whether the file at `path`, within the project, is never to be checked.
    pub(crate) fn excludes(&self, path: &Path) -> bool {
        matches(&self.excluded, path)
    }

    fn markup(&self, path: &Path) -> Option<Markup> {
        let extension = path.extension()?.to_str()?;
        let mut given = self.settings.markup.iter();
        let found =
            given.find(|(key, _)| key.trim_start_matches('.').eq_ignore_ascii_case(extension));
        found.map(|(_, &markup)| markup)
    }
}

/// The projects that have been met, so that each is read once.
#[derive(Default)]
pub(crate) struct Projects {
    by_root: HashMap<PathBuf, Arc<Project>>,
    by_folder: HashMap<PathBuf, Option<Arc<Project>>>,
}

impl Projects {
    /// The project that `folder`, an absolute path, lies in.
    pub(crate) fn of(&mut self, folder: &Path) -> Result<Option<Arc<Project>>> {
        if let Some(found) = self.by_folder.get(folder) {
            return Ok(found.clone());
        }
        let root = Project::root_of(folder);
        if let Some(root) = root.filter(|root| !self.by_root.contains_key(*root)) {
            self.by_root.insert(root.to_owned(), Arc::new(Project::open(root)?));
        }
        let found = root.and_then(|root| self.by_root.get(root)).cloned();
        self.by_folder.insert(folder.to_owned(), found.clone());
        Ok(found)
    }
}

fn read_settings(path: &Path) -> Result<Settings> {
    let file = TextFile::open(path, None)?;
    toml::from_str(file.text()).map_err(|fault| {
        let before = &file.text()[..fault.span().map_or(0, |span| span.start)];
        Error::invalid(fault.message()).at_line(1 + before.matches('\n').count()).in_file(path)
    })
}

/// Patterns as in .gitignore, for the paths below `root`.
pub(crate) fn patterns(root: &Path, lines: &[String]) -> Result<Gitignore> {
    let mut builder = GitignoreBuilder::new(root);
    for line in lines {
        builder.add_line(None, line).map_err(Error::invalid)?;
    }
    builder.build().map_err(Error::invalid)
}

/// Whether the file at `path`, or a folder that it lies in, matches.
pub(crate) fn matches(patterns: &Gitignore, path: &Path) -> bool {
    let below = path.strip_prefix(patterns.path());
    below.is_ok_and(|below| patterns.matched_path_or_any_parents(below, false).is_ignore())
}
