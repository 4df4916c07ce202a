// What the page and its worker say to each other.
import type { SolveOptions, Terms, WithUnits } from '@roundtable/facility-location';
import type { TablePreview } from '@roundtable/formats/browser';
import type { planPageData } from '@roundtable/viewer/parts';

/** The input, or the option that takes the file. `moreSites` is a second file for `sites`. */
export type FileRole =
  'input' | 'sites' | 'clients' | 'roads' | 'moreSites' | 'keepSites' | 'suppliers';

export interface ChosenFile {
  /** Differs for every file that was ever chosen, whatever its name. */
  readonly id: number;
  readonly file: File;
  /** The other parts of a shapefile. */
  readonly siblings: readonly File[];
}

export type Settings = Terms & Pick<SolveOptions, 'seed' | 'gap' | 'timeLimit'>;

/** The keys of `reading` and `settings` are those of the command's config. */
export interface Question {
  readonly files: Partial<Record<FileRole, ChosenFile>> & { readonly input: ChosenFile };
  readonly reading: Readonly<Record<string, string | number | boolean>>;
  readonly settings: WithUnits<Settings>;
}

/** How the files were understood. */
export interface Understanding {
  /** Equal for two questions that read the same files in the same way. */
  readonly key: string;
  readonly tables: readonly TablePreview[];
  readonly warnings: readonly string[];
  readonly error?: string | undefined;
  /** Such as `1,000 places (CSV points)`. */
  readonly summary?: string | undefined;
  readonly siteIds: readonly string[];
  /** Follows a distance: ` km`, or nothing. */
  readonly suffix: string;
}

/** A plan as the report shows it. */
export interface PlanView {
  /** That of the understanding, and where any free sites stand. Plans with the same key have the same places. */
  readonly key: string;
  readonly html: string;
  readonly data: ReturnType<typeof planPageData>;
}

export interface News {
  /** The step under way, in words. */
  readonly step: string;
  /** Of the search's effort. */
  readonly share: number;
  readonly view?: PlanView | undefined;
}

/** An answer that the worker keeps. */
export interface Scenario {
  readonly id: number;
  readonly input: string;
  readonly settings: Settings;
  /** By label, ready to show. */
  readonly figures: Readonly<Record<string, string>>;
  readonly lists: Readonly<Record<string, string>>;
  /** Its downloads, by their file names. */
  readonly files: Readonly<Partial<Record<Download, string>>>;
  readonly command: string;
  readonly wasStopped: boolean;
}

export interface Curve {
  readonly html: string;
  /** One for each point. */
  readonly scenarios: readonly Scenario[];
}

export type Download =
  'xlsx' | 'csv' | 'sites' | 'geojson' | 'json' | 'report' | 'config' | 'input';

/** The numbers of sites of a sweep. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export interface Solver {
  /** The countries of the map, as TopoJSON. */
  outlines(): string;
  understand(question: Question): Promise<Understanding>;
  solve(question: Question, onNews: (news: News) => unknown): Promise<Scenario>;
  sweep(question: Question, range: Range, onNews: (news: News) => unknown): Promise<Curve>;
  /** Ends the work under way with the best so far. */
  stop(): void;
  view(scenario: number): PlanView;
  download(scenario: number, kind: Download): Promise<Blob>;
  forget(scenarios: readonly number[]): void;
}
