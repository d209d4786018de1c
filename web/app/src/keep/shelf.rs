//! The browser's storage: a record for each piece of work in Web Storage, and its large parts in IndexedDB.

use deltarules_model::stored::{Record, part_bytes};
use deltarules_model::{View, Workbook};
use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;

use super::host::{get_part, prune_parts, put_part};
use crate::browser::{Storage, StorageError};

const WORK: &str = "work.";

pub fn record(id: &str) -> Option<Record> {
    Record::read(&Storage::Local.get(&[WORK, id].concat())?)
}

/// With their ids, the newest first.
pub fn records() -> Vec<(String, Record)> {
    let mut all: Vec<(String, Record)> = Vec::new();
    for key in Storage::Local.keys() {
        let Some((id, record)) = key.strip_prefix(WORK).and_then(|id| Some((id, record(id)?))) else {
            continue;
        };
        all.insert(all.partition_point(|(_, other)| other.saved_at > record.saved_at), (id.into(), record));
    }
    all
}

pub async fn read(mut record: Record) -> Option<(Workbook, View)> {
    for (part, key) in record.apart() {
        let bytes = JsFuture::from(get_part(&key)).await.ok()?;
        record.supply(part, bytes.dyn_into::<Uint8Array>().ok()?.to_vec());
    }
    record.open()
}

/// The keys of the record must start with its id. Until all parts are stored, the old record stays whole.
pub async fn write(id: &str, new: &Record, workbook: &Workbook) -> Result<(), StorageError> {
    let (old, apart) = (record(id).map(|old| old.apart()).unwrap_or_default(), new.apart());
    for (part, key) in &apart {
        if !old.iter().any(|(_, stored)| stored == key) {
            let putting = put_part(key, &part_bytes(workbook, *part));
            JsFuture::from(putting).await?;
        }
    }
    Storage::Local.set(&[WORK, id].concat(), &new.write())?;
    if old != apart {
        JsFuture::from(prune_parts(id, apart.into_iter().map(|(_, key)| key).collect())).await?;
    }
    Ok(())
}

pub fn remove(id: &str) {
    Storage::Local.remove(&[WORK, id].concat());
    drop(prune_parts(id, Vec::new()));
}
