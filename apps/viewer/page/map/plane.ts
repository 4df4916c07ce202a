import type { Frame, Points } from './view.js';

/** Points ready to draw, with what lies behind them. */
export interface Plane extends Points {
  /** The width to show when all the points are one. */
  readonly defaultSpan: number;
  /** The width that zooming out must be able to reach, however close the points lie. */
  readonly contextSpan: number;
  /** In pixels, the least room around the points when all are in view. */
  readonly margin?: number;
  readonly paintBackdrop?: (frame: Frame) => void;
  readonly paintOverlay?: (frame: Frame) => void;
  /** Whether the short way between two points leaves the map at one edge and returns at the other. */
  readonly separates?: (a: number, b: number) => boolean;
  /** Where further points lie that are given as the plane's own were. */
  readonly locate?: (x: Float64Array, y: Float64Array) => Points;
  /** Absent where positions are a layout and distances mean nothing. */
  readonly ruler?: Ruler;
}

export interface Ruler {
  readonly suffix: string;
  /** The real length of a short horizontal stretch of the plane. NaN where there is none. */
  lengthAt(x: number, y: number, stretch: number): number;
}
