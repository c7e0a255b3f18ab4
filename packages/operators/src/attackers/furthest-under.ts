/** A distance along the attack's direction, and the detector's score there. */
interface Trial {
  readonly at: number;
  readonly score: number;
}

/** The search stops once the score is within this share of the level. */
const CLOSE = 0.02;
const MOST_TRIALS = 30;

/** Looks on both sides of 0 for a score under the level, and otherwise returns the lowest that it met. */
function foothold(attempt: (at: number) => Trial, level: number, stride: number): Trial {
  let best = attempt(0);
  for (let power = -3; power <= 3 && best.score > level; power++) {
    for (const trial of [attempt(-stride * 2 ** power), attempt(stride * 2 ** power)]) {
      if (trial.score < best.score) best = trial;
    }
  }
  return best;
}

/** The furthest distance, up to `most`, at which the score stays under `level`. `stride` is a guess at its size. */
export function furthestUnder(scoreAt: (at: number) => number, level: number, stride: number, most: number): number {
  const attempt = (at: number): Trial => ({ at, score: scoreAt(at) });
  let under = foothold(attempt, level, stride);
  let over: Trial | undefined;
  if (under.score > level) return under.at;

  for (let trials = 0, reach = stride; trials < MOST_TRIALS && under.at < most; trials++, reach *= 4) {
    // Most scores are close to a square of the distance, so their roots are close to a line.
    const [low, aim, high] = [under.score, level * (1 - CLOSE / 2), over?.score ?? 0].map(Math.sqrt);
    const share = Math.min(0.95, Math.max(0.1, (aim - low) / (high - low) || 0));
    const trial = attempt(over ? under.at + share * (over.at - under.at) : Math.min(most, under.at + reach));
    if (trial.score > level) over = trial;
    else under = trial;
    if (under === trial && trial.score >= level * (1 - CLOSE) && (over || trials === 0)) break;
  }
  return under.at;
}
