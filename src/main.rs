//! The `phifst` program.

fn main() -> std::process::ExitCode {
    phifst::cli::main()
}
