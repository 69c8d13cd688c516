import {
  CodeActionKind,
  createConnection,
  DidChangeWatchedFilesNotification,
  type ServerCapabilities,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { Cursor } from "./cursor/cursor.ts";
import { offsetOf } from "./positions.ts";
import { complete, type Resolvers } from "./requests/completion.ts";
import { findDefinition } from "./requests/definition.ts";
import { offerFixes } from "./requests/fixes.ts";
import { hover } from "./requests/hover.ts";
import { outline } from "./requests/outline.ts";
import { findUses, listPlaces } from "./requests/references.ts";
import { prepareRename, rename } from "./requests/rename.ts";
import { pathOf, Workspace } from "./workspace.ts";

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: [".", '"', "'", "=", "/"], resolveProvider: true },
  hoverProvider: true,
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
};

/** Answers an editor on stdin and stdout, until it hangs up. */
export function serveEditor(): void {
  const connection = createConnection(process.stdin, process.stdout);
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(connection);
  const resolvers: Resolvers = new Map();
  let canWatch = false;

  connection.onInitialize(({ workspaceFolders, rootUri, capabilities }) => {
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []);
    workspace.folders = uris.flatMap((uri) => pathOf(uri) ?? []);
    canWatch = capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration ?? false;
    return { capabilities: CAPABILITIES, serverInfo: { name: "atpc" } };
  });
  connection.onInitialized(() => {
    // Any file may be an include, a dictionary or a field table.
    const watchers = [{ globPattern: "**/*" }];
    if (canWatch) void connection.client.register(DidChangeWatchedFilesNotification.type, { watchers });
  });
  documents.onDidChangeContent(({ document }) => workspace.edit(document));
  documents.onDidClose(({ document }) => workspace.close(document.uri));
  documents.onDidSave(({ document }) => workspace.noteChanges([document.uri]));
  connection.onDidChangeWatchedFiles(({ changes }) => workspace.noteChanges(changes.map(({ uri }) => uri)));

  const atCursor =
    <Parameters extends TextDocumentPositionParams, Result>(answer: (cursor: Cursor, given: Parameters) => Result) =>
    (given: Parameters): Result | null => {
      const file = workspace.find(given.textDocument.uri);
      if (!file) return null;
      const { open, name } = file;
      return answer(new Cursor(open, name, offsetOf(open.project.read(name), given.position)), given);
    };
  connection.onCompletion(
    atCursor((cursor, { context }) => {
      // The other triggers are for strings and include paths. In script they are operators, or end a string.
      const isIdle = cursor.spot.kind === "name" && context?.triggerCharacter !== undefined;
      return isIdle ? [] : complete(cursor, resolvers);
    }),
  );
  connection.onCompletionResolve(async (item) => {
    const { detail = item.detail, documentation = item.documentation } = (await resolvers.get(item.label)?.()) ?? {};
    return { ...item, detail, documentation };
  });
  connection.onHover(atCursor(hover));
  connection.onDefinition(atCursor(findDefinition));
  connection.onReferences(
    atCursor((cursor, { context }) =>
      listPlaces(findUses(cursor))
        .filter(({ isDeclaration }) => context.includeDeclaration || !isDeclaration)
        .map(({ span }) => cursor.open.locate(span)),
    ),
  );
  connection.onPrepareRename(atCursor(prepareRename));
  connection.onRenameRequest(atCursor((cursor, { newName }) => rename(cursor, newName)));
  connection.onDocumentSymbol(({ textDocument }) => {
    const file = workspace.find(textDocument.uri);
    return file ? outline(file.open, file.name) : null;
  });
  connection.onCodeAction(({ textDocument, range, context }) => {
    const file = workspace.find(textDocument.uri);
    return file ? offerFixes(file.open, file.name, range, context.diagnostics) : null;
  });
  // So that the handlers of `exit` run, which remove the scratch folders.
  process.on("SIGTERM", () => process.exit());
  documents.listen(connection);
  connection.listen();
}
