//! `deltarules grade`: the marks of a class, as CSV.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use deltarules_classroom::{AnswerFile, Entry, Gradebook};
use deltarules_engine::words::count;

use crate::exercises;
use crate::failure::Failure;
use crate::terminal::{printable, tell};

#[derive(clap::Args)]
pub struct Arguments {
    /// The teacher's copy of the exercise set
    set: PathBuf,
    /// Answer files, or folders that hold them at any depth
    #[arg(required = true)]
    answers: Vec<PathBuf>,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Result<(), Failure> {
    let set = exercises::load(&arguments.set)?;
    let grade = |path: &PathBuf| {
        let name = path.display().to_string();
        match read_answer(path) {
            Ok(bytes) => Entry::grade(&set, &name, &bytes),
            Err(error) => Entry::unread(&set, &name, &error.to_string()),
        }
    };
    let book = Gradebook::new(&set, files(&arguments.answers)?.iter().map(grade).collect());
    out.write_all(book.csv().as_bytes())?;

    let troubled = book.entries().iter().filter(|entry| !entry.problems.is_empty());
    for entry in troubled.clone() {
        tell(&printable(&format!("warning: {}: {}", entry.file, entry.problems.join("; "))));
    }
    tell(&format!("Graded {}, {} with problems.", count(book.entries().len(), "file"), troubled.count()));
    Ok(())
}

/// All that lies under the paths, apart from hidden files. Links are listed, but never followed.
fn files(paths: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    for path in paths {
        path.symlink_metadata().map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    }
    let (mut open, mut files) = (paths.to_vec(), Vec::new());
    while let Some(path) = open.pop() {
        let is_folder = path.symlink_metadata().is_ok_and(|metadata| metadata.is_dir());
        match is_folder.then(|| fs::read_dir(&path)) {
            Some(Ok(inside)) => {
                let shown =
                    inside.flatten().filter(|it| !it.file_name().as_encoded_bytes().starts_with(b"."));
                open.extend(shown.map(|it| it.path()));
            }
            _ => files.push(path),
        }
    }
    files.sort();
    files.dedup();
    Ok(files)
}

/// An unpacked submission may hold a link to another file, or a pipe that never ends.
fn read_answer(path: &Path) -> io::Result<Vec<u8>> {
    if !path.symlink_metadata()?.is_file() {
        return Err(io::Error::other("this is not a plain file, and was not opened"));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(AnswerFile::MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
