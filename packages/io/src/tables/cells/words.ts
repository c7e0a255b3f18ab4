const ON = 'on|true|yes|open|opened|run|running|active|enabled|wahr|vrai|verdadero|vero';
const OFF = 'off|false|no|closed|close|stop|stopped|inactive|disabled|falsch|faux|falso';

/** What programs, spreadsheets and historians write in place of a reading. An infinite reading is none either. */
const MARKERS = [
  String.raw`[-–—?*.]*|[+-]?nan(\(ind\))?|n[/.]?a\.?|<na>|nat|null|\(null\)|none|nil|undefined|missing|\\n`,
  String.raw`[+-]?(inf|infinity|∞)|-?1\.#(qnan|ind|inf)0*`,
  String.raw`#+|#(n/a|n/d|nv|na)|#[\p{L}/0¡¿]+[!?]|err:\d+`,
  'bad( ?[a-z_]+)?|uncertain|questionable|invalid( data)?|error|err|fail(ed)?|(i/o )?time ?out|offline',
  'no (data|value|sample|result)|comm fail(ure)?|calc (failed|off)|scan off|shutdown|intf shut|configure|pt created',
  String.raw`not connect(ed)?|arc off-line|unit down|out of serv(ice)?|(over|under) ?range|\[-\d+\] .*`,
].join('|');

const MEANINGS: readonly (readonly [RegExp, number])[] = [
  [new RegExp(`^(${MARKERS})$`, 'iu'), Number.NaN],
  [new RegExp(`^(${ON})$`, 'i'), 1],
  [new RegExp(`^(${OFF})$`, 'i'), 0],
];

/** The number that a trimmed word stands for: 1 for ON, 0 for OFF, and `NaN` for the marker of a missing value. */
export function readWord(text: string): number | undefined {
  return text.length > 80 ? undefined : MEANINGS.find(([pattern]) => pattern.test(text))?.[1];
}
