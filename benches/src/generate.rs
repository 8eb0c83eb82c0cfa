//! Texts of any size, in the shapes that are hardest to keep fast.

/// A Deployment whose names hold `number`.
pub fn manifest(number: usize) -> String {
    format!(
        "---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: app-{number}
spec:
  selector:
    matchLabels:
      app: app-{number}
  template:
    metadata:
      labels:
        app: app-{number}
    spec:
      serviceAccountName: account-{number}
      containers:
        - name: main
          image: registry.example/app:{number}
          args: [--port, \"8080\"]
          env:
            - name: GREETING
              value: hello number {number}
          ports:
            - containerPort: 8080
"
    )
}

/// Many documents.
pub fn manifests(count: usize) -> String {
    (0..count).map(manifest).collect()
}

/// One giant mapping.
pub fn mapping(count: usize) -> String {
    (0..count).map(|number| format!("key-{number}:\n  value: hello number {number}\n")).collect()
}

/// One giant sequence.
pub fn sequence(count: usize) -> String {
    (0..count).map(|number| format!("- id: {number}\n  value: hello number {number}\n")).collect()
}

/// One JSON object.
pub fn record(number: usize) -> String {
    format!(r#"{{"id":{number},"value":"hello number {number}","tags":["a","b"],"score":1.5}}"#)
}

/// A giant array on one line.
pub fn one_line_json(count: usize) -> String {
    format!("[{}]", (0..count).map(record).collect::<Vec<_>>().join(","))
}

/// An indented array of messages, much of whose text is not ASCII.
pub fn messages(count: usize) -> String {
    const PHRASES: [&str; 7] = [
        "今日は天気がとても良いですね。",
        "Сегодня отличная погода, ",
        "Grüße aus München ",
        "오늘 날씨가 좋네요 ",
        "🎉🌍 ",
        "Καλημέρα σε όλους\n",
        "see \"notes\" at https://example.org/a ",
    ];
    let message = |number: usize| {
        let seed = number.wrapping_mul(0x9e37_79b9) >> 8;
        let phrases =
            |count| String::from_iter((0..count).map(|at| PHRASES[(seed >> at) % PHRASES.len()]));
        serde_json::json!({
            "id": seed,
            "text": phrases(1 + seed % 7),
            "author": {"name": phrases(1), "about": phrases(seed % 4), "verified": seed.is_multiple_of(5)},
            "tags": Vec::from_iter((0..seed % 3).map(phrases)),
            "reply_to": seed.is_multiple_of(3).then_some(number),
        })
    };
    format!("{:#}\n", serde_json::Value::from_iter((0..count).map(message)))
}

/// Deployments with values and conditions, as in a chart.
pub fn helm_template(count: usize) -> String {
    let template = |number| {
        manifest(number)
            .replace("registry.example", "{{ .Values.registry }}")
            .replace("  selector:", "  {{- if .Values.replicas }}\n  replicas: {{ .Values.replicas }}\n  {{- end }}\n  selector:")
    };
    (0..count).map(template).collect()
}

/// A table with quoted fields.
pub fn quoted_table(rows: usize) -> String {
    let row = |number| {
        format!(
            "{number},\"hello number {number}, with a comma\",plain text in a field of its own\n"
        )
    };
    std::iter::once("id,value,note\n".to_owned()).chain((0..rows).map(row)).collect()
}

/// A table of numbers with one to four digits.
pub fn number_table(rows: usize) -> String {
    let number = |seed: usize| {
        (seed.wrapping_mul(0x9e37_79b9) >> 8)
            % 10_usize.pow(1 + (seed.wrapping_mul(0x85eb_ca6b) >> 20) as u32 % 4)
    };
    let row = |row| {
        (0..12).map(|column| number(row * 12 + column).to_string()).collect::<Vec<_>>().join(",")
            + "\n"
    };
    (0..rows).map(row).collect()
}

/// An INI file of about `bytes`.
pub fn ini(bytes: usize) -> String {
    let entries = |section| {
        (0..8)
            .map(|key| format!("key_{key} = some value /path/{section}.{key}\n"))
            .collect::<String>()
    };
    let mut text = String::new();
    for section in 0.. {
        if text.len() >= bytes {
            break;
        }
        text += &format!("[section_{section}]\n{}", entries(section));
    }
    text
}
