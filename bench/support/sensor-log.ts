import { closeSync, openSync, writeSync } from 'node:fs';
import { Random } from 'residua';

const SENSORS = 8;

/** Writes a healthy log: a row a second, of eight sensors on three slow states, with six significant digits. */
export function writeSensorLog(path: string, rows: number, seed: number): void {
  const random = new Random(seed);
  const state = [0, 0, 0];
  const file = openSync(path, 'w');
  let text = `time,${Array.from({ length: SENSORS }, (_, i) => `sensor ${i + 1}`)}\n`;
  for (let row = 0; row < rows; row++) {
    for (let i = 0; i < state.length; i++) state[i] = 0.9 * state[i] + random.gaussian();
    text += new Date(Date.UTC(2024, 0, 1) + 1000 * row).toISOString().slice(0, 19);
    for (let i = 0; i < SENSORS; i++) {
      const reading = 30 * (i + 1) + state[i % 3] + 0.5 * state[(i + 1) % 3] + 0.2 * random.gaussian();
      text += `,${reading.toPrecision(6)}`;
    }
    text += '\n';
    if (text.length > 1e6 || row === rows - 1) {
      writeSync(file, text);
      text = '';
    }
  }
  closeSync(file);
}
