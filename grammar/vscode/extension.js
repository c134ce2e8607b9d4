const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = async (context) => {
  const command = workspace.getConfiguration("rxlisp").get("command");
  const files = workspace.createFileSystemWatcher("**/*.rx"); // an import may change while it is closed
  context.subscriptions.push(files);
  client = new LanguageClient(
    "rxlisp",
    { command, args: ["lsp"] },
    { documentSelector: [{ language: "rxlisp" }], synchronize: { fileEvents: files } },
  );
  try {
    await client.start();
  } catch {
    window.showErrorMessage(
      `"${command} lsp" did not start. Install rxlisp with its extra "lsp", or give its path in the setting rxlisp.command.`,
    );
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
