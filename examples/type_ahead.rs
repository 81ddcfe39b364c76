//! Suggestions after each keystroke, where `<` is the backspace key:
//! `cargo run --example type_ahead -- 'filosa<o'`.

fn main() -> phifst::Result<()> {
    let keys = std::env::args().nth(1).unwrap_or_else(|| "filosa<o".into());
    let mut matcher = phifst::Model::load("en")?.matcher();
    for key in keys.chars() {
        if key == '<' {
            matcher.pop();
        } else {
            matcher.push(key);
        }
        let completions = matcher.completions(3)?.results;
        let words: Vec<_> = completions.into_iter().map(|result| result.output).collect();
        println!("{:12} {}", matcher.text(), words.join(", "));
    }
    Ok(())
}
