use zed_extension_api::settings::LspSettings;
use zed_extension_api::{self as zed, Command, LanguageServerId, Result, Worktree};

const NOT_FOUND: &str = "The cts command is not on your PATH. Run \"npm ci && npm install -g .\" \
    in your clone of tree-sitter-cts, or set lsp.cts.binary.path in Zed's settings.";

struct Cts;

impl zed::Extension for Cts {
    fn new() -> Self {
        Cts
    }

    fn language_server_command(
        &mut self,
        id: &LanguageServerId,
        worktree: &Worktree,
    ) -> Result<Command> {
        let (path, arguments) = LspSettings::for_worktree(id.as_ref(), worktree)?
            .binary
            .map_or((None, None), |binary| (binary.path, binary.arguments));
        Ok(Command {
            command: path.or_else(|| worktree.which("cts")).ok_or(NOT_FOUND)?,
            args: arguments.unwrap_or_else(|| vec!["lsp".into()]),
            // The command's first line looks for node on this PATH.
            env: worktree.shell_env(),
        })
    }
}

zed::register_extension!(Cts);
