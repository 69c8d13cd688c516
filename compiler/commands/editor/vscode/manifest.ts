// What the extension tells VS Code of itself, apart from its grammar.
const LAUNCH = { type: "atp", request: "launch", name: "Debug the ATP site", site: "${workspaceFolder}" };

const launchProperties = {
  site: { type: "string", description: "The site's folder.", default: "${workspaceFolder}" },
  build: { type: "string", description: "The folder of a build for Node, to run in place of atpc dev." },
  args: { type: "array", items: { type: "string" }, description: "More arguments for atpc dev, such as --open." },
  env: { type: "object", additionalProperties: { type: "string" }, description: "Environment variables." },
};

export const manifest = {
  name: "atpc",
  publisher: "atpc",
  displayName: "ATP pages",
  description: "Colours, diagnostics, completion and debugging for iTP Active Transaction Pages",
  categories: ["Programming Languages", "Debuggers"],
  engines: { vscode: "^1.91.0" },
  main: "./extension.cjs",
  activationEvents: ["onDebugResolve:atp"],
  capabilities: {
    untrustedWorkspaces: {
      supported: "limited",
      description: "Only colours work until the folder is trusted, since the rest runs the folder's own atpc.",
    },
  },
  contributes: {
    languages: [{ id: "atp", aliases: ["ATP"], extensions: [".atp", ".inc"], configuration: "./language.json" }],
    grammars: [
      {
        language: "atp",
        scopeName: "text.html.atp",
        path: "./grammar.json",
        embeddedLanguages: { "source.js": "javascript", "source.css": "css" },
      },
    ],
    breakpoints: [{ language: "atp" }],
    debuggers: [
      {
        type: "atp",
        label: "ATP site",
        languages: ["atp"],
        configurationAttributes: { launch: { properties: launchProperties } },
        initialConfigurations: [LAUNCH],
        configurationSnippets: [{ label: "ATP: debug the site", body: { ...LAUNCH, site: '^"\\${workspaceFolder}"' } }],
      },
    ],
    configuration: {
      title: "ATP",
      properties: {
        "atp.package": {
          type: "string",
          default: "",
          scope: "machine-overridable",
          description: "The folder of the atpc package. By default it is the nearest node_modules/atpc.",
        },
      },
    },
    // Tables, columns and file names are completed within strings.
    configurationDefaults: { "[atp]": { "editor.quickSuggestions": { strings: "on" } } },
  },
};

const pairs = ["{}", "[]", "()", '""', "''", "``"].map((pair) => pair.split(""));

export const language = {
  comments: { blockComment: ["<!--", "-->"] },
  brackets: pairs.slice(0, 3),
  autoClosingPairs: pairs,
  surroundingPairs: pairs,
};
