//! Writes the JavaScript and the types around the module: `glue MODULE FOLDER`.

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else {
        return Err("give the module and a folder".into());
    };
    let mut generator = Bindgen::new();
    generator.input_path(module).out_name("phifst").web(true)?.typescript(true);
    generator.remove_name_section(true).omit_default_module_path(true);
    Ok(generator.generate(folder)?)
}
