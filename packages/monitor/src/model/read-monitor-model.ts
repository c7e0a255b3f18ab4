import { checkFormat, checkSchema, count, describe, ResiduaError } from '@residua/core';
import { factorCholesky, flatten } from '@residua/math';
import type { CheckedModel, MonitorModel } from './monitor-model.js';
import { validate } from './monitor-model.validator.js';

function damaged(problem: string): never {
  throw new ResiduaError('INVALID_MODEL', `The model is damaged: ${problem}. Fit it again.`);
}

function checkLength(name: string, list: readonly unknown[], length: number): void {
  if (list.length !== length) damaged(`${name} has ${count(list.length, 'entry', 'entries')} and needs ${length}`);
}

function checkSizes({ channels, parameters }: CheckedModel): void {
  const size = channels.length;
  for (const key of ['profiles', 'spreads', 'coefficients', 'covariance'] as const) {
    checkLength(`parameters.${key}`, parameters[key], size);
  }
  for (let i = 0; i < size; i++) {
    checkLength(`parameters.coefficients[${i}]`, parameters.coefficients[i], 1 + size * parameters.lags);
    checkLength(`parameters.covariance[${i}]`, parameters.covariance[i], size);
  }
  const stray = parameters.modeBounds.findIndex(bound => Math.max(bound.switch, bound.channel) >= size);
  if (stray >= 0) damaged(`parameters.modeBounds[${stray}] is about a channel that the model lacks`);
  const astray = (parameters.curves ?? []).findIndex(
    ({ channel, terms }) => Math.max(channel, ...terms.flatMap(({ factors }) => factors)) >= size,
  );
  if (astray >= 0) damaged(`parameters.curves[${astray}] is about a channel that the model lacks`);
  const twice = channels.find((name, i) => channels.indexOf(name) !== i);
  if (twice !== undefined) damaged(`it has two channels named ${describe(twice)}`);
}

export function checkMonitorModel(data: unknown): CheckedModel {
  checkFormat(data, { format: 'residua-monitor', version: 1, what: 'monitor model', code: 'INVALID_MODEL' });
  checkSchema(validate, data, { code: 'INVALID_MODEL', root: 'model' });
  const model = data as CheckedModel;
  checkSizes(model);
  const S = model.parameters.covariance;
  const symmetric = S.every((row, i) => row.every((entry, j) => entry === S[j][i]));
  if (!symmetric || !factorCholesky(flatten(S).data, S.length)) {
    damaged('parameters.covariance is not symmetric and positive definite');
  }
  return model;
}

/** Checks a model from outside, such as a parsed file, and tells damage from a newer format. */
export function readMonitorModel(data: unknown): MonitorModel {
  return checkMonitorModel(data);
}
