const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const server = { command: workspace.getConfiguration("sutra").get("path"), args: ["lsp"] };
  client = new LanguageClient("sutra", "Sutra", server, { documentSelector: [{ language: "sutra" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
