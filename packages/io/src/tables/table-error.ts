import { describe, type ErrorCode, ResiduaError } from '@residua/core';

export interface TablePlace {
  readonly name: string;
  readonly line?: number;
  readonly column?: string;
}

/** `pump.csv, line 812, column "Flow": "12,5,1" is not a number.` */
export function tableError(code: ErrorCode, { name, line, column }: TablePlace, message: string): ResiduaError {
  const place = [name, line && `line ${line}`, column !== undefined && `column ${describe(column)}`];
  return new ResiduaError(code, `${place.filter(Boolean).join(', ')}: ${message}`);
}

/** The first few of many things, for a message. */
export function someOf(things: readonly (string | number)[], most = 5): string {
  const shown = things.slice(0, most).join(', ');
  return things.length > most ? `${shown} and ${things.length - most} more` : shown;
}
