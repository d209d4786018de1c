//! Any sheet imports soundly or is refused. Few changes get past an archive's checksums, so the bytes are the rows.
#![no_main]

use std::io::{Cursor, Write};

use deltarules_formats::import::{Settings, Source};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

const OTHER_PARTS: [(&str, &str); 5] = [
    (
        "_rels/.rels",
        r#"<Relationships><Relationship Id="r" Target="xl/workbook.xml"
        Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"/></Relationships>"#,
    ),
    (
        "xl/_rels/workbook.xml.rels",
        r#"<Relationships><Relationship Id="r" Target="worksheets/1.xml"
        Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"/></Relationships>"#,
    ),
    (
        "xl/workbook.xml",
        r#"<workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">
        <sheets><sheet name="T" sheetId="1" r:id="r"/></sheets></workbook>"#,
    ),
    (
        "xl/styles.xml",
        r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts><cellXfs>
        <xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="46"/><xf numFmtId="164"/></cellXfs></styleSheet>"#,
    ),
    ("xl/sharedStrings.xml", "<sst><si><t>a</t></si></sst>"),
];

libfuzzer_sys::fuzz_target!(|rows: &[u8]| {
    let sheet = [b"<worksheet><sheetData>", rows, b"</sheetData></worksheet>"].concat();
    let parts = OTHER_PARTS.map(|(path, xml)| (path, xml.as_bytes()));
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, xml) in parts.into_iter().chain([("xl/worksheets/1.xml", &sheet[..])]) {
        archive
            .start_file(path, SimpleFileOptions::default().compression_method(CompressionMethod::Stored))
            .unwrap();
        archive.write_all(xml).unwrap();
    }
    let bytes = archive.finish().unwrap().into_inner();
    deltarules_fuzz::check_import(&[Source::new("book.xlsx", &bytes)], &Settings::default());
});
