import { stringify } from 'csv-stringify/sync';
import type { Exploration } from '../flow/explore/result.ts';
import { commandOf, unitsOf } from './exploration-words.ts';

export function writeExplorationJson(exploration: Exploration): string {
  return `${JSON.stringify(exploration, undefined, 2)}\n`;
}

/** A row for each point of the front. No text is written so that a spreadsheet would take it for a formula. */
export function writeExplorationCsv(exploration: Exploration): string {
  const rows = exploration.front.map((point, index) => {
    const { areaUm2, timeNs, periodNs, cycles, intervalCycles } = point;
    const layout = point.layout && 'folder' in point.layout ? point.layout : undefined;
    return {
      point: index + 1,
      knee: Number(index === exploration.knee),
      areaUm2,
      timeNs,
      periodNs,
      cycles,
      intervalCycles,
      units: unitsOf(point),
      layoutAreaUm2: layout?.areaUm2,
      layoutTimeNs: layout?.timeNs,
      command: commandOf(exploration, point),
    };
  });
  return stringify(rows, { header: true, escape_formulas: true });
}
