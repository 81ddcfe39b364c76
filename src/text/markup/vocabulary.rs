//! The roles of the elements of TEI and HTML.

use super::role::Role;
use super::run::Access;

/// The value of an element's attribute, by its name.
pub(super) type Attributes<'a> = &'a dyn Fn(&str) -> Option<&'a str>;

/// The role of an element of TEI. What DocBook and JATS call code and notes is known too.
pub(super) fn tei_role(name: &str, attribute: Attributes<'_>) -> Role {
    match name {
        "TEI" | "teiCorpus" | "text" | "front" | "body" | "back" | "div" | "p" | "ab" | "l"
        | "lg" | "sp" | "speaker" | "head" | "list" | "item" | "label" | "table" | "row"
        | "cell" | "opener" | "closer" | "salute" | "signed" | "dateline" | "byline"
        | "trailer" | "epigraph" | "argument" | "titlePart" | "castItem" | "u" | "line"
        | "zone" | "figDesc" | "para" => Role::Block,
        "hi" | "seg" | "emph" | "c" | "m" | "pc" | "unclear" | "supplied" | "add" | "subst"
        | "damage" | "restore" | "mod" | "retrace" | "app" | "lem" | "orig" | "corr" | "name"
        | "persName" | "placeName" | "rs" | "ref" | "term" | "anchor" | "ptr" | "handShift"
        | "addSpan" | "delSpan" | "damageSpan" | "caesura" | "rhyme" | "emphasis" => Role::Inline,
        "lb" | "pb" | "cb" | "gb" | "milestone" => milestone_role(name, attribute),
        "space" | "br" => Role::LineBreak,
        "g" if attribute("ref").is_some_and(is_line_end_hyphen) => Role::WordBreak,
        "g" => Role::Inline,
        "w" if attribute("part").is_some_and(|part| part != "N") => Role::Opaque,
        "w" => Role::Token {
            is_settled: attribute("norm").or(attribute("reg")).is_some(),
            has_cert: attribute("cert").is_some(),
            has_resp: attribute("resp").is_some(),
        },
        "choice" => Role::Choice,
        "reg" | "sic" => Role::Protected(Access::Settled),
        // Catchwords are often parts of words, and signatures are no words.
        "fw" if attribute("type").is_some_and(is_printers_mark) => Role::Ignored,
        "note" | "fw" | "stage" | "figure" | "footnote" | "fn" => Role::Aside,
        "del" | "surplus" | "rdg" | "rdgGrp" | "wit" | "witDetail" | "metamark" | "index"
        | "certainty" | "interp" | "fs" | "indexterm" => Role::Ignored,
        "gap" | "foreign" | "abbr" | "expan" | "am" | "ex" | "num" | "formula" | "math" | "svg"
        | "code" | "ident" | "gi" | "att" | "val" | "tag" | "idno" | "email" | "literal"
        | "filename" | "command" | "option" | "function" | "varname" | "uri" | "monospace"
        | "tex-math" | "foreignphrase" => Role::Opaque,
        "teiHeader" | "facsimile" | "standOff" | "eg" | "egXML" | "binaryObject" | "script"
        | "style" | "programlisting" | "screen" | "synopsis" | "preformat" => Role::Verbatim,
        _ => Role::Unknown,
    }
}

/// A new line ends a word unless it says otherwise. Pages and columns often turn within a word
/// without saying so, and have white space around them where they do not.
fn milestone_role(name: &str, attribute: Attributes<'_>) -> Role {
    let is_in_word = matches!(attribute("type"), Some("inWord" | "worddiv" | "nobreak"))
        || attribute("rend") == Some("hyphen");
    match attribute("break") {
        Some("no") => Role::WordBreak,
        Some("maybe") => Role::Opaque,
        Some(_) => Role::LineBreak,
        None if is_in_word => Role::WordBreak,
        None if name == "lb" => Role::LineBreak,
        None => Role::Ignored,
    }
}

/// The Text Creation Partnership's marks for a word broken with a hyphen, or without one.
fn is_line_end_hyphen(reference: &str) -> bool {
    reference.ends_with("EOLhyphen") || reference.ends_with("EOLunhyphen")
}

fn is_printers_mark(kind: &str) -> bool {
    ["catch", "sig", "page"].iter().any(|mark| kind.starts_with(mark))
}

/// The role of an element of HTML.
pub(super) fn html_role(name: &str, attribute: Attributes<'_>) -> Role {
    let usual = match name {
        "a" | "b" | "bdi" | "bdo" | "big" | "cite" | "data" | "dfn" | "em" | "font" | "i"
        | "ins" | "mark" | "nobr" | "q" | "ruby" | "s" | "small" | "span" | "strike" | "strong"
        | "time" | "u" => Role::Inline,
        "br" | "img" | "input" => Role::LineBreak,
        "del" | "sup" | "sub" => Role::Aside,
        "script" | "style" | "template" | "noscript" | "wbr" | "rt" | "rp" => Role::Ignored,
        "code" | "kbd" | "samp" | "var" | "tt" | "abbr" | "acronym" | "math" | "svg" => {
            Role::Opaque
        }
        "pre" | "xmp" | "listing" | "plaintext" | "textarea" | "iframe" | "noembed" => {
            Role::Verbatim
        }
        _ if name.contains('-') => Role::Unknown,
        _ => Role::Block,
    };
    // MathJax, KaTeX and Pandoc mark mathematics by a class.
    let is_math = |classes: &str| classes.split(' ').any(|class| matches!(class, "math" | "katex"));
    let is_excluded = attribute("spellcheck") == Some("false");
    if is_excluded || attribute("class").is_some_and(is_math) { usual.skipped() } else { usual }
}

/// Whether an element of HTML never has an end tag.
pub(super) fn is_void(name: &str) -> bool {
    "area base br col embed hr img input link meta param source track wbr"
        .split(' ')
        .any(|void| void == name)
}

/// Whether the start of `name` ends `open`, an element of HTML whose end tag may be left out.
pub(super) fn implies_end(name: &str, open: &str) -> bool {
    match open {
        "p" => html_role(name, &|_| None) == Role::Block || name == "pre",
        "li" | "option" | "tr" => name == open,
        "dt" | "dd" => matches!(name, "dt" | "dd"),
        "td" | "th" => matches!(name, "td" | "th" | "tr"),
        "rt" | "rp" => matches!(name, "rt" | "rp"),
        "head" => name == "body",
        _ => false,
    }
}
