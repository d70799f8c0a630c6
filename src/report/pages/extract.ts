/** From a build to what its page shows. Nothing is laid out or drawn here, so that the page costs a build little. */
import type { Build } from '../../flow/build.ts';
import type { Synthesis } from '../../flow/high-level/synthesis.ts';
import { moduleRoles, unitRoles } from '../../gates/module-roles.ts';
import type { Instance } from '../../gates/netlist.ts';
import { groupBy, sumBy } from '../../support/collections.ts';
import type { SourceFile } from '../../support/source.ts';
import type { ClockCandidate } from '../../synthesis/clock/rank.ts';
import { cellOf, type Library } from '../../technology/library.ts';
import type { CriticalPath } from '../../timing/critical-path.ts';
import type { Report } from '../report-schema.ts';
import { timetableOf } from '../timetable/from-design.ts';
import { placesIn, shortNamesOf, type PlaceOf } from '../timetable/source-lines.ts';
import { artworkOf } from './artwork.ts';
import { machineOf } from './machine.ts';
import type { Module, Origin, PathPoint, ReportData, Source, TimedPath } from './report-data.ts';
import { schematicOf } from './schematic.ts';

const CURVE_POINTS = 100;

export function reportDataOf(build: Build, report: Report, files: readonly SourceFile[]): ReportData {
  const { synthesis, gates, chip, library } = build;
  const placeOf = placesIn(files);
  const instances = (chip ?? gates)?.netlist.instances ?? [];
  const { origins, originOf } = originsOf(instances, library, placeOf);
  return {
    report: { ...report, schedule: report.schedule && { ...report.schedule, operations: [] } },
    sources: synthesis ? sourcesOf(files) : [],
    timetable: synthesis ? timetableOf(synthesis, files) : { operations: [], blocks: [], registers: [] },
    modules: modulesOf(synthesis, instances, placeOf),
    origins,
    schematic: synthesis && schematicOf(synthesis.rtl, placeOf),
    machine: synthesis && machineOf(synthesis, placeOf),
    paths: pathsOf(build, placeOf),
    clockCurve: curveOf(synthesis?.clockCosts ?? []),
    artwork: chip && artworkOf(chip, library.lef, originOf),
  };
}

/** By name, since the order in which files are given means nothing. */
function sourcesOf(files: readonly SourceFile[]): Source[] {
  const names = shortNamesOf(files);
  return files.map(({ name, text }) => ({ name: names.get(name)!, text })).sort((a, b) => (a.name < b.name ? -1 : 1));
}

function originsOf(
  instances: readonly Instance[],
  library: Library,
  placeOf: PlaceOf,
): { origins: Origin[]; originOf: number[] } {
  const originOf = instances.map(() => 0);
  const groups = groupBy(instances.entries(), ([, { module, span }]) => `${module}\n${placeOf(span)}`);
  const origins = [...groups.values()].map((members, origin): Origin => {
    for (const [index] of members) originOf[index] = origin;
    const [[, { module, span }]] = members;
    const areaUm2 = sumBy(members, ([, { cell }]) => cellOf(library, cell).areaUm2);
    return { module, place: placeOf(span), cells: members.length, areaUm2: rounded(areaUm2) };
  });
  return { origins, originOf };
}

/** The schedule may have units that the RTL does without. They come last, so that the others keep their colours. */
function modulesOf(synthesis: Synthesis | undefined, instances: readonly Instance[], placeOf: PlaceOf): Module[] {
  const built = moduleRoles(synthesis?.rtl, instances).map(({ span, ...role }) => ({ ...role, place: placeOf(span) }));
  const names = new Set(built.map(({ name }) => name));
  const scheduled = [...new Set(synthesis?.operations.map(({ unit }) => unit))].flatMap(unitRoles);
  return [...built, ...scheduled.filter(({ name }) => !names.has(name))];
}

function pathsOf({ synthesis, gates, chip }: Build, placeOf: PlaceOf): TimedPath[] {
  const paths: TimedPath[] = [];
  const timed = (chip ?? gates)?.criticalPath;
  if (timed) paths.push({ stage: chip ? 'layout' : 'gates', cycles: timed.cycles, points: pointsOf(timed, placeOf) });
  if (synthesis) {
    const { criticalPath, minPeriodNs } = synthesis.estimate;
    const points = criticalPath.map(({ name, arrivalNs, span }): PathPoint => {
      return { name, arrivalNs: rounded(arrivalNs), place: placeOf(span), cells: [] };
    });
    const cycles = Math.max(1, Math.round((points.at(-1)?.arrivalNs ?? 0) / minPeriodNs) || 1);
    paths.push({ stage: 'estimate', cycles, points });
  }
  return paths.filter(({ points }) => points.length > 0);
}

/** One point for each run of cells in one module. */
function pointsOf({ steps }: CriticalPath, placeOf: PlaceOf): PathPoint[] {
  const points: PathPoint[] = [];
  for (const { module, cell, span, arrivalNs } of steps) {
    const run = points.at(-1)?.name === module ? points.pop() : undefined;
    const cells = [...(run?.cells ?? []), cell];
    points.push({ name: module, arrivalNs: rounded(arrivalNs), place: run?.place ?? placeOf(span), cells });
  }
  return points;
}

/** Every peak and valley, and enough of the rest to draw the slopes between. */
function curveOf(costs: readonly ClockCandidate[]): [number, number][] {
  const curve = costs.toSorted((a, b) => a.periodNs - b.periodNs);
  const stride = Math.ceil(curve.length / CURVE_POINTS);
  const turnsAt = (at: number): boolean =>
    at === curve.length - 1 || (curve[at].cost - curve[at - 1].cost) * (curve[at + 1].cost - curve[at].cost) < 0;
  return curve
    .filter((_, at) => at % stride === 0 || turnsAt(at))
    .map(({ periodNs, cost }) => [periodNs, rounded(cost)]);
}

function rounded(value: number): number {
  return Number(value.toFixed(4));
}
