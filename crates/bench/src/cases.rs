//! The documents of each group: generated, or taken from a folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail};
use deltarules_engine::{Document, FileRequest, Files, Semantics, TableFile};
use deltarules_samples::{Sample, cover, dirty, mas, tangled};
use serde::Deserialize;

use crate::{Options, pricing, tpch};

pub struct Case {
    pub name: String,
    pub document: PathBuf,
    /// The sizes that are known beforehand.
    pub expected: BTreeMap<Semantics, usize>,
}

impl Case {
    /// Writes a sample into a folder of its own.
    pub fn write(options: &Options, name: &str, sample: &Sample) -> Result<Self> {
        Self::write_files(options, name, &sample.text, &sample.files)
    }

    /// Writes a document and its files, each a name and a content, into a folder of their own.
    pub fn write_files(
        options: &Options,
        name: &str,
        text: &str,
        files: &[(String, String)],
    ) -> Result<Self> {
        let folder = options.data.join(name);
        fs::create_dir_all(&folder)?;
        for (file, content) in files {
            fs::write(folder.join(file), content)?;
        }
        Self::write_in(&folder, name, text)
    }

    pub fn write_in(folder: &Path, name: &str, text: &str) -> Result<Self> {
        let document = folder.join(format!("{name}.dl"));
        fs::write(&document, text)?;
        Ok(Self { name: name.to_owned(), document, expected: BTreeMap::new() })
    }

    pub fn expecting(self, sizes: &[usize]) -> Self {
        Self { expected: Semantics::MAIN.into_iter().zip(sizes.iter().copied()).collect(), ..self }
    }

    /// The document, its text, and the files that it reads.
    pub fn load(&self) -> Result<(Document, String, Vec<PathBuf>)> {
        let text = fs::read_to_string(&self.document)?;
        let mut files = Beside { document: &self.document, read: Vec::new() };
        let document =
            Document::load(&text, &mut files).map_err(|faults| anyhow!("{}: {faults:?}", self.name))?;
        Ok((document, text, files.read))
    }
}

struct Beside<'a> {
    document: &'a Path,
    read: Vec<PathBuf>,
}

impl Files for Beside<'_> {
    fn read(&mut self, request: &FileRequest<'_>) -> Option<Result<TableFile, String>> {
        let path = self.document.with_file_name(request.path?);
        let bytes = fs::read(&path).ok()?;
        self.read.push(path);
        Some(deltarules_formats::table::load(request.path?, &bytes, request))
    }
}

pub fn of(group: &str, options: &Options) -> Result<Vec<Case>> {
    if let Some(folder) =
        options.cases.as_ref().map(|cases| cases.join(group)).filter(|folder| folder.is_dir())
    {
        return from_folder(group, &folder, options);
    }
    let write = |name: String, sample: Sample| Case::write(options, &format!("{group}-{name}"), &sample);
    match group {
        "mas" => {
            (1..=20).map(|number| write(format!("{number:02}"), mas::program(number, 124_000))).collect()
        }
        "tpch" => {
            let folder = tpch::data(tpch::PAPERS_SCALE, options)?;
            let text = deltarules_samples::tpch::program_for_files;
            (1..=6).map(|number| Case::write_in(&folder, &format!("tpch-{number}"), &text(number))).collect()
        }
        "denial" => {
            let authors = |errors| dirty::authors(5000, errors, &dirty::AUTHOR_DEPENDENCIES);
            let cases = [100, 300, 700, 1000]
                .map(|errors| write(format!("authors-{errors}-errors"), authors(errors)));
            cases.into_iter().chain([write("hospital".into(), dirty::hospitals(1000, 40, 1))]).collect()
        }
        "dirty" => [(2000, 10), (2000, 50), (5000, 25), (10_000, 10), (10_000, 50)]
            .into_iter()
            .map(|(rows, wrong)| {
                write(format!("{rows}-rows-{wrong}-percent"), dirty::hospitals(rows, wrong, 1))
            })
            .collect(),
        "tangled" => Ok(vec![
            write("three-keys-1000".into(), tangled::three_keys(1000, 500, 1))?,
            write("three-keys-crowded-300".into(), tangled::three_keys(300, 100, 1))?,
            write("three-keys-crowded-5000".into(), tangled::three_keys(5000, 50, 1))?,
            write("linked-10000".into(), tangled::linked(10_000, 3000, 1))?,
            write("hospital-35-percent".into(), tangled::hospitals(1000, 35, 1))?,
            write("hospital-55-percent".into(), tangled::hospitals(1000, 55, 1))?,
        ]),
        "costs" => {
            let plain = [of("mas", options)?, of("denial", options)?, of("dirty", options)?];
            plain.iter().flatten().map(|case| pricing::with_costs(case, options)).collect()
        }
        "cover" => Ok(vec![
            write("network-6000".into(), cover::preferential(6000, 3, 1))?,
            write("random-9000-sparse".into(), cover::random(9000, 11_000, 1))?,
            write("random-200".into(), cover::random(200, 800, 1))?,
            write("planted-20x11".into(), cover::planted(20, 11, 1))?.expecting(&[200, 200]),
            write("planted-30x15".into(), cover::planted(30, 15, 1))?.expecting(&[420, 420]),
        ]),
        _ => bail!("there is no group `{group}`; see --help"),
    }
}

/// Each `NAME.dl`, with the sizes in `NAME.json` if there is one. TPC-H programs run on the generated tables.
fn from_folder(group: &str, folder: &Path, options: &Options) -> Result<Vec<Case>> {
    #[derive(Deserialize)]
    struct Answer {
        size: usize,
    }
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "dl"));
    paths.sort();
    let case = |mut document: PathBuf| {
        let name = format!("{group}-{}", document.file_stem().unwrap_or_default().display());
        let answers: BTreeMap<Semantics, Answer> = match fs::read(document.with_extension("json")) {
            Ok(json) => serde_json::from_slice(&json).with_context(|| format!("the answers of {name}"))?,
            Err(_) => BTreeMap::new(),
        };
        if group == "tpch" {
            document = Case::write_in(
                &tpch::data(tpch::PAPERS_SCALE, options)?,
                &name,
                &fs::read_to_string(document)?,
            )?
            .document;
        }
        let expected = answers.into_iter().map(|(semantics, answer)| (semantics, answer.size)).collect();
        Ok(Case { name, document, expected })
    };
    paths.into_iter().map(case).collect()
}
