//! The public conformance suites.

use semi_index::{Index, Language, Options};
use serde_json::Value;

use crate::{
    checks::{assert_stream_agrees, assert_well_formed},
    support::data,
    token_checks::assert_tokens_fit,
};

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
fn yaml_test_suite() {
    let path = data("suites/yaml/cases.json");
    let cases: Vec<Value> = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    let mut failures = Vec::new();
    for case in &cases {
        let expected = (case["error"] != true).then(|| case["events"].as_str().unwrap());
        for (line_break, segment_size) in
            [("\n", usize::MAX), ("\r\n", usize::MAX), ("\r", usize::MAX), ("\n", 1)]
        {
            let text = case["yaml"].as_str().unwrap().replace('\n', line_break);
            let options = Options::new(Language::Yaml).segment_size(segment_size);
            let events = Index::build(text.as_bytes(), options)
                .map(|index| index.event_notation().to_string());
            if events.as_deref().ok() != expected {
                failures
                    .push(format!("{} {text:?}\n  got {events:?}\n  not {expected:?}", case["id"]));
                break;
            }
            assert_well_formed(&Index::new(text.as_bytes(), options));
            assert_stream_agrees(text.as_bytes(), options, &[1]);
            assert_tokens_fit(text.as_bytes(), options);
        }
    }
    assert!(failures.is_empty(), "{} failures:\n{}", failures.len(), failures.join("\n"));
    assert_eq!((cases.len(), cases.iter().filter(|case| case["error"] == true).count()), (402, 94));
}

#[test]
#[cfg_attr(not(has_data), ignore = "needs SEMI_LS_DATA")]
fn json_test_suite() {
    let folder = data("suites/json");
    let (mut accepted, mut rejected) = (0, 0);
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        let text = std::fs::read(&path).unwrap();
        match (&name[..2], Index::build(&text, Language::Json)) {
            ("y_", Ok(_)) => accepted += 1,
            ("n_", Err(_)) => rejected += 1,
            ("y_" | "n_", result) => panic!("{name}: {result:?}"),
            _ => continue,
        }
        if text.len() < 1000 {
            assert_stream_agrees(&text, Language::Json.into(), &[1]);
        }
    }
    assert_eq!((accepted, rejected), (95, 188));
}
