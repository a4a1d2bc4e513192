//! The `rlnc-sim` command.

fn main() -> std::process::ExitCode {
    rlnc_sim::cli::main(&rlnc_sim::Registry::default())
}
