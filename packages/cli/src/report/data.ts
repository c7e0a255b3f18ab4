import type { Clock } from './clock.js';
import type { PackedIncident } from './incident-rows.js';
import type { Trace } from './trace.js';

/** All that the page is given. Its text is only ever shown as text. */
export interface Report {
  /** What was run, and on what. */
  readonly subject: string;
  /** The finding in one sentence. */
  readonly answer: string;
  readonly context: string;
  /** What makes the answer less sure. */
  readonly warnings?: readonly string[];
  readonly cards: readonly Card[];
  readonly run?: Run;
  readonly sections: readonly Section[];
}

export interface Card {
  readonly label: string;
  readonly value: string;
  readonly note: string;
  readonly tone?: 'good' | 'bad';
}

/** A number is a place in the palette. */
export type Colour = number | 'reading' | 'expected' | 'truth' | 'alarm';

export interface Line {
  readonly label: string;
  readonly colour: Colour;
}

/** One plot against time. */
export interface Panel {
  readonly title: string;
  readonly unit: string;
  /** Scores have a limit of 1. Channels are sorted by suspicion, and the others keep their order. */
  readonly kind: 'score' | 'channel' | 'plant';
  /** The suspect to which a channel belongs. */
  readonly suspect?: number;
  readonly lines: readonly Line[];
}

/** A stretch of rows: their times, their lanes, and a trace for each panel that it holds, by the panel's place. */
export interface Stretch {
  readonly times: Trace;
  readonly lanes: Trace;
  readonly panels: Readonly<Record<number, Trace>>;
}

/** What is kept of the worst incidents only. */
export interface Detail {
  readonly evidence: readonly string[];
  readonly closeUp?: Stretch;
}

/** Rows are known by their position, counted from 0 over all files. */
export interface Run {
  readonly clock: Clock;
  /** The attack's, the alarm's, and then each detector's. One with no name is not shown. */
  readonly lanes: readonly (string | null)[];
  /** Where the truth is known, what to call an incident in an attack and one outside. */
  readonly tags?: { readonly attacked: string; readonly healthy: string };
  readonly panels: readonly Panel[];
  readonly whole: Stretch;
  readonly suspectNames: readonly string[];
  /** Over all incidents, likeliest first. */
  readonly suspects: readonly number[];
  readonly incidentCount: number;
  readonly incidents: readonly PackedIncident[];
  /** By the incident's number. */
  readonly details: Readonly<Record<number, Detail>>;
}

export interface Section {
  readonly title: string;
  readonly note: string;
  readonly figures: readonly (Chart | Grid)[];
}

export interface Axis {
  readonly label: string;
  /** Names for the places 0, 1, …, on an axis that is not a quantity. */
  readonly categories?: readonly string[];
  readonly log?: boolean;
  /** Moves each series aside by a few pixels, so that equal ones do not hide each other. */
  readonly spread?: boolean;
  /** Values that must be in view, so that charts side by side share a scale. */
  readonly include?: readonly number[];
}

export interface Point {
  readonly x: number;
  readonly y: number;
  readonly xInterval?: readonly [number, number];
  readonly yInterval?: readonly [number, number];
  /** The value is only a lower bound. */
  readonly hollow?: boolean;
}

export interface Series extends Line {
  readonly style: 'region' | 'cloud' | 'path' | 'ring' | 'curve';
  readonly points: readonly Point[];
}

export interface Chart {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
}

export interface Grid {
  readonly title: string;
  readonly heading: readonly string[];
  /** Each begins with its label. */
  readonly rows: readonly (readonly string[])[];
  /** For a matrix, how strongly to shade each cell after the label, from 0 to 1. */
  readonly shades?: readonly (readonly number[])[];
}
