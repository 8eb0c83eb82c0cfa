//! Downloads, against a server of the test's own on loopback.

use std::{
    io::{BufRead, BufReader, Write},
    net::{TcpListener, TcpStream},
    sync::{Arc, Mutex},
    time::{Duration, SystemTime},
};

use semi_ls_tests::{Folder, Output};
use serde_json::json;

use crate::support::{await_findings, brief, server_with};

struct Site {
    address: String,
    /// The targets of the requests so far.
    log: Arc<Mutex<Vec<String>>>,
}

impl Site {
    fn start() -> Site {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let site = Site {
            address: format!("http://{}", listener.local_addr().unwrap()),
            log: Arc::default(),
        };
        let (address, log) = (site.address.clone(), Arc::clone(&site.log));
        std::thread::spawn(move || {
            for stream in listener.incoming() {
                let (address, log) = (address.clone(), Arc::clone(&log));
                std::thread::spawn(move || answer(stream.unwrap(), &address, &log));
            }
        });
        site
    }

    fn take_log(&self) -> Vec<String> {
        std::mem::take(&mut self.log.lock().unwrap())
    }

    /// The messages for a file that names the schema at `path`.
    fn check(&self, folder: &Folder, path: &str, flags: &[&str]) -> Vec<String> {
        folder.write(
            "a.yaml",
            format!("# yaml-language-server: $schema={}{path}\nsize: big\n", self.address),
        );
        let catalog = format!("{}/catalog", self.address);
        messages(
            &folder.run(
                &[
                    &["--check", "a.yaml", "--format", "concise", "--schema-catalog", &catalog],
                    flags,
                ]
                .concat(),
            ),
        )
    }
}

fn messages(output: &Output) -> Vec<String> {
    output.out.lines().map(|line| line.split_once(": ").unwrap().1.to_owned()).collect()
}

fn answer(mut stream: TcpStream, address: &str, log: &Mutex<Vec<String>>) -> Option<()> {
    let head: Vec<_> = BufReader::new(&stream)
        .lines()
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty())
        .collect();
    let target = head.first()?.split(' ').nth(1)?;
    log.lock().unwrap().push(target.to_owned());
    let is_again = log.lock().unwrap().iter().filter(|logged| *logged == target).count() > 1;
    let (status, body) = match target {
        // As a proxy, it plays the far end too.
        _ if head[0].starts_with("CONNECT") => {
            stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").ok()?;
            return answer(stream, address, log);
        }
        "/once" if is_again => ("503 Unavailable", String::new()),
        "/schema" | "/once" | "/shop.example/pot_v1.json" => ("200 OK", json!({"properties": {"size": {"type": "integer"}}}).to_string()),
        "/catalog" => ("200 OK", json!({"schemas": [{"fileMatch": ["**/shop/*.yml"], "url": format!("{address}/schema")}]}).to_string()),
        "/moved" => ("302 Found\r\nLocation: /schema", String::new()),
        "/latest" => ("302 Found\r\nLocation: /v2/outer", String::new()),
        "/v2/outer" => ("200 OK", json!({"$ref": "inner"}).to_string()),
        "/v2/inner" => ("302 Found\r\nLocation: ../schema", String::new()),
        "/loop" => ("302 Found\r\nLocation: /loop", String::new()),
        "/page" => ("200 OK", "<html>Sign in</html>".to_owned()),
        "/local" => ("200 OK", json!({"$ref": "file:///nowhere.json"}).to_string()),
        "/huge" => ("200 OK", " ".repeat(33 << 20)),
        "/slow" => return BufReader::new(&stream).lines().next().map(drop),
        _ => ("404 Not Found", String::new()),
    };
    write!(
        stream,
        "HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{body}",
        body.len()
    )
    .ok()
}

const FOUND: [&str; 1] = ["error: expected an integer, found the string `big` [schema]"];
const ON: &[&str] = &["--download-schemas"];

#[test]
fn nothing_is_fetched_unless_allowed() {
    let (site, folder) = (Site::start(), Folder::with(&[]));
    let found = site.check(&folder, "/schema", &[]);
    assert!(
        matches!(&found[..], [only] if only.starts_with("warning") && only.contains("--download-schemas")),
        "{found:?}"
    );
    folder.write("semi-ls.toml", "download-schemas = true");
    assert_eq!(folder.run(&["--check"]).status, 2);
    assert_eq!(site.take_log(), [""; 0]);
}

