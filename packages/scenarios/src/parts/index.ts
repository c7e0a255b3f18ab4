import { attackers } from './attackers.js';
import { combiners } from './combiners.js';
import { controllers } from './controllers.js';
import { estimators } from './estimators.js';
import { learntMonitor } from './learnt-monitor.js';
import { localisers } from './localisers.js';
import type { ScenarioParts } from './part.js';
import { plants } from './plants.js';
import { residualDetectors } from './residual-detectors.js';
import { watermarks } from './watermarks.js';

/** Made on demand, so that a bundle with no scenario in it leaves the parts out. */
export function builtInParts(): Required<ScenarioParts> {
  return {
    plants: plants(),
    estimators: estimators(),
    controllers: controllers(),
    watermarks: watermarks(),
    attackers: attackers(),
    detectors: { ...residualDetectors(), ...localisers(), ...learntMonitor(), ...combiners() },
  };
}
