//! A real editor, set up as docs/editors.md says.

use std::path::Path;
use std::process::Command;

const SCRIPT: &str = r#"
local function step()
  assert(vim.wait(30000, function() return #vim.diagnostic.get(0) > 0 end), 'no diagnostic came')
  local found = vim.diagnostic.get(0)[1]
  local line = vim.api.nvim_buf_get_lines(0, found.lnum, found.lnum + 1, true)[1]
  io.stdout:write(found.code .. ' on ' .. line:sub(found.col + 1, found.end_col) .. '\n')
  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.lsp.buf.code_action()
  assert(vim.wait(30000, function() return #vim.diagnostic.get(0) == 0 end), 'the diagnostic stayed')
  io.stdout:write(vim.api.nvim_buf_get_lines(0, 4, 5, true)[1] .. '\n')
end
local passed, problem = pcall(step)
io.stderr:write(tostring(problem))
vim.cmd(passed and 'qall!' or 'cquit')
"#;

#[test]
#[ignore = "needs Neovim"]
fn neovim_shows_the_diagnostic_and_clears_it_with_an_action() {
    let (project, folder) = (Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), tempfile::tempdir().unwrap());
    let read = |name| std::fs::read_to_string(project.join(name)).unwrap();
    let setup = read("docs/editors.md").split("```lua\n").nth(1).unwrap().split("```").next().unwrap().to_owned();
    // The emoji makes bytes, characters and UTF-16 units all differ.
    let sample = read("samples/friends.rq").replace("  ?friend foaf:name", "  FILTER('😀' != '') ?friend foaf:name");
    for (name, text) in [("init.lua", setup.as_str()), ("test.lua", SCRIPT), ("friends.rq", &sample)] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let binaries = Path::new(env!("CARGO_BIN_EXE_sparqlint-lsp")).parent().unwrap().to_owned();
    let path =
        std::env::join_paths([binaries].into_iter().chain(std::env::split_paths(&std::env::var_os("PATH").unwrap())))
            .unwrap();
    let mut neovim = Command::new("nvim");
    neovim.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "friends.rq", "-c", "luafile test.lua"]);
    let output = neovim.current_dir(folder.path()).env("PATH", path).env("HOME", folder.path()).output().unwrap();
    let expected = "unbounded-subject on ?friend\n  OPTIONAL { :tim foaf:knows ?friend . ?friend foaf:name ?name . }\n";
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected, "{}", String::from_utf8_lossy(&output.stderr));
}
