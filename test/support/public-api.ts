import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { root } from './needs.js';

// TypeScript 7 has no programming interface, so this borrows the version that builds the reference.
const ts = createRequire(join(root, 'docs', 'package.json'))('typescript');

export interface Declared {
  /** The entry point that exports it, or undefined for a type that is only reached through others. */
  readonly entry: string | undefined;
  readonly name: string;
  readonly text: string;
  readonly documented: boolean;
}

const ENTRIES = ['index', 'io', 'mqtt', 'nats', 'testing'];

/** Every declaration that a user of the built package can see. */
export function publicApi(): Declared[] {
  const built = join(root, 'dist', 'esm');
  const files = ENTRIES.map(entry => join(built, 'entries', `${entry}.d.ts`));
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const original = symbol => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

  const found = new Map();
  files.forEach((file, i) => {
    const entry = i === 0 ? 'residua' : `residua/${ENTRIES[i]}`;
    for (const symbol of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))) {
      const known = found.get(original(symbol));
      found.set(original(symbol), { entry: known ? `${known.entry}, ${entry}` : entry, name: symbol.name });
    }
  });

  const isTopLevel = node => ts.isSourceFile(node.parent) || ts.isVariableDeclaration(node);
  function follow(node): void {
    const named = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const symbol = named && original(named);
    const [declaration] = symbol?.declarations ?? [];
    if (declaration?.parent && isTopLevel(declaration) && !found.has(symbol)) {
      const file = declaration.getSourceFile().fileName;
      if (resolve(file).startsWith(built)) found.set(symbol, { entry: undefined, name: symbol.name });
    }
    ts.forEachChild(node, follow);
  }

  const declared: Declared[] = [];
  for (const [symbol, { entry, name }] of found) {
    symbol.declarations.forEach(follow);
    const text = symbol.declarations
      .map(node => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
      .join('\n')
      .replace(/^(export )?(declare )?/gm, '')
      .replace(/^ *private .*\n/gm, '');
    declared.push({ entry, name, text, documented: symbol.getDocumentationComment(checker).length > 0 });
  }
  return declared.sort((a, b) => (a.name.toLowerCase() + a.text < b.name.toLowerCase() + b.text ? -1 : 1));
}