#[test]
fn a_download_is_cached_and_a_corrupt_entry_replaced() {
    let (site, folder) = (Site::start(), Folder::with(&[]));
    assert_eq!(
        [
            site.check(&folder, "/moved", ON),
            site.check(&folder, "/moved", ON),
            site.check(&folder, "/moved", &[])
        ],
        [FOUND; 3]
    );
    assert_eq!(site.take_log(), ["/moved", "/schema"]);
    let entries: Vec<_> = std::fs::read_dir(folder.path(".cache/schemas"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    let [entry] = &entries[..] else { panic!("{entries:?}") };
    std::fs::write(entry, "{\"properties\": {\"si").unwrap();
    assert_eq!(site.check(&folder, "/moved", ON), FOUND);
    assert_eq!(site.take_log(), ["/moved", "/schema"]);
}

#[test]
fn references_count_from_the_address_after_redirects() {
    let (site, folder) = (Site::start(), Folder::with(&[]));
    assert_eq!(
        [site.check(&folder, "/latest", ON), site.check(&folder, "/latest", &[])],
        [FOUND; 2]
    );
}

#[test]
fn a_socks_proxy_is_never_bypassed() {
    let (site, folder) = (Site::start(), Folder::with(&[("a.yaml", "size: big")]));
    let proxy = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("socks5://{}", proxy.local_addr().unwrap());
    let greeting = std::thread::spawn(move || {
        BufReader::new(proxy.accept().unwrap().0).fill_buf().unwrap()[0]
    });
    let schema = format!("{}/schema", site.address);
    let mut command = folder.command(&["--check", "--download-schemas", "--schema", &schema]);
    assert!(Output::of(command.env("all_proxy", address), b"").out.contains("download failed"));
    assert_eq!((greeting.join().unwrap(), site.take_log().len()), (5, 0));
}

#[test]
fn that_downloads_are_off_is_said_once() {
    let (site, folder) = (Site::start(), Folder::with(&[]));
    for name in ["a", "b"] {
        folder.write(
            &format!("{name}.json"),
            json!({"$schema": format!("{}/{name}", site.address)}).to_string(),
        );
    }
    assert_eq!(folder.check(&[]), ["a.json:1:12 schema"]);
}

#[test]
fn an_old_copy_serves_when_the_server_fails() {
    let (site, folder) = (Site::start(), Folder::with(&[]));
    assert_eq!(site.check(&folder, "/once", ON), FOUND);
    for entry in std::fs::read_dir(folder.path(".cache/schemas")).unwrap() {
        let file = std::fs::File::options().write(true).open(entry.unwrap().path()).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(48 * 3600)).unwrap();
    }
    assert_eq!(site.check(&folder, "/once", ON), FOUND);
    assert_eq!(site.take_log(), ["/once"; 2]);
}

#[test]
fn each_failure_is_one_warning_that_says_why() {
    let (site, folder) = (Site::start(), Folder::with(&[]));
    let cases = [
        ("/gone", "status 404"),
        ("/slow", "took over 1 s"),
        ("/loop", "redirects"),
        ("/page", "not a schema"),
        ("/huge", "over 32 MB"),
        ("/local", "local files"),
    ];
    for (path, cause) in cases {
        let found = site.check(
            &folder,
            path,
            &["--download-schemas", "--download-timeout", if path == "/slow" { "1" } else { "60" }],
        );
        assert!(
            matches!(&found[..], [only] if only.starts_with("warning") && only.contains(cause)),
            "{found:?}"
        );
    }
}

#[test]
fn a_proxy_is_honoured() {
    let (proxy, site, folder) =
        (Site::start(), Site::start(), Folder::with(&[("a.yaml", "size: big")]));
    let mut command = folder.command(&[
        "--check",
        "--format",
        "concise",
        "--download-schemas",
        "--schema",
        &format!("{}/schema", site.address),
    ]);
    assert_eq!(messages(&Output::of(command.env("HTTP_PROXY", &proxy.address), b"")), FOUND);
    assert_eq!((site.take_log().len(), proxy.take_log().len()), (0, 2));
}

#[test]
fn the_catalogue_names_schemas_by_file() {
    let (site, folder) =
        (Site::start(), Folder::with(&[("shop/a.yml", "size: big"), ("other/a.yml", "size: big")]));
    let [catalog, gone] = ["catalog", "gone"].map(|path| format!("{}/{path}", site.address));
    assert_eq!(folder.check(&["--schema-catalog", &catalog]), [""; 0]);
    assert!(
        folder
            .run(&["--check", "--download-schemas", "--schema-catalog", &gone])
            .err
            .contains("catalogue")
    );
    assert_eq!(
        folder.check(&["--download-schemas", "--schema-catalog", &catalog]),
        ["shop/a.yml:1:7 schema"]
    );

    let mut client = server_with(
        &folder,
        json!({"initializationOptions": {"downloadSchemas": true, "schemaCatalog": catalog}}),
    );
    let uri = folder.uri("shop/a.yml");
    client.open(&uri, "yaml", "size: big");
    assert_eq!(
        brief(&client.diagnostics_where(&uri, |params| params["diagnostics"] != json!([]))),
        ["1:7 schema"]
    );
}

#[test]
fn a_slow_download_holds_up_nothing_else() {
    let (site, folder) = (Site::start(), Folder::with(&[]));
    let options =
        json!({"downloadSchemas": true, "schemaCatalog": format!("{}/catalog", site.address)});
    let (mut client, uri) =
        (server_with(&folder, json!({"initializationOptions": options})), folder.uri("a.yaml"));
    client.open(
        &uri,
        "yaml",
        &format!("# yaml-language-server: $schema={}/slow\na: 1\n", site.address),
    );
    assert!(client.at("textDocument/hover", &uri, json!({"line": 1, "character": 0})).is_object());
    client.edit(&uri, &json!({"line": 2, "character": 0}), 0, "a: 2\n");
    // The warning about the download would be here too, had the answers waited for it.
    assert_eq!(brief(&client.diagnostics(&uri)), ["3:1 duplicate-key"]);
}

#[test]
fn a_stalled_download_does_not_delay_the_schema_findings_of_other_files() {
    let (site, folder) = (Site::start(), Folder::with(&[]));
    let options =
        json!({"downloadSchemas": true, "schemaCatalog": format!("{}/catalog", site.address)});
    let mut client = server_with(&folder, json!({"initializationOptions": options}));
    let text =
        |path| format!("# yaml-language-server: $schema={}{path}\nsize: big\n", site.address);
    client.open(&folder.uri("stalled.yaml"), "yaml", &text("/slow"));
    while !site.take_log().contains(&"/slow".to_owned()) {
        std::thread::sleep(Duration::from_millis(5));
    }

    client.open(&folder.uri("other.yaml"), "yaml", &text("/schema"));
    await_findings(&mut client, &folder.uri("other.yaml"), &["2:7 schema"]);
    // Had the server waited for the download to time out, it would have warned of that first.
    let earlier = serde_json::Value::from(client.take_unread()).to_string();
    assert!(!earlier.contains("/slow"), "{earlier}");
}

#[test]
fn a_custom_resource_without_a_definition_gets_its_schema_from_a_catalogue() {
    let site = Site::start();
    let object = |kind| {
        format!(
            "---\napiVersion: shop.example/v1\nkind: {kind}\nmetadata: {{name: a}}\nsize: big\n"
        )
    };
    let folder = Folder::with(&[("a.yaml", &["Pot", "Pot", "Pan", "../Pot"].map(object).concat())]);
    let template = format!(
        "{}/{{{{.Group}}}}/{{{{ .ResourceKind }}}}_{{{{.ResourceAPIVersion}}}}.json",
        site.address
    );
    let catalog = format!("{}/catalog", site.address);
    let flags = [
        "--check",
        "a.yaml",
        "--format",
        "concise",
        "--schema-catalog",
        &catalog,
        "--crd-catalog",
        &template,
    ];
    assert!(folder.run(&flags).out.is_empty() && site.take_log().is_empty());
    assert_eq!(messages(&folder.run(&[&flags, ON].concat())), [FOUND[0]; 2]);
    assert_eq!(
        site.take_log(),
        ["/shop.example/pot_v1.json", "/shop.example/pan_v1.json", "/catalog"]
    );

    folder.write("kept/.keep", "");
    let flags = [
        "--as",
        "kubeconform",
        "-cache",
        "kept",
        "-schema-location",
        &template,
        "-summary",
        "a.yaml",
    ];
    for is_cached in [false, true] {
        assert!(folder.run(&flags).out.ends_with("Valid: 0, Invalid: 2, Errors: 2, Skipped: 0\n"));
        assert_eq!(site.take_log().contains(&"/shop.example/pot_v1.json".to_owned()), !is_cached);
    }
}
