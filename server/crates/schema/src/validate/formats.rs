//! The values of `format` that the validator lacks in older drafts, or checks more strictly than the
//! programs that read such files.

use jsonschema::ValidationOptions;

pub(crate) fn add_to(options: ValidationOptions<'_>) -> ValidationOptions<'_> {
    options
        .with_format("uuid", is_uuid)
        .with_format("regex", |text: &str| crate::load::is_pattern(text))
}

fn is_uuid(text: &str) -> bool {
    text.split('-').map(str::len).eq([8, 4, 4, 4, 12])
        && text.bytes().all(|byte| byte == b'-' || byte.is_ascii_hexdigit())
}
