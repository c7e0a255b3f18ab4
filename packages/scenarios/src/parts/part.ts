import { type LineDesign, type Model, type Plant, ResiduaError } from '@residua/core';
import type { InputLimits } from '@residua/operators';
import type { Observable, OperatorFunction } from 'rxjs';

/** What `residua design` prints of a part, by label. */
export type DesignFigures = Readonly<
  Record<string, string | number | null | readonly number[] | readonly (readonly number[])[]>
>;

/** A part's operator. Which fields it needs is known only once the scenario is read, so it checks them as they come. */
export type PartOperator = OperatorFunction<never, unknown>;

/** The gains of a loop, and the weights of its cost where it has them. */
export type PartGains = Readonly<{ K: number[][] } & Partial<Record<'L' | 'Q' | 'R', number[][]>>>;

/** An operator with what is known of it. */
export interface BuiltPart {
  readonly operator: PartOperator;
  /** Worked out only when asked for. */
  figures?(): DesignFigures;
  /** A controller's gains, for the estimator and the watermark. */
  readonly gains?: PartGains;
  /** A watermark's design. */
  readonly design?: object;
}

/** A plant with what is known of it. It has at least one of `model` and `design`. */
export interface PartPlant extends Plant<object> {
  readonly model?: Model;
  /** A production line's design. */
  readonly design?: LineDesign;
  readonly limits?: InputLimits;
  /** Where the frames' deviations are measured from. */
  readonly operatingPoint?: { readonly state: readonly number[]; readonly input?: readonly number[] };
  /** A nonlinear plant's equations without noise, for the extended and unscented filters. */
  advance?(x: readonly number[], u: readonly number[]): number[];
  output?(x: readonly number[]): number[];
}

/** What a part can know of the parts before it. */
export interface PartContext {
  readonly plant: PartPlant;
  /** What the defence believes. It throws on a production line, which has no single model. */
  model(): Model;
  readonly gains: PartGains | undefined;
  /** The estimate that the controller acts on. */
  readonly on: 'prediction' | 'estimate';
  /** Whether the graph is for a table or a live stream, where it commands nothing. */
  readonly logged: boolean;
  /** The loop without attackers or detectors, on noise that no run has. */
  healthy(steps: number): Observable<object>;
  /** The whole defence, or the defence with only the detector of this name. */
  defence(detector?: string): PartOperator;
  /** Builds an estimator, if one is given, and detectors. */
  branch(parts: { readonly estimator?: object; readonly detectors: readonly object[] }, path: string): PartOperator;
}

/** How a `type` in a scenario becomes an operator or a plant. */
export interface PartDefinition<Options = Readonly<Record<string, unknown>>, Result = unknown> {
  readonly description?: string;
  /** A JSON Schema for each option. If given, any other option is refused. */
  readonly options?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
  readonly required?: readonly string[];
  build(options: Options, context: PartContext): Result;
}

export type Definitions<Result> = Readonly<Record<string, PartDefinition<never, Result>>>;

/** Parts by their `type`. Yours stand beside the built-in ones, and need names of their own. */
export interface ScenarioParts {
  readonly plants?: Definitions<PartPlant>;
  readonly estimators?: Definitions<PartOperator | BuiltPart>;
  readonly controllers?: Definitions<PartOperator | BuiltPart>;
  readonly watermarks?: Definitions<PartOperator | BuiltPart>;
  readonly attackers?: Definitions<PartOperator | BuiltPart>;
  readonly detectors?: Definitions<PartOperator | BuiltPart>;
}

export function lacking(what: string): never {
  throw new ResiduaError('INVALID_SCENARIO', `it needs ${what}.`);
}
