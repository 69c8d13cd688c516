// Runs in VS Code. It holds no compiler: each site is served by the atpc that builds it.
import fs from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { toNodeLaunch } from "./launch.ts";

const PROGRAM = "compiler/cli/atpc.js";
const NOT_FOUND = "atpc is not installed for this folder. Run npm install in it, or set atp.package.";

let client: LanguageClient | undefined;

export function activate({ subscriptions }: vscode.ExtensionContext): void {
  let hasWarned = false;
  const startFor = ({ languageId, uri }: vscode.TextDocument): void => {
    if (client || languageId !== "atp" || uri.scheme !== "file" || !vscode.workspace.isTrusted) return;
    const program = findProgram(path.dirname(uri.fsPath));
    if (program) client = startClient(program);
    // Other languages have .inc files too.
    if (program || hasWarned || !uri.path.endsWith(".atp")) return;
    void vscode.window.showWarningMessage(NOT_FOUND);
    hasWarned = true;
  };
  const startForOpen = (): void => vscode.workspace.textDocuments.forEach(startFor);
  subscriptions.push(
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidSaveTextDocument(startFor),
    vscode.workspace.onDidGrantWorkspaceTrust(startForOpen),
    vscode.workspace.onDidChangeConfiguration(async (event) => {
      if (!event.affectsConfiguration("atp.package")) return;
      await deactivate();
      startForOpen();
    }),
    vscode.debug.registerDebugConfigurationProvider("atp", { resolveDebugConfiguration }),
  );
  startForOpen();
}

export async function deactivate(): Promise<void> {
  const stopping = client;
  client = undefined;
  await stopping?.dispose();
}

function startClient(program: string): LanguageClient {
  // VS Code's own Node, since an editor that is started from the desktop may have no other on its path.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: "1" };
  const server = { command: process.execPath, args: [program, "lsp", "--stdio"], options: { env } };
  const started = new LanguageClient("atp", "ATP", server, { documentSelector: [{ language: "atp", scheme: "file" }] });
  void started.start();
  return started;
}

function resolveDebugConfiguration(
  folder: vscode.WorkspaceFolder | undefined,
  given: vscode.DebugConfiguration,
): vscode.DebugConfiguration | undefined {
  const root = folder?.uri.fsPath ?? ".";
  const pathOf = (setting: string): string => path.resolve(root, setting.replace("${workspaceFolder}", root));
  const site = pathOf(given.site ?? ".");
  const program = findProgram(site);
  if (!program && !given.build) return void vscode.window.showErrorMessage(NOT_FOUND);
  return toNodeLaunch({ ...given, site, build: given.build && pathOf(given.build) }, program!);
}

function findProgram(from: string): string | undefined {
  const setting = vscode.workspace.getConfiguration("atp").get<string>("package");
  const root = vscode.workspace.getWorkspaceFolder(vscode.Uri.file(from))?.uri.fsPath ?? from;
  const homes = setting ? [path.resolve(root, setting)] : [];
  for (let folder = from; !setting; folder = path.dirname(folder)) {
    homes.push(path.join(folder, "node_modules/atpc"));
    if (folder === path.dirname(folder)) break;
  }
  return homes.map((home) => path.join(home, PROGRAM)).find((file) => fs.existsSync(file));
}
