//! The browser's storage: a record for each piece of work in Web Storage, and its large parts in IndexedDB.

use deltarules_model::stored::{Record, part_bytes};
use deltarules_model::{ViewSettings, Work};
use js_sys::Uint8Array;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;

use crate::browser::{Storage, StorageError};
use crate::host::{get_part, prune_parts, put_part};

const WORK: &str = "work.";

pub fn record(id: &str) -> Option<Record> {
    Record::read(&Storage::Local.get(&[WORK, id].concat())?)
}

/// With their ids, the newest first.
pub fn all() -> Vec<(String, Record)> {
    let keys = Storage::Local.keys();
    let ids = keys.iter().filter_map(|key| key.strip_prefix(WORK));
    let mut all: Vec<_> = ids.filter_map(|id| Some((id.to_owned(), record(id)?))).collect();
    all.sort_unstable_by_key(|(_, record)| std::cmp::Reverse(record.saved_at));
    all
}

pub async fn read(mut record: Record) -> Option<(Work, ViewSettings)> {
    for (part, key) in record.apart() {
        let bytes = JsFuture::from(get_part(&key)).await.ok()?;
        record.supply(part, bytes.dyn_into::<Uint8Array>().ok()?.to_vec());
    }
    record.open()
}

/// The keys of the record must start with its id. Until all parts are stored, the old record stays whole.
pub async fn write(id: &str, new: &Record, work: &Work) -> Result<(), StorageError> {
    let (old, apart) = (record(id).map(|old| old.apart()).unwrap_or_default(), new.apart());
    for (part, key) in &apart {
        if !old.iter().any(|(_, stored)| stored == key) {
            let putting = put_part(key, &part_bytes(work, *part));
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
