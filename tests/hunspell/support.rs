//! Dictionaries in temporary folders.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use phifst::{Model, Options};
use tempfile::TempDir;

pub struct Folder(pub TempDir);

pub struct Outcome {
    pub code: Option<i32>,
    pub out: String,
    pub errors: String,
}

impl Folder {
    /// A folder with the dictionary `xx_XX`. In both texts `;` ends a line. The count is added.
    pub fn with(affixes: &str, words: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("xx_XX.aff", affixes.replace(';', "\n"));
        folder.write("xx_XX.dic", format!("1\n{}\n", words.replace(';', "\n")));
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    /// Compiled without the user's cache.
    pub fn model(&self) -> phifst::Result<Model> {
        Model::compile(&[self.path("xx_XX.dic")])
    }

    /// Runs the program in an empty folder inside this one, which is in `DICPATH`.
    pub fn run(&self, arguments: &str, input: &str) -> Outcome {
        fs::create_dir_all(self.path("work")).unwrap();
        let mut child = Command::new(env!("CARGO_BIN_EXE_phifst"))
            .args(arguments.split(' '))
            .current_dir(self.path("work"))
            .env("DICPATH", self.0.path())
            .env("HOME", self.path("work"))
            .env("PHIFST_CACHE", self.path("cache"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // A command that fails may not read its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome {
            code: output.status.code(),
            out: text(output.stdout),
            errors: text(output.stderr),
        }
    }
}

pub fn outputs(model: &Model, word: &str, options: &Options) -> Vec<String> {
    model.lookup_with(word, options).unwrap().results.into_iter().map(|it| it.output).collect()
}
