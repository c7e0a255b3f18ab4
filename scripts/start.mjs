// What `npm start` shows: the replay story in the terminal, and its report.
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
// Forward slashes serve every shell, Windows's too.
const bin = 'dist/node/bin.js';
const report = 'out/drained-tank.html';

mkdirSync(join(root, 'out'), { recursive: true });
const { status, error } = spawnSync(process.execPath, [bin, 'simulate', 'drained-tank', '--report', report], {
  cwd: root,
  stdio: 'inherit',
});
if (error) throw error;
if (status !== 0) process.exit(status ?? 1);

console.log(`
The sensors showed a steady tank while it emptied. Only the watermark test saw through the replay.
See it in a browser: ${pathToFileURL(join(root, report))}

Try next, with residua standing for "node ${bin}":
  residua simulate drained-tank --set watermark.extraCost=1     a louder watermark
  residua simulate production-line --report out/line.html       which stage is lying?
  residua simulate tank-replay --study --report out/study.html  what does a quick alarm cost?
  residua fit healthy.csv -o model.json                         learn your own plant, then
  residua detect model.json today.csv --report out/today.html   see when it misbehaved`);
