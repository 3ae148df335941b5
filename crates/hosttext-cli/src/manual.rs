//! `hosttext completions` and `hosttext man`.

use std::io::Write;
use std::path::PathBuf;

use clap::CommandFactory;

use crate::Cli;
use crate::failure::{Outcome, while_doing};
use crate::output::Output;

/// Write completions for a shell
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  hosttext completions bash > ~/.local/share/bash-completion/completions/hosttext"
)]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

/// Write the manual page
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  hosttext man | man -l -\n  hosttext man --dir ~/.local/share/man/man1"
)]
pub struct Man {
    /// Write a page for each command into this folder
    #[arg(long)]
    dir: Option<PathBuf>,
}

fn print(bytes: &[u8]) -> Outcome {
    let mut output = Output::open(None)?;
    output.write_all(bytes)?;
    output.commit()
}

pub fn completions(arguments: &Completions) -> Outcome {
    // The generator panics if it cannot write, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Cli::command(), "hosttext", &mut script);
    print(&script)
}

pub fn man(arguments: &Man) -> Outcome {
    let Some(folder) = &arguments.dir else {
        let mut page = Vec::new();
        clap_mangen::Man::new(Cli::command()).render(&mut page)?;
        return print(&page);
    };
    let written = std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Cli::command(), folder));
    Ok(written
        .map_err(|error| while_doing(format_args!("cannot write {}", folder.display()), error))?)
}

#[test]
fn every_command_has_help_with_an_example() {
    fn check(command: &clap::Command) {
        let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
        assert!(
            command.has_subcommands() || examples.contains("hosttext "),
            "{}",
            command.get_name()
        );
        command.get_subcommands().for_each(check);
    }
    check(&Cli::command());
    Cli::command().debug_assert();
}
