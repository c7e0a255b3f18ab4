/** How far a fit has come. */
export interface FitProgress {
  readonly stage: string;
  /** Of the whole fit, from 0 to 1. It never goes back. */
  readonly fraction: number;
}

/** The part of a large fit that each stage takes, roughly. */
const STAGES = {
  'reading the columns': [0, 0.15],
  'summing products': [0.15, 0.35],
  'choosing the predictor': [0.35, 0.5],
  'testing on held-out rows': [0.5, 0.7],
  'refitting without wild rows': [0.7, 0.9],
  'fitting curves': [0.9, 0.9],
  'setting limits': [0.9, 1],
} as const;

export type Progress = (stage: keyof typeof STAGES, fractionOfStage: number) => void;

export function progressTo(onProgress: (progress: FitProgress) => void): Progress {
  return (stage, fractionOfStage) => {
    const [from, to] = STAGES[stage];
    onProgress({ stage, fraction: from + (to - from) * fractionOfStage });
  };
}
