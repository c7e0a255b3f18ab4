import { type Attack, type Frame, levels, WARM_UP } from './loop.js';

/** What the page remembers of a run. The first alarm stands until a reset, as on a control room's panel. */
export interface Story {
  readonly recent: readonly Frame[];
  readonly attacked?: Frame;
  readonly alarmed?: Frame;
  /** The last step before the alarm that had no watermark. */
  readonly unmarked?: number;
}

export interface Status {
  readonly state: 'calm' | 'unseen' | 'alarm';
  readonly headline: string;
  readonly detail: string;
}

export function remember({ recent, attacked, alarmed, unmarked }: Story, frame: Frame): Story {
  return {
    recent: [...recent.slice(-WARM_UP), frame],
    attacked: attacked ?? (frame.truth.attacked ? frame : undefined),
    alarmed: alarmed ?? (frame.alarm ? frame : undefined),
    unmarked: alarmed || 'watermark' in frame ? unmarked : frame.k,
  };
}

export function status({ recent, attacked, alarmed, unmarked = -1 }: Story, attack: Attack, marked: boolean): Status {
  const now = recent[recent.length - 1];
  const { real, shown } = levels(now, 0);
  const gap = `Tank 1 shows ${shown?.toFixed(1)} cm and holds ${real.toFixed(1)} cm.`;

  if (alarmed) {
    const passive = alarmed.verdicts[0].alarm;
    const check = passive ? 'model check' : 'watermark check';
    if (!attacked || alarmed.k < attacked.k)
      return { state: 'alarm', headline: `False alarm from the ${check}`, detail: gap };
    const late = !passive && unmarked >= attacked.k;
    const delay = alarmed.k - (late ? unmarked : attacked.k);
    const when = late ? `${delay} s after it was switched on` : delay === 0 ? 'at once' : `after ${delay} s`;
    return {
      state: 'alarm',
      headline: `ALARM: the ${check} caught it ${when}`,
      detail: `Tank 1 then held ${levels(alarmed, 0).real.toFixed(1)} cm. Nobody steps in here, so the attack goes on until you reset.`,
    };
  }
  if (attacked) {
    const hint = attack === 'replay' && !marked ? ' Switch the watermark on.' : '';
    return {
      state: 'unseen',
      headline: 'Under attack, and no alarm',
      detail: `Unseen for ${now.k - attacked.k} s. ${gap}${hint}`,
    };
  }
  return { state: 'calm', headline: 'No attack, no alarm', detail: 'The sensors tell the truth. Try Replay.' };
}
