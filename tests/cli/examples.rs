//! Each example gives the answers that it pins.

use std::fs;
use std::path::Path;

use crate::folder::Folder;

#[test]
fn each_example_passes_its_own_tests() {
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples")).unwrap() {
        let path = entry.unwrap().path();
        let folder = Folder::new(fs::read(&path).unwrap());
        let (status, report) = folder.json(&["test", "a.tlp", "--timeout=120"]);
        let tests = report["tests"].as_array().unwrap();
        let have_passed = !tests.is_empty() && tests.iter().all(|it| it["status"] == "passed");
        assert!(status == 0 && have_passed, "{}: {report:#}", path.display());
    }
}
