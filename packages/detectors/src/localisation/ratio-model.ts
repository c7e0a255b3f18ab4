import { type FlatMatrix, flatten, type OrthonormalGroups, orthonormalGroups } from '@residua/math';
import type { Matrix } from 'ml-matrix';
import { calibrateRatios } from './calibrate-ratios.js';
import { HealthyScores } from './healthy-scores.js';
import { JointFit } from './joint-fit.js';
import { Recent } from './recent.js';

/** What the likelihood ratios know before any frame: how the groups' signatures lie to each other. */
export class RatioModel {
  readonly groups: OrthonormalGroups;
  /** For each group, the maps from its scores to standard coordinates, and from those to a bias. */
  readonly toStandard: FlatMatrix[];
  readonly toBias: FlatMatrix[];
  readonly fit: JointFit;
  private healthy: HealthyScores | undefined;
  private readonly levels = new Recent<number>(32);

  /** `information` is `FᵀΣ⁻¹F`, for signatures `F` that stand side by side in groups of these sizes. */
  constructor(information: Matrix, sizes: readonly number[]) {
    this.groups = orthonormalGroups(information, sizes);
    this.toStandard = this.groups.bases.map(basis => flatten(basis.transpose()));
    this.toBias = this.groups.bases.map(basis => flatten(basis));
    this.fit = new JointFit(this.groups);
  }

  /** The probability with which each single test may alarm. */
  level(weight: number, rate: number, byRunLength: boolean): number {
    return this.levels.get([weight, rate, byRunLength].join(), () => {
      this.healthy ??= new HealthyScores(this.groups);
      return calibrateRatios(this.healthy, weight, rate, byRunLength);
    });
  }
}
