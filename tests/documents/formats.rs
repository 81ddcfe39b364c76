//! HTML, Markdown and TeX.

use phifst::Markup;

use crate::support::{assert_changes, normalized, normalizer, options};

#[test]
fn html() {
    assert_changes(
        &options(Markup::Html),
        &[
            "<!DOCTYPE html><title>⟦V|U⟧s</title><style>vs{}</style><script>if (a<vs) '<p>vs'</script>",
            "<P CLASS=vs><B>⟦V|U⟧</B>nto<p>mor<wbr>ta⟦ll|l⟧<li>mor<li>tall <a href=vs>⟦v|u⟧s</a>",
            "<p>⟦v|u⟧&eacute;&nbsp;⟦v|u⟧s & ⟦v|u⟧s &vs; <!-- vs --> a < ⟦v|u⟧s<br>⟦v|u⟧s",
            "<code>vs</code> <pre>vs<b>vs</b></pre>⟦v|u⟧s <math><mi>vs</mi></math> <kbd>v</kbd>s",
            "<p lang=la>vt<p>⟦v|u⟧s <span spellcheck=false>vs</span> <svg><path/>vs</svg> ⟦v|u⟧s",
            "<p>⟦etc|&amp;c&lt;\"_%⟧</i></p></p>⟦v|u⟧s <a href='vs",
        ],
    );
}

#[test]
fn markdown() {
    assert_changes(
        &options(Markup::Markdown),
        &[
            "---\r\ntitle: vs\r\n---\r\n# ⟦V|U⟧s {#vs}\r\n\r\n**⟦V|U⟧**nto `vs` $vs$\r\n⟦v|u⟧s\r\n",
            "---\rtitle: vs\r---\r```\rvs\r```\r⟦v|u⟧s\r",
            "+++\nvs = 1\n+++\na\n\n---\n⟦v|u⟧s\n\n---\n",
            "```vs\nvs\n```\n\n    vs\n\n> ⟦v|u⟧s\n> - [ ] ⟦v|u⟧s[^vs]\n\n[^vs]: ⟦v|u⟧p\n",
            "[⟦v|u⟧s](vs.md) ![⟦v|u⟧s](vs) <http://vs> [vs](vs) [⟦v|u⟧p][vs] [[vs]]\n\n[vs]: vs\n",
            "| ⟦v|u⟧s | mor |\n|-|-|\n| tall | ⟦v|u⟧&eacute; \\*⟦v|u⟧s |\n",
            "<div class=vs>\n⟦v|u⟧s\n</div>\n\n<code>vs</code> <b>⟦v|u⟧s</b>\n\n<!--\nvs\n-->\n",
            "⟦etc|\\&c\\<\"\\_%⟧ {{ vs }} {% vs %} ⟦v|u⟧s",
        ],
    );
}

#[test]
fn markdown_whose_meaning_would_change_is_reported() {
    for source in ["[vs]\n\n[vs]: address\n", "goodneſſ*e*"] {
        let document = normalized(source, &options(Markup::Markdown));
        assert_eq!((document.output.as_str(), document.warnings.len()), (source, 1));
    }
}

#[test]
fn tex() {
    assert_changes(
        &options(Markup::Tex),
        &[
            "\\documentclass{vs}\\title{⟦V|U⟧s}\nvs\n\\begin{document}⟦v|u⟧s\\end{document}vs",
            r"\section*[vs]{⟦V|U⟧s}\label{vs} \emph{⟦V|U⟧}nto~\cite[vs]{vs} \own{vs}{vs} ⟦v|u⟧s",
            r"$vs$ $$vs$$ \(vs\) \[vs\] $\text{$vs$}$ \$ ⟦v|u⟧s \verb|vs| \url{vs%20} ⟦v|u⟧s",
            "mor\\-ta⟦ll|l⟧ mor% vs\n  ta⟦ll|l⟧ mor%\n\ntall 5\\% ⟦v|u⟧s",
            r"mor\footnote{⟦v|u⟧s}ta⟦ll|l⟧ ⟦v|u⟧\'e ⟦v|u⟧{\ss} \v{c} ``⟦v|u⟧s''---⟦v|u⟧s",
            r"\begin{verbatim}vs % \end{verbatim} ⟦v|u⟧s \begin{align*}vs\end{align*}",
            r"\begin{tabular}{vv} mor&tall \\[vs] ⟦v|u⟧s \end{tabular} \href{vs%}{⟦v|u⟧s} {\tt vs}",
            "\\newcommand{\\vs}[1]\n{vs}\n\\def\\a#1{vs\nvs}\n⟦v|u⟧s $vs\n\n⟦v|u⟧s }",
            "% vs\r⟦v|u⟧s",
            "⟦etc|\\&c<\"\\_\\%⟧",
        ],
    );
    let options = options(Markup::Tex).inline("\\own").skip("emph").skip("quote");
    assert_changes(&options, &[r"\own{⟦v|u⟧s} \emph{vs} \begin{quote}vs\end{quote}"]);
}

#[test]
fn any_text_is_read_and_only_its_words_change() {
    let pieces: Vec<_> = r"v|vs|é|😀| |<|>|</|<b>|</b>|<p |<script>|<!--|-->|&|&amp|;|'|`|*|[|]|(|)|\|{|}|$|%|#|-|---|=|\emph|\'e|\verb|\begin{|\footnote{|\def|<title>|> |![|[^|:|~"
        .split('|')
        .chain(["\n", "\n\n", "\r\n", "\r", "\t", "\0", "|", "\u{feff}"])
        .collect();
    let (mut random, mut normalizer) = (fastrand::Rng::with_seed(1), normalizer());
    for _ in 0..5000 {
        let source: String =
            (0..random.usize(..16)).map(|_| *random.choice(&pieces).unwrap()).collect();
        for markup in [Markup::Html, Markup::Markdown, Markup::Tex, Markup::Plain] {
            let output = normalizer.analyze_document(&source, &options(markup)).unwrap().output;
            // A changed letter that had an accent of TeX's is written as a character.
            let has_accent =
                [r"\=", r"\`", r"\~", r"\'", r"\v"].iter().any(|accent| source.contains(accent));
            if markup != Markup::Tex || !has_accent {
                assert_eq!(output.replace('v', "u"), source.replace('v', "u"), "{markup:?}");
            }
        }
    }
}
