import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { expect, test } from 'vitest';
import { root } from './support/needs.js';

const BELOW_SCENARIOS = ['math', 'core', 'plants', 'operators', 'detectors'];
const MAY_IMPORT = {
  math: [],
  core: ['math'],
  plants: ['math', 'core'],
  operators: ['math', 'core'],
  detectors: ['math', 'core'],
  io: ['core'],
  monitor: ['math', 'core', 'operators', 'detectors'],
  scenarios: [...BELOW_SCENARIOS, 'monitor'],
  testing: ['math', 'core', 'plants'],
  cli: [...BELOW_SCENARIOS, 'io', 'monitor', 'scenarios'],
};

const packages = readdirSync(join(root, 'packages'));

function importsOf(name) {
  const source = join(root, 'packages', name, 'src');
  return readdirSync(source, { recursive: true })
    .filter(file => file.endsWith('.ts') && !/\.(test|test-d|fixture)\.ts$|fixtures/.test(file))
    .flatMap(file => {
      const specifiers = readFileSync(join(source, file), 'utf8').matchAll(
        /(?:^(?:import|export|\})[^'\n]*from |\bimport\()'([^']+)'/gm,
      );
      return Array.from(specifiers, ([, specifier]) => ({
        file,
        specifier,
        escapes:
          specifier.startsWith('.') &&
          relative(source, resolve(source, dirname(file), specifier)).startsWith(`..${sep}`),
      }));
    });
}

test.each(packages)('%s imports only the packages above it, and only through their index', name => {
  const imports = importsOf(name);
  const allowed = MAY_IMPORT[name].map(other => `@residua/${other}`);
  expect(imports.length).toBeGreaterThan(0);
  expect(
    imports.filter(
      ({ specifier, escapes }) => escapes || (/^@?residua/.test(specifier) && !allowed.includes(specifier)),
    ),
  ).toEqual([]);
});

test.each(packages.filter(name => !['io', 'cli', 'testing'].includes(name)))('%s needs nothing of Node', name => {
  expect(importsOf(name).filter(({ specifier }) => specifier.startsWith('node:'))).toEqual([]);
});

test('math knows nothing of streams', () => {
  expect(importsOf('math').filter(({ specifier }) => specifier.startsWith('rxjs'))).toEqual([]);
});
