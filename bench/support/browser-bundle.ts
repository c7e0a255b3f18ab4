import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

/** A minified browser bundle of `program`, which imports the built package, and the files that are left in it. */
export function browserBundle(program: string, external: string[] = []): { code: string; bytes: Map<string, number> } {
  const root = fileURLToPath(new URL('../..', import.meta.url));
  const { outputFiles, metafile } = buildSync({
    stdin: { contents: program, resolveDir: root },
    absWorkingDir: root,
    tsconfigRaw: '{}',
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
    external,
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  const kept = inputs
    .map(([file, { bytesInOutput }]) => [file, bytesInOutput] as const)
    .filter(([, bytes]) => bytes > 0);
  return { code: outputFiles[0].text, bytes: new Map(kept) };
}
