/** The public API. It writes no file, prints nothing and never ends the process. docs/api.md is its manual. */
import { diagnosticsOf, orRefusal, plain } from './api/outcome.ts';
import { jobOf } from './api/request.ts';
import type {
  BuildOptions,
  Built,
  Estimated,
  Explored,
  ExploreOptions,
  Options,
  Refusal,
  Sources,
} from './api/types.ts';
import { build as buildDesign, estimate as estimateDesign } from './flow/build.ts';
import { explore as exploreDesigns } from './flow/explore/explore.ts';
import { reportOf } from './report/report.ts';
import { sourceOf } from './support/decode.ts';

export type * from './api/types.ts';
export type { Exploration } from './flow/explore/result.ts';
export type { Report } from './report/report-schema.ts';

/** Synthesises a design to RTL, gates or a layout, as `hlsc FILE...` does. */
export function build(sources: Sources, options: BuildOptions = {}): Promise<Built | Refusal> {
  return orRefusal(async () => {
    const job = jobOf('build', sources, options);
    const built = await buildDesign(job.files, job.library, job.options);
    const files = Object.fromEntries(built.files);
    return { ok: true, report: plain(reportOf(built)), files, diagnostics: diagnosticsOf(built.diagnostics) };
  });
}

/** The area and speed of one design, as `hlsc estimate` gives them. */
export function estimate(sources: Sources, options: Options = {}): Promise<Estimated | Refusal> {
  return orRefusal(async () => {
    const job = jobOf('estimate', sources, options);
    const built = await estimateDesign(job.files, job.library, job.options);
    return { ok: true, report: plain(reportOf(built)), diagnostics: diagnosticsOf(built.diagnostics) };
  });
}

/** The trade-off between area and speed, as `hlsc explore` gives it. */
export function explore(sources: Sources, options: ExploreOptions = {}): Promise<Explored | Refusal> {
  return orRefusal(async () => {
    const job = jobOf('explore', sources, options);
    const { exploration, diagnostics } = await exploreDesigns(job.files, job.library, {
      ...job.options,
      pipelines: options.pipeline !== false,
      vectors: options.vectors === undefined ? undefined : sourceOf('vectors', options.vectors),
    });
    return { ok: true, exploration: plain(exploration), diagnostics: diagnosticsOf(diagnostics) };
  });
}
