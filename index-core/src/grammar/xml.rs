//! Serializes a tree as XML.

use std::ops::Range;

use super::{
    Failure, XmlError, content_start,
    parser::{Event, Events, Frontier, Parse, Parser, Stop},
    program::{Output, Program},
    syntax::NameId,
};

type Result<T> = std::result::Result<T, XmlError>;

const NAMESPACE: &str = "http://invisiblexml.org/NS";
const MAX_XML_LEN: usize = 256 << 20;

pub(super) fn convert(program: &Program, text: &str) -> Result<String> {
    let mut parser = Parser::new(program, text, &|| false).map_err(|stop| limit(stop, 0))?;
    let mut frontier = Frontier::start(content_start(text));
    let parse = parse(&mut parser, &mut frontier).map_err(|stop| limit(stop, frontier.at))??;
    let events = parser.events(&parse).map_err(|stop| limit(stop, 0))?;
    let is_xml_name = program.names.iter().map(|name| is_xml_name(name)).collect();
    let writer = Writer { program, text, is_xml_name };
    writer.document(&events, &writer.attributes(&events)?, parse.is_ambiguous)
}

fn parse(
    parser: &mut Parser<'_>,
    frontier: &mut Frontier,
) -> std::result::Result<Result<Parse>, Stop> {
    if parser.advance(frontier, parser.text.len())?
        && let Some(parse) = parser.finish(frontier)?
    {
        return Ok(Ok(parse));
    }
    Ok(Err(XmlError::failed(Failure::mismatch(parser, frontier)?)))
}

struct Writer<'a> {
    program: &'a Program,
    text: &'a str,
    /// Indexed by name.
    is_xml_name: Vec<bool>,
}

/// An attribute can follow its element's content in the text, so all are collected first.
struct Attributes {
    /// Sorted by element.
    list: Vec<Attribute>,
    /// Their values, escaped.
    values: String,
}

struct Attribute {
    /// The element's number in preorder.
    element: usize,
    name: NameId,
    /// In [`Attributes::values`].
    value: Range<usize>,
    /// In the text.
    range: Range<usize>,
}

