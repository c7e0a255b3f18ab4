import { checkOptions, describe, ResiduaError, requireInteger } from '@residua/core';
import { MAX_SIDE, type MatrixLike, toFitting } from '@residua/math';
import { Matrix } from 'ml-matrix';

/** Something that can be blamed: some entries of the residual, or any columns along which its fault moves the residual. */
export type SignatureGroup = { readonly channels: readonly number[] } | { readonly signature: MatrixLike };

function signatureOf(name: string, group: SignatureGroup, size: number): Matrix {
  const { channels, signature } = checkOptions<{ channels?: readonly number[]; signature?: MatrixLike }>(name, group, [
    'channels',
    'signature',
  ]);
  if ((channels === undefined) === (signature === undefined)) {
    throw new ResiduaError('INVALID_OPTION', `${name} needs either channels or signature, and not both.`);
  }
  if (signature !== undefined) {
    const because = `covariance is ${size}×${size}: a signature needs a row for each entry of the residual`;
    return toFitting(`${name}.signature`, signature, { rows: size, because });
  }
  if (!Array.isArray(channels) || channels.length === 0 || channels.length > size) {
    const problem = `${name}.channels is ${describe(channels)}`;
    throw new ResiduaError('INVALID_OPTION', `${problem}: list from 1 to ${size} places in the residual.`);
  }
  const picked = new Matrix(size, channels.length);
  for (const [j, channel] of channels.entries()) {
    picked.set(requireInteger(`${name}.channels[${j}]`, channel, 0, size - 1), j, 1);
  }
  return picked;
}

/** Each group's signature, for a residual with `size` entries. Without groups, each entry is one. */
export function checkGroups(groups: readonly SignatureGroup[] | undefined, size: number): Matrix[] {
  const given = groups ?? Array.from({ length: size }, (_, channel) => ({ channels: [channel] }));
  if (!Array.isArray(given) || given.length === 0) {
    throw new ResiduaError(
      'INVALID_OPTION',
      `groups is ${describe(given)}: list at least one, like { channels: [0] }.`,
    );
  }
  let columns = 0;
  return given.map((group, g) => {
    const signature = signatureOf(`groups[${g}]`, group, size);
    columns += Math.max(1, signature.columns);
    if (columns > MAX_SIDE) throw new ResiduaError('LIMIT_EXCEEDED', `groups has over ${MAX_SIDE} columns, the limit.`);
    return signature;
  });
}
