import type { Command } from 'commander';

export interface PartsFlag {
  readonly parts?: string;
}

export function addPartsFlag(command: Command): Command {
  return command.option('--parts <module>', "a JavaScript module whose default export holds a scenario's own parts");
}
