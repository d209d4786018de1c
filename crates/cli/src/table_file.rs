//! A table's file on disk, for the reader that may come back to it.

use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use deltarules_formats::check_file_size;
use deltarules_formats::table::Reopen;

use crate::failure::Failure;

pub struct DiskFile {
    path: PathBuf,
    first_seen: Metadata,
}

impl DiskFile {
    /// `None` for what can be read only once, such as a pipe, and for what is too large.
    pub fn at(path: &Path) -> Option<Self> {
        let first_seen =
            path.metadata().ok().filter(|metadata| metadata.is_file() && path != Path::new("-"))?;
        check_file_size(first_seen.len()).ok()?;
        Some(Self { path: path.into(), first_seen })
    }
}

impl Reopen for DiskFile {
    fn open(&self) -> io::Result<Box<dyn Read>> {
        let file = File::open(&self.path)?;
        let version = |metadata: &Metadata| (metadata.len(), metadata.modified().ok());
        if version(&file.metadata()?) != version(&self.first_seen) {
            return Err(io::Error::other("the file has changed"));
        }
        Ok(Box::new(file))
    }

    fn fail(&self) -> ! {
        Failure::from(format!("{} changed while it was being read; run this again", self.path.display()))
            .exit()
    }
}
