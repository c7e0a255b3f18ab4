import { ResiduaError } from '@residua/core';

/** Standard input can be read only once. */
export function checkInputs(paths: readonly (string | undefined)[]): void {
  if (paths.filter(path => path === '-').length > 1) {
    throw new ResiduaError('INVALID_OPTION', 'Only one input can be "-", for standard input.');
  }
}
