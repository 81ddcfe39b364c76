//! The header that ships is the one that the sources give.

#[test]
fn the_header_is_current() {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let bindings = cbindgen::Builder::new().with_config(config).with_src("src/lib.rs").generate();
    let mut header = Vec::new();
    bindings.unwrap().write(&mut header);
    if std::env::var_os("UPDATE_HEADER").is_some() {
        std::fs::write("include/phifst.h", &header).unwrap();
    }
    let is_current = std::fs::read("include/phifst.h").unwrap() == header;
    assert!(is_current, "run `UPDATE_HEADER=1 cargo test`");
}
