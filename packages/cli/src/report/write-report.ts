import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { ResiduaError } from '@residua/core';
import { checkOutput } from '../files/check-output.js';
import { packageRoot } from '../files/package-root.js';
import { writeAtomically } from '../files/write-atomically.js';
import { note } from '../terminal/messages.js';
import { safeLines } from '../terminal/safe-text.js';
import type { Report } from './data.js';

/** A file that the build bundled. */
const asset = (name: string): string => readFileSync(new URL(`dist/report/${name}`, packageRoot), 'utf8');

/** The whole page. What users wrote is only in the JSON, where no `<` can end its element. */
export function reportHtml(report: Report): string {
  const json = JSON.stringify(report, (_, value) => (typeof value === 'string' ? safeLines(value) : value));
  const script = asset('page.js');
  const hash = createHash('sha256').update(script).digest('base64');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>residua report</title>
<style>${asset('page.css')}</style>
</head>
<body>
<noscript>This report draws itself with JavaScript. It needs no network.</noscript>
<script type="application/json" id="report">${json.replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}

export type WriteReport = (report: Report) => void;

/** Checks the path now, before the work, and gives the function that writes the report there. */
export function reportWriter(path: string, inputs: readonly (string | undefined)[]): WriteReport {
  if (path === '-') {
    throw new ResiduaError('INVALID_OPTION', '--report needs the name of a file: standard output holds the results.');
  }
  checkOutput(
    path,
    inputs.filter(input => input !== undefined),
  );
  return report => {
    writeAtomically(path, reportHtml(report));
    note(`Wrote the report to ${path}`);
  };
}
