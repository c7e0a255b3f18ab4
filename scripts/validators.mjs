// Compiles each `name.schema.json` into `name.validator.ts`. ajv compiles with `new Function`,
// so doing it ahead of time lets the library run where a content security policy forbids eval.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Ajv from 'ajv';
import standaloneCode from 'ajv/dist/standalone/index.js';

const packages = fileURLToPath(new URL('../packages', import.meta.url));

function schemaFiles() {
  return readdirSync(packages)
    .map(name => join(packages, name, 'src'))
    .filter(source => existsSync(source))
    .flatMap(source => readdirSync(source, { recursive: true }).map(file => join(source, file)))
    .filter(file => file.endsWith('.schema.json'));
}

function compile(file) {
  const ajv = new Ajv({ code: { source: true, esm: true }, allowUnionTypes: true, verbose: true, strictNumbers: true });
  const code = standaloneCode(ajv, ajv.compile(JSON.parse(readFileSync(file, 'utf8'))));
  if (code.includes('require(')) {
    throw new Error(`${file} needs ajv at run time: avoid minLength, maxLength, uniqueItems and enums of objects.`);
  }
  const typed = code.replace('export const validate =', 'export const validate: (data: unknown) => boolean =');
  return `// @ts-nocheck\n// Generated from the schema beside this file.\n${typed.replace(/export default \w+;/, '')}\n`;
}

export default function writeValidators() {
  for (const file of schemaFiles()) {
    const target = file.replace(/\.schema\.json$/, '.validator.ts');
    const code = compile(file);
    if (!existsSync(target) || readFileSync(target, 'utf8') !== code) writeFileSync(target, code);
  }
}
