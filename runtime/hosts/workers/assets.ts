/** Ends each name in `public/`. Without it, wrangler would also put each HTML and text file into the Worker. */
export const ASSET_SUFFIX = ".asset";

/** The binding that holds `public/`. */
export interface Assets {
  fetch(url: URL): Promise<Response>;
}

export async function openAsset(
  assets: Assets | undefined,
  name: string,
  request: Request,
): Promise<ReadableStream<Uint8Array>> {
  const asset = await assets?.fetch(
    new URL(`/${name.split("/").map(encodeURIComponent).join("/")}${ASSET_SUFFIX}`, request.url),
  );
  if (!asset?.ok) throw new Error(`${name} is not in the ASSETS binding; see wrangler.jsonc`);
  return asset.body!;
}
