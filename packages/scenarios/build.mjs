import { copyFileSync } from 'node:fs';
import { join } from 'node:path';

/** Ships the scenario schema, for editors. */
export default function writeSchema(dist) {
  copyFileSync(new URL('src/format/scenario.schema.json', import.meta.url), join(dist, 'scenario.schema.json'));
}
