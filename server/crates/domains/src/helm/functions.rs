//! The functions that Helm 3 or 4 gives to a template: Go's, Sprig's and its own.

use std::{collections::HashMap, sync::LazyLock};

#[derive(Clone, Copy)]
pub(super) struct Function {
    pub(super) name: &'static str,
    /// The name and the arguments. A piped value is the last argument.
    pub(super) usage: &'static str,
    pub(super) description: &'static str,
}

pub(super) fn all() -> impl Iterator<Item = Function> {
    FUNCTIONS.iter().flat_map(|&(usages, description)| {
        usages.iter().map(move |&usage| Function {
            name: usage.split(' ').next().unwrap_or(usage),
            usage,
            description,
        })
    })
}

pub(super) fn named(name: &str) -> Option<Function> {
    static BY_NAME: LazyLock<HashMap<&str, Function>> =
        LazyLock::new(|| all().map(|function| (function.name, function)).collect());
    BY_NAME.get(name).copied()
}

/// Functions that do alike share a row.
#[rustfmt::skip]
const FUNCTIONS: &[(&[&str], &str)] = &[
    // Named templates and Helm's own.
    (&["include NAME DATA"], "Renders a named template to a string, which can be piped on."),
    (&["tpl TEXT DATA"], "Renders a string as a template."),
    (&["required MESSAGE VALUE"], "Gives the value, or fails with the message if it is empty."),
    (&["fail MESSAGE"], "Stops the rendering with an error."),
    (&["lookup API_VERSION KIND NAMESPACE NAME"],
        "Reads an object from the cluster. It is empty under `helm template`."),
    (&["toYaml VALUE", "toYamlPretty VALUE", "mustToYaml VALUE"], "Writes a value as YAML."),
    (&["toJson VALUE", "toPrettyJson VALUE", "toRawJson VALUE", "mustToJson VALUE", "mustToPrettyJson VALUE",
        "mustToRawJson VALUE"], "Writes a value as JSON."),
    (&["toToml VALUE", "mustToToml VALUE"], "Writes a value as TOML."),
    (&["fromYaml TEXT", "fromJson TEXT", "mustFromJson TEXT", "fromToml TEXT"], "Parses a text into a mapping."),
    (&["fromYamlArray TEXT", "fromJsonArray TEXT"], "Parses a text into a list."),
    // Logic.
    (&["default FALLBACK VALUE"], "Gives the value, or the fallback if the value is empty."),
    (&["empty VALUE"], "True for nil, false, zero, and an empty string, list or mapping."),
    (&["coalesce VALUE…", "or VALUE…"], "Gives the first value that is not empty."),
    (&["and VALUE…"], "Gives the first empty value, or else the last."),
    (&["not VALUE"], "True if the value is empty."),
    (&["all VALUE…", "any VALUE…"], "Tests whether all, or any, of the values are not empty."),
    (&["ternary IF_TRUE IF_FALSE TEST"], "Chooses between two values."),
    (&["eq A B…", "ne A B", "lt A B", "le A B", "gt A B", "ge A B", "deepEqual A B"], "Compares two values."),
    (&["call FUNCTION ARGUMENT…"], "Calls a function that is held in a value."),
    // Strings.
    (&["quote VALUE…", "squote VALUE…"], "Puts a value in double, or single, quotes."),
    (&["indent WIDTH TEXT"], "Indents every line."),
    (&["nindent WIDTH TEXT"], "Starts a new line, and indents every line."),
    (&["printf FORMAT VALUE…"], "Formats values as Go's `fmt.Sprintf` does."),
    (&["print VALUE…", "println VALUE…", "cat VALUE…"], "Joins values into one string."),
    (&["trunc LENGTH TEXT", "abbrev LENGTH TEXT", "abbrevboth START LENGTH TEXT", "substr START END TEXT"],
        "Shortens a text."),
    (&["trim TEXT", "nospace TEXT", "trimAll CHARACTERS TEXT", "trimall CHARACTERS TEXT", "trimPrefix PREFIX TEXT",
        "trimSuffix SUFFIX TEXT"], "Removes white space, or the given text."),
    (&["upper TEXT", "lower TEXT", "title TEXT", "untitle TEXT", "swapcase TEXT", "camelcase TEXT", "snakecase TEXT",
        "kebabcase TEXT", "initials TEXT"], "Changes the case or the style of a text."),
    (&["replace OLD NEW TEXT"], "Replaces each occurrence."),
    (&["contains PART TEXT", "hasPrefix PREFIX TEXT", "hasSuffix SUFFIX TEXT"], "Tests whether a text has a part."),
    (&["repeat COUNT TEXT"], "Repeats a text."),
    (&["wrap WIDTH TEXT", "wrapWith WIDTH BREAK TEXT"], "Breaks a text into lines."),
    (&["plural ONE MANY COUNT"], "Chooses a word by a count."),
    (&["join SEPARATOR LIST"], "Joins the items of a list."),
    (&["splitList SEPARATOR TEXT"], "Splits a text into a list."),
    (&["split SEPARATOR TEXT", "splitn SEPARATOR COUNT TEXT"],
        "Splits a text into a mapping with the keys `_0`, `_1` and so on."),
    (&["regexMatch PATTERN TEXT", "mustRegexMatch PATTERN TEXT"], "Tests a text against an RE2 pattern."),
    (&["regexFind PATTERN TEXT", "mustRegexFind PATTERN TEXT", "regexFindAll PATTERN TEXT COUNT",
        "mustRegexFindAll PATTERN TEXT COUNT"], "Gives what a pattern matches."),
    (&["regexReplaceAll PATTERN TEXT NEW", "mustRegexReplaceAll PATTERN TEXT NEW",
        "regexReplaceAllLiteral PATTERN TEXT NEW", "mustRegexReplaceAllLiteral PATTERN TEXT NEW"],
        "Replaces what a pattern matches."),
    (&["regexSplit PATTERN TEXT COUNT", "mustRegexSplit PATTERN TEXT COUNT"],
        "Splits a text where a pattern matches."),
    (&["regexQuoteMeta TEXT", "html VALUE", "js VALUE", "urlquery VALUE"], "Escapes a text for another language."),
    (&["b64enc TEXT", "b64dec TEXT", "b32enc TEXT", "b32dec TEXT"], "Converts to or from base64 or base32."),
    (&["hello"], "Gives a greeting."),
    // Lists.
    (&["list ITEM…", "tuple ITEM…"], "Makes a list."),
    (&["len VALUE"], "The length of a string, list or mapping."),
    (&["index COLLECTION KEY…"], "Looks up keys or positions, one within the other."),
    (&["first LIST", "mustFirst LIST", "last LIST", "mustLast LIST"], "Gives the item at one end."),
    (&["rest LIST", "mustRest LIST", "initial LIST", "mustInitial LIST", "slice LIST START END",
        "mustSlice LIST START END"], "Gives a part of a list."),
    (&["append LIST ITEM", "mustAppend LIST ITEM", "push LIST ITEM", "mustPush LIST ITEM", "prepend LIST ITEM",
        "mustPrepend LIST ITEM", "concat LIST…"], "Gives a longer list."),
    (&["uniq LIST", "mustUniq LIST", "compact LIST", "mustCompact LIST", "without LIST ITEM…",
        "mustWithout LIST ITEM…"], "Leaves out repeated, empty or given items."),
    (&["has ITEM LIST", "mustHas ITEM LIST"], "Tests whether a list has an item."),
    (&["sortAlpha LIST", "reverse LIST", "mustReverse LIST"], "Reorders a list."),
    (&["chunk SIZE LIST", "mustChunk SIZE LIST"], "Cuts a list into lists."),
    (&["until END", "untilStep START END STEP", "seq START STEP END"], "Counts."),
    // Mappings.
    (&["dict KEY VALUE…"], "Makes a mapping."),
    (&["get MAPPING KEY", "dig KEY… FALLBACK MAPPING", "pluck KEY MAPPING…"], "Looks up a key that may be missing."),
    (&["hasKey MAPPING KEY"], "Tests whether a mapping has a key."),
    (&["set MAPPING KEY VALUE", "unset MAPPING KEY"], "Changes a mapping in place, and gives it."),
    (&["keys MAPPING…", "values MAPPING"], "Lists a mapping's keys or values."),
    (&["pick MAPPING KEY…", "omit MAPPING KEY…"], "Copies a mapping with only, or without, some keys."),
    (&["merge TARGET SOURCE…", "mustMerge TARGET SOURCE…"], "Merges into the target, whose own values win."),
    (&["mergeOverwrite TARGET SOURCE…", "mustMergeOverwrite TARGET SOURCE…"],
        "Merges into the target, and the last source wins."),
    (&["deepCopy VALUE", "mustDeepCopy VALUE"], "Copies a value at every depth."),
    // Numbers and types.
    (&["add A B…", "add1 A", "sub A B", "mul A B…", "div A B", "mod A B", "max A B…", "biggest A B…", "min A B…"],
        "Arithmetic on integers."),
    (&["addf A B…", "add1f A", "subf A B…", "mulf A B…", "divf A B…", "maxf A B…", "minf A B…"],
        "Arithmetic on floating-point numbers."),
    (&["floor NUMBER", "ceil NUMBER", "round NUMBER DIGITS"], "Rounds a number."),
    (&["int VALUE", "int64 VALUE", "float64 VALUE", "atoi TEXT", "toDecimal OCTAL"], "Converts to a number."),
    (&["toString VALUE", "toStrings LIST"], "Converts to a string, or a list of strings."),
    (&["kindOf VALUE", "typeOf VALUE"], "Names a value's type."),
    (&["kindIs KIND VALUE", "typeIs TYPE VALUE", "typeIsLike TYPE VALUE"], "Tests a value's type."),
    (&["semverCompare RANGE VERSION"], "Tests whether a version is in a range such as `>=1.25-0`."),
    (&["semver VERSION"], "Parses a version."),
    // Dates.
    (&["now"], "The current time."),
    (&["date FORMAT TIME", "dateInZone FORMAT TIME ZONE", "date_in_zone FORMAT TIME ZONE", "htmlDate TIME",
        "htmlDateInZone TIME ZONE", "unixEpoch TIME"], "Writes a time."),
    (&["toDate FORMAT TEXT", "mustToDate FORMAT TEXT"], "Parses a time."),
    (&["dateModify DURATION TIME", "date_modify DURATION TIME", "mustDateModify DURATION TIME",
        "must_date_modify DURATION TIME"], "Moves a time."),
    (&["ago TIME", "duration SECONDS", "durationRound DURATION"], "Writes a duration."),
    (&["mustToDuration VALUE", "durationSeconds DURATION", "durationMilliseconds DURATION",
        "durationMicroseconds DURATION", "durationNanoseconds DURATION", "durationMinutes DURATION",
        "durationHours DURATION", "durationDays DURATION", "durationWeeks DURATION", "durationRoundTo DURATION UNIT",
        "durationTruncateTo DURATION UNIT"], "Converts a duration. It needs Helm 4."),
    // Paths and addresses.
    (&["base PATH", "dir PATH", "ext PATH", "clean PATH", "isAbs PATH", "osBase PATH", "osDir PATH", "osExt PATH",
        "osClean PATH", "osIsAbs PATH"], "Takes a path apart."),
    (&["urlParse URL", "urlJoin MAPPING"], "Converts between a URL and a mapping of its parts."),
    (&["getHostByName NAME"], "Resolves a host, if Helm runs with `--enable-dns`."),
    // Hashes, secrets and chance.
    (&["sha256sum TEXT", "sha512sum TEXT", "sha1sum TEXT", "adler32sum TEXT"], "A text's checksum."),
    (&["bcrypt PASSWORD", "htpasswd USER PASSWORD", "derivePassword COUNTER KIND SECRET USER SITE"],
        "Hashes or derives a password."),
    (&["randAlphaNum LENGTH", "randAlpha LENGTH", "randNumeric LENGTH", "randAscii LENGTH", "randBytes LENGTH",
        "randInt LOW HIGH", "uuidv4", "shuffle TEXT"], "A random value, new at each rendering."),
    (&["genPrivateKey KIND", "genCA NAME DAYS", "genCAWithKey NAME DAYS KEY", "genSelfSignedCert NAME IPS HOSTS DAYS",
        "genSelfSignedCertWithKey NAME IPS HOSTS DAYS KEY", "genSignedCert NAME IPS HOSTS DAYS CA",
        "genSignedCertWithKey NAME IPS HOSTS DAYS CA KEY", "buildCustomCert CERTIFICATE KEY"],
        "Makes a key or a certificate."),
    (&["encryptAES KEY TEXT", "decryptAES KEY TEXT"], "Encrypts or decrypts with AES-256."),
];
