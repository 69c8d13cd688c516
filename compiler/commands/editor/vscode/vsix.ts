import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { strToU8, zipSync } from "fflate";
import { packageRoot } from "../../../package/root.ts";
import { grammar } from "./grammar.ts";
import { language, manifest } from "./manifest.ts";

const CONTENT_TYPES = `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".cjs" ContentType="application/javascript"/>
  <Default Extension=".txt" ContentType="text/plain"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>
`;

/** The extension, as the archive that VS Code installs. */
export async function makeVsix(): Promise<Uint8Array> {
  const { version } = JSON.parse(fs.readFileSync(path.join(packageRoot, "package.json"), "utf8"));
  const { outputFiles, metafile } = await build({
    absWorkingDir: packageRoot,
    entryPoints: ["compiler/commands/editor/vscode/extension.ts"],
    bundle: true,
    minify: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    external: ["vscode"],
    write: false,
    metafile: true,
  });
  const files = {
    "[Content_Types].xml": CONTENT_TYPES,
    "extension.vsixmanifest": describePackage(version),
    "extension/package.json": JSON.stringify({ ...manifest, version }, undefined, 2),
    "extension/grammar.json": JSON.stringify(grammar, undefined, 2),
    "extension/language.json": JSON.stringify(language, undefined, 2),
    "extension/extension.cjs": outputFiles[0].text,
    "extension/notices.txt": collectLicences(Object.keys(metafile.inputs)),
  };
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));
}

function describePackage(version: string): string {
  return `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${manifest.displayName}</DisplayName>
    <Description>${manifest.description}</Description>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/></Assets>
</PackageManifest>
`;
}

/** Those of the packages that are bundled, which ask to travel with every copy. */
function collectLicences(inputs: readonly string[]): string {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const texts = [...folders].flatMap((name) => {
    const folder = path.resolve(packageRoot, name);
    const licences = fs.readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
    return licences.map((file) => `${path.basename(name)}\n\n${fs.readFileSync(path.join(folder, file), "utf8")}`);
  });
  return texts.join("\n\n");
}
