use super::{Budget, Failure, Outcome, Program, Value};

/// Evaluates `source` where `self` is a small object with one placeholder.
fn run(source: &str) -> Outcome {
    let fields = [
        ("size", Value::Int(3)),
        ("name", Value::string("Web-é")),
        ("namespace", Value::string("shop")),
        ("x-y", Value::Bool(true)),
        ("tags", Value::List([Value::string("a"), Value::string("b")].into())),
        ("later", Value::Unknown),
    ];
    let subject = Value::Map(fields.map(|(key, value)| (Value::string(key), value)).into());
    let program = Program::new(source).unwrap_or_else(|| panic!("{source} does not parse"));
    program.evaluate(&subject, &mut Budget::default())
}

#[test]
fn true_expressions_hold_and_their_negations_do_not() {
    let sources = r#"
        1 + 2 * 3 - 8 / 4 % 3 == 5 && -1 < 0x10 && 1u <= 1.5e0 && .5 + 1.0 == 1.5 // a comment
        self.size > 2 ? self.size != 4 : false
        self.__namespace__ == 'shop' && self.x__dash__y && self['x-y']
        has(self.size) && !has(self.other) && 'size' in self && !('c' in self.tags)
        self.other == 1 || true
        !(self.later == 1 && false)
        self.?other.inner.orValue(7) == 7 && self.?size.hasValue() && self.tags[?5].or(optional.of(1)).value() == 1
        self.tags.all(t, t.size() == 1) && self.tags.exists(i, t, i == 1 && t == 'b')
        self.tags.exists_one(t, t == 'a') && !self.tags.exists_one(t, true)
        self.tags.filter(t, t > 'a').map(t, t + t) == ['bb'] && [1, 2].map(n, n > 1, n * 2) == [4]
        {'a': 1, 'b': 2,}.all(k, k in self.tags) && {'a': 1, 'b': 2} == {'b': 2.0, 'a': 1}
        size(self.name) == 5 && self.name.substring(4) == "\u00e9" && self.name.indexOf('-') == 3
        self.name.lowerAscii().startsWith('web') && ' a '.trim().upperAscii().charAt(0) == 'A'
        'a/b/c'.split('/', 2) == ['a', 'b/c'] && self.tags.join('+').replace('+', '') == 'ab'
        self.name.matches(r'^\w+-.$') && !'x'.matches('^' + 'y') && 'a1b22'.findAll('[0-9]+') == ['1', '22']
        '''it's''' == "it\x27s" && '\n\101' == "\012A" && '%s=%d'.format(['a', 1]) == 'a=1'
        int('12') == 12 && double(1) / 2.0 == 0.5 && string(12) == '12' && type(self.size) == int
        duration('90m') > duration('1h') && duration('90m').getHours() == 1
        timestamp('2024-01-01T01:00:00+01:00') + duration('24h') == timestamp('2024-01-02T00:00:00Z')
        [1, 2, 2].isSorted() && [1, 2].sum() == 3 && [2, 1].min() == 1 && [1, 1, 2].distinct().size() == 2
        sets.contains([1, 2], [2]) && !sets.intersects([1], [2]) && sets.equivalent([1, 1], [1])
        quantity('1Gi').isGreaterThan(quantity('1G')) && quantity('500m').add(1).asApproximateFloat() == 1.5 && !isQuantity('1GB')
        isIP('::1') && !isIP('01.2.3.4') && cidr('10.0.0.0/8').containsIP('10.1.1.1') && ip('1.2.3.4').family() == 4
        url('https://a@b.c:80/d').getHostname() == 'b.c' && url('HTTP://a').getScheme() == 'http' && !isURL('a.b')
        format.dns1123Label().validate(self.name).hasValue() && !format.labelValue().validate('a').hasValue()"#;
    for source in sources.trim().lines() {
        assert_eq!(run(source), Ok(Value::Bool(true)), "{source}");
        assert_eq!(run(&format!("!({source}\n)")), Ok(Value::Bool(false)), "{source}");
    }
}

#[test]
fn what_cannot_be_told_is_unknown() {
    let sources = [
        "self.later == 1",
        "self.later == 1 || self.other",
        "has(self.later)",
        "semver('1.0.0').major() == 2",
        "1 / 0 == 1",
        "9223372036854775807 + 1 > 0",
        "['a', 'b'] == ['b', 'a']",
        "'a'.matches('(')",
    ];
    sources.iter().for_each(|source| assert_eq!(run(source), Err(Failure::Unknown), "{source}"));
    assert_eq!(run("self.other > 1 || false"), Err(Failure::NoSuchKey("other".into())));
}

#[test]
fn cost_is_bounded() {
    let ten = "[0, 1, 2, 3, 4, 5, 6, 7, 8, 9]";
    let loops = format!("{}true{}", format!("{ten}.all(n, ").repeat(20), ")".repeat(20));
    let doubled =
        |step: &str| format!("['ab']{}.size() == 0", format!(".map(s, {step})").repeat(60));
    let shared = format!("[1]{}", ".map(s, [s, s])".repeat(60));
    for source in
        [loops, doubled("s + s"), doubled("s.replace('', s)"), format!("{shared} == {shared}")]
    {
        assert_eq!(run(&source), Err(Failure::Unknown));
    }
}

#[test]
fn wrong_and_transition_rules_are_not_compiled() {
    let deep = [
        "(".repeat(9999),
        "!".repeat(9999) + "true",
        "1+".repeat(9999) + "1",
        "a".to_owned() + &".b".repeat(9999),
    ];
    let wrong = ["", "self ==", "'open", "a b", "1x", r"'\q'", "self == oldSelf", "é"];
    for source in wrong.into_iter().chain(deep.iter().map(String::as_str)) {
        assert!(Program::new(source).is_none(), "{source}");
    }
}