impl Writer<'_> {
    fn attributes(&self, events: &Events<'_>) -> Result<Attributes> {
        let (mut list, mut values) = (Vec::new(), String::new());
        let (mut open, mut elements) = (Vec::new(), 0);
        let mut events = events.iter();
        while let Some(event) = events.next() {
            match event {
                Event::Output(Output::Element(_), _) => {
                    open.push(elements);
                    elements += 1;
                }
                Event::Output(Output::Close, _) => _ = open.pop(),
                Event::Output(Output::Attribute(name), at) => {
                    let (first, mut range) = (values.len(), at..at);
                    for event in content(&mut events) {
                        range.end = place(&event).end;
                        self.characters(&event, true, &mut values)?;
                    }
                    let Some(&element) = open.last() else {
                        let name = self.program.name(name);
                        let message = format!("the attribute `{name}` has no element to be on");
                        return Err(XmlError::dynamic("D05", range, &message));
                    };
                    list.push(Attribute { element, name, value: first..values.len(), range });
                }
                _ => {}
            }
        }
        list.sort_by_key(|attribute| attribute.element);
        self.check_attributes(&list)?;
        Ok(Attributes { list, values })
    }

    fn check_attributes(&self, list: &[Attribute]) -> Result<()> {
        let mut last_element = vec![None; self.program.names.len()];
        for &Attribute { element, name: id, ref range, .. } in list {
            let name = self.name(id, range.clone())?;
            if name == "xmlns" {
                let message = "an attribute cannot be called `xmlns`";
                return Err(XmlError::dynamic("D07", range.clone(), message));
            }
            if last_element[id as usize].replace(element) == Some(element) {
                let message = format!("this is the element's second attribute `{name}`");
                return Err(XmlError::dynamic("D02", range.clone(), &message));
            }
        }
        Ok(())
    }

    fn document(
        &self,
        events: &Events<'_>,
        all: &Attributes,
        is_ambiguous: bool,
    ) -> Result<String> {
        let mut out = String::with_capacity(self.text.len().min(MAX_XML_LEN));
        let mut attributes = all.list.iter().peekable();
        // Each open element, and the length of the output after its start tag.
        let (mut open, mut elements) = (Vec::new(), 0);
        let mut stray = None;
        let mut events = events.iter();
        while let Some(event) = events.next() {
            match event {
                Event::Output(Output::Element(name), at) => {
                    if open.is_empty() && elements > 0 {
                        let message = "a second element starts here, but XML has only one root";
                        return Err(XmlError::dynamic("D06", at..at, message));
                    }
                    let name = self.name(name, at..at)?;
                    out.extend(["<", name]);
                    if elements == 0 {
                        self.state(is_ambiguous, &mut out);
                    }
                    while let Some(attribute) = attributes.next_if(|next| next.element == elements)
                    {
                        let value = &all.values[attribute.value.clone()];
                        out.extend([" ", self.program.name(attribute.name), "=\"", value, "\""]);
                    }
                    out.push('>');
                    check_size(&out, at)?;
                    open.push((name, out.len()));
                    elements += 1;
                }
                Event::Output(Output::Close, _) => match open.pop() {
                    Some((_, len)) if len == out.len() => out.insert(len - 1, '/'),
                    Some((name, _)) => out.extend(["</", name, ">"]),
                    None => {}
                },
                Event::Output(Output::Attribute(_), _) => content(&mut events).for_each(drop),
                Event::Deleted(_) => {}
                _ if open.is_empty() => _ = stray.get_or_insert(place(&event)),
                _ => self.characters(&event, false, &mut out)?,
            }
        }
        match stray {
            _ if elements == 0 => Err(XmlError::dynamic("D06", 0..0, "the tree has no element")),
            Some(range) => Err(XmlError::dynamic("D01", range, "this is outside the root element")),
            None => Ok(out),
        }
    }

    fn state(&self, is_ambiguous: bool, out: &mut String) {
        let state = match (is_ambiguous, self.program.is_version_mismatch) {
            (false, false) => return,
            (true, false) => "ambiguous",
            (false, true) => "version-mismatch",
            (true, true) => "ambiguous version-mismatch",
        };
        out.extend([" xmlns:ixml=\"", NAMESPACE, "\" ixml:state=\"", state, "\""]);
    }

    fn name(&self, id: NameId, range: Range<usize>) -> Result<&str> {
        let name = self.program.name(id);
        if !self.is_xml_name[id as usize] {
            return Err(XmlError::dynamic("D03", range, &format!("`{name}` is not an XML name")));
        }
        Ok(name)
    }

    /// Writes any characters that `event` stands for, so that an XML parser reads the same back.
    fn characters(&self, event: &Event, is_attribute: bool, out: &mut String) -> Result<()> {
        let text = match event {
            Event::Kept(range) => &self.text[range.clone()],
            Event::Output(Output::Insertion(id), _) => &self.program.insertions[*id as usize],
            _ => return Ok(()),
        };
        let (place, mut written) = (place(event), 0);
        for (offset, c) in text.char_indices() {
            let escape = match c {
                '&' => "&amp;",
                '<' => "&lt;",
                '>' => "&gt;",
                '\r' => "&#xD;",
                '"' if is_attribute => "&quot;",
                '\n' if is_attribute => "&#xA;",
                '\t' if is_attribute => "&#x9;",
                '\n' | '\t' | ' '..='\u{fffd}' | '\u{10000}'.. => continue,
                _ => {
                    let at = |offset: usize| place.end.min(place.start + offset);
                    let message = format!("XML cannot hold the character U+{:04X}", u32::from(c));
                    let range = at(offset)..at(offset + c.len_utf8());
                    return Err(XmlError::dynamic("D04", range, &message));
                }
            };
            out.extend([&text[written..offset], escape]);
            written = offset + 1;
        }
        out.push_str(&text[written..]);
        check_size(out, place.start)
    }
}

/// Takes the events within what has just been opened, and the one that closes it.
fn content(events: &mut impl Iterator<Item = Event>) -> impl Iterator<Item = Event> {
    let mut depth = 1;
    events.take_while(move |event| {
        match event {
            Event::Output(Output::Element(_) | Output::Attribute(_), _) => depth += 1,
            Event::Output(Output::Close, _) => depth -= 1,
            _ => {}
        }
        depth > 0
    })
}

fn place(event: &Event) -> Range<usize> {
    match event {
        Event::Kept(range) | Event::Deleted(range) => range.clone(),
        Event::Output(_, at) => *at..*at,
    }
}

fn check_size(out: &str, at: usize) -> Result<()> {
    if out.len() > MAX_XML_LEN { Err(limit(Stop::TreeSize, at)) } else { Ok(()) }
}

fn limit(stop: Stop, at: usize) -> XmlError {
    XmlError::failed(Failure::limit(stop, at))
}

/// Whether XML accepts a name that iXML does. Of all the letters, digits and marks that iXML
/// allows, XML 1.0 (fifth edition) lacks only these.
fn is_xml_name(name: &str) -> bool {
    !name.contains(['ª', 'µ', 'º'])
}
