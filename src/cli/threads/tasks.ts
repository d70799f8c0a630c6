/** The work that can be handed to another thread. Whatever goes in or comes out is plain data. */
import { build, type BuildOptions } from '../../flow/build.ts';
import { observe, type Trial } from '../../flow/calibration/observe.ts';
import type { Candidate, Choice } from '../../flow/explore/candidate.ts';
import { Surveyor, type Built, type ExploreOptions, type Strand } from '../../flow/explore/surveyor.ts';
import { withoutFiles } from '../../flow/targets.ts';
import type { PointDetail } from '../../report/pages/explore-page.ts';
import type { Report } from '../../report/report-schema.ts';
import { reportOf, writeReport } from '../../report/report.ts';
import { timetableOf } from '../../report/timetable/from-design.ts';
import { entryOf } from '../../support/collections.ts';
import type { SourceFile } from '../../support/source.ts';
import type { Calibration } from '../../technology/calibration.ts';
import type { Library } from '../../technology/library.ts';
import { loadLibrary, type LibraryOptions } from '../libraries.ts';
import { reportPage } from '../pages.ts';

/** A job for a thread that has yet to load the library. */
export interface Order<Options> {
  readonly files: readonly SourceFile[];
  readonly library: LibraryOptions;
  readonly options: Omit<Options, 'progress'>;
}

/** Orders with one fingerprint are the same, so a thread reads their source only once. */
export type ExploreOrder = Order<ExploreOptions> & { readonly fingerprint: string };

export interface Outputs {
  readonly report: Report;
  /** All that `hlsc build` writes, with report.json last. */
  readonly files: ReadonlyMap<string, string | Uint8Array>;
}

/** Each thread has one, which keeps what its tasks have in common. */
export class Tasks {
  private readonly libraries = new Map<string, Library>();
  private readonly surveyors = new Map<string, Promise<Surveyor>>();

  async search(order: ExploreOrder, strand: Strand): Promise<Candidate[]> {
    return (await this.surveyorOf(order)).search(strand);
  }

  async describe(order: ExploreOrder, choice?: Choice): Promise<Built & { readonly detail: PointDetail }> {
    const surveyor = await this.surveyorOf(order);
    const { synthesis, ...built } = await surveyor.build(choice);
    const report = reportOf(withoutFiles(synthesis, surveyor.library));
    return { ...built, detail: { report, timetable: timetableOf(synthesis, order.files) } };
  }

  async build({ files, library, options }: Order<BuildOptions>): Promise<Outputs> {
    const built = await build(files, this.libraryOf(library), options);
    const report = reportOf(built);
    const page = reportPage(built, report, files);
    return { report, files: new Map([...built.files, ['report.html', page], ['report.json', writeReport(report)]]) };
  }

  observe(options: LibraryOptions, trial: Trial, calibration?: Calibration): ReturnType<typeof observe> {
    const key = JSON.stringify([options, calibration]);
    const library = entryOf(this.libraries, key, () => ({ ...this.libraryOf(options), calibration }));
    return observe(trial, library);
  }

  private libraryOf(options: LibraryOptions): Library {
    return entryOf(this.libraries, JSON.stringify(options), () => loadLibrary(options));
  }

  private surveyorOf({ fingerprint, files, library, options }: ExploreOrder): Promise<Surveyor> {
    return entryOf(this.surveyors, fingerprint, () => Surveyor.of(files, this.libraryOf(library), options));
  }
}

export type TaskName = keyof Tasks;

export interface Request {
  readonly name: TaskName;
  readonly args: readonly unknown[];
}

export function perform(tasks: Tasks, { name, args }: Request): Promise<unknown> {
  return Reflect.apply(tasks[name], tasks, args) as Promise<unknown>;
}
