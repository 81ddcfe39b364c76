//! What the commands and environments of LaTeX do to the prose.

use crate::text::markup::role::Role;

/// What a command is.
#[derive(Clone, Copy)]
pub(super) enum Command {
    /// It takes no argument in braces.
    Bare(Role),
    /// After `skipped` arguments that are not prose comes one that is.
    Text { skipped: usize, role: Role },
    /// None of the arguments that follow it is prose.
    Code(Role),
    /// It stands for these characters.
    Symbol(&'static str),
    /// It puts this combining mark on the next letter.
    Accent(char),
    /// Its argument lies between two equal signs, or in braces, and is not TeX.
    Verbatim,
    /// The rest of its line is not prose, nor is a group that begins there.
    Definition,
}

/// The command `name`, without its backslash. An unknown one may take labels, keys or code, so its
/// arguments are left alone.
pub(super) fn command(name: &str) -> Command {
    let text = |skipped, role| Command::Text { skipped, role };
    match name {
        "emph" | "textit" | "textbf" | "textsc" | "textsl" | "textrm" | "textsf" | "textup"
        | "textmd" | "textnormal" | "underline" | "uline" | "mbox" | "fbox" | "hbox" | "text"
        | "enquote" | "MakeUppercase" | "MakeLowercase" | "alert" | "hl" | "hyperref" => {
            text(0, Role::Inline)
        }
        "href" | "textcolor" | "colorbox" | "hyperlink" | "raisebox" => text(1, Role::Inline),
        "part" | "chapter" | "section" | "subsection" | "subsubsection" | "paragraph"
        | "subparagraph" | "title" | "subtitle" | "caption" | "frametitle" | "framesubtitle"
        | "centerline" | "epigraph" | "blockquote" | "abstract" => text(0, Role::Block),
        "parbox" | "captionof" => text(1, Role::Block),
        "multicolumn" | "multirow" => text(2, Role::Block),
        "footnote" | "footnotetext" | "endnote" | "marginpar" | "sidenote" | "thanks" | "todo" => {
            text(0, Role::Aside)
        }
        "par" | "item" | "hline" | "toprule" | "midrule" | "bottomrule" | "newpage"
        | "clearpage" | "maketitle" | "bigskip" | "medskip" | "smallskip" => {
            Command::Bare(Role::Verbatim)
        }
        "\\" | " " | "\n" | "\r" | "\t" | "," | ";" | ":" | "quad" | "qquad" | "newline"
        | "linebreak" | "hfill" | "space" => Command::Bare(Role::LineBreak),
        "-" | "/" | "@" | "!" | "relax" | "protect" | "noindent" | "centering" | "em" | "it"
        | "bf" | "sc" | "sl" | "rm" | "sf" | "itshape" | "bfseries" | "scshape" | "normalfont"
        | "tiny" | "scriptsize" | "footnotesize" | "small" | "normalsize" | "large" | "Large"
        | "LARGE" | "huge" | "Huge" => Command::Bare(Role::Ignored),
        "label" | "index" | "color" | "footnotemark" => Command::Code(Role::Ignored),
        "verb" | "Verb" | "lstinline" | "url" | "path" | "nolinkurl" => Command::Verbatim,
        "def" | "gdef" | "edef" | "xdef" | "let" | "font" | "newcommand" | "renewcommand"
        | "providecommand" | "newenvironment" | "renewenvironment" | "setlength" | "hskip"
        | "vskip" | "catcode" | "input" => Command::Definition,
        _ => (symbol(name).map(Command::Symbol))
            .or(accent(name).map(Command::Accent))
            .unwrap_or(Command::Code(Role::Opaque)),
    }
}

pub(super) fn symbol(name: &str) -> Option<&'static str> {
    const SYMBOLS: &str = "ss ß,ae æ,AE Æ,oe œ,OE Œ,o ø,O Ø,aa å,AA Å,l ł,L Ł,i ı,j ȷ,th þ,TH Þ,\
        dh ð,DH Ð,dots …,ldots …,textendash –,textemdash —,& &,% %,$ $,# #,_ _,{ {,} }";
    SYMBOLS.split(',').find_map(|entry| entry.strip_prefix(name)?.strip_prefix(' '))
}

fn accent(name: &str) -> Option<char> {
    Some(match name {
        "`" => '\u{300}',
        "'" => '\u{301}',
        "^" => '\u{302}',
        "~" => '\u{303}',
        "=" => '\u{304}',
        "u" => '\u{306}',
        "." => '\u{307}',
        "\"" => '\u{308}',
        "r" => '\u{30a}',
        "H" => '\u{30b}',
        "v" => '\u{30c}',
        "d" => '\u{323}',
        "c" => '\u{327}',
        "k" => '\u{328}',
        _ => return None,
    })
}

/// The role of the environment `name`, without its star.
pub(super) fn environment(name: &str) -> Role {
    match name {
        "math" | "displaymath" | "equation" | "eqnarray" | "align" | "alignat" | "flalign"
        | "gather" | "multline" | "split" | "array" | "IEEEeqnarray" | "dmath" | "verbatim"
        | "Verbatim" | "alltt" | "lstlisting" | "minted" | "comment" | "filecontents"
        | "tikzpicture" | "tikzcd" | "picture" | "pspicture" | "algorithmic"
        | "thebibliography" | "otherlanguage" => Role::Verbatim,
        _ => Role::Block,
    }
}
