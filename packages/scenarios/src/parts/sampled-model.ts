import { checkModel, type Model, ResiduaError } from '@residua/core';
import { discretise } from '@residua/math';

export interface TimedModel extends Model {
  readonly time?: 'discrete' | 'continuous';
}

/** A scenario's model at the plant's `period` in ms. A bounded disturbance is held over each step, like an input. */
export function sampledModel({ time, ...model }: TimedModel, period: number): Model {
  if (time !== 'continuous') return model;
  if (model.multiplicative) throw new ResiduaError('INVALID_MODEL', 'multiplicative noise needs a discrete model.');
  const checked = checkModel(model);
  const { A, B, W } = discretise(checked, period / 1000);
  const E = checked.E && discretise({ A: checked.A, B: checked.E }, period / 1000).B;
  return {
    ...model,
    A,
    C: checked.C.to2DArray(),
    ...(model.B !== undefined && { B }),
    ...(checked.W && { W }),
    ...(E && { E }),
  };
}
