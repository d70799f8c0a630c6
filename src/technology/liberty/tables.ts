import { entryOf } from '../../support/collections.ts';
import { fail } from '../../support/diagnostic.ts';
import type { Table } from '../table.ts';
import { numbersOf, textOf, type Group } from './syntax.ts';

/** What one of a Liberty file's own units is worth. */
export interface Units {
  readonly timeNs: number;
  readonly capacitancePf: number;
}

export interface TableContext {
  readonly units: Units;
  readonly templates: ReadonlyMap<string, Group>;
  /** Those read so far, by unit and text, since most tables share theirs. */
  readonly axes: Map<string, Float64Array>;
}

/** Which axis of our table each of Liberty's variables becomes. */
const VARIABLES = new Map<string, { axis: 0 | 1; unit: keyof Units }>([
  ['input_net_transition', { axis: 0, unit: 'timeNs' }],
  ['input_transition_time', { axis: 0, unit: 'timeNs' }],
  ['total_output_net_capacitance', { axis: 1, unit: 'capacitancePf' }],
  ['related_pin_transition', { axis: 0, unit: 'timeNs' }],
  ['constrained_pin_transition', { axis: 1, unit: 'timeNs' }],
]);

/** The last varies fastest in `values`, and so comes first. */
const DIMENSIONS = [3, 2, 1].map((number) => ({ variable: `variable_${number}`, index: `index_${number}` }));
const NO_AXIS: { points: Float64Array; stride: number } = { points: Float64Array.of(0), stride: 0 };

/**
 * A table of times, with its axes in our order whatever the template's. A variable that hlsc does not model, such as
 * the load on another output, is taken at its first point.
 */
export function readTable(group: Group, context: TableContext): Table {
  const { span } = group;
  const templateName = group.names[0] ?? 'scalar';
  const template = context.templates.get(templateName);
  if (!template && templateName !== 'scalar') fail('input', `there is no template \`${templateName}\``, { span });

  const axes = [NO_AXIS, NO_AXIS];
  let size = 1;
  for (const { variable, index } of DIMENSIONS) {
    const name = template && textOf(template, variable);
    if (!template || name === undefined) continue;
    const meaning = VARIABLES.get(name);
    const points = pointsOf(group.attributes.has(index) ? group : template, index, meaning?.unit ?? 'timeNs', context);
    if (points.length === 0) fail('input', `this table needs an ascending \`${index}\``, { span });
    if (meaning) axes[meaning.axis] = { points, stride: size };
    size *= points.length;
  }

  const given = numbersOf(group, 'values') ?? [];
  if (given.length !== size) {
    fail('input', `this table has ${given.length} values, but its axes call for ${size}`, { span });
  }
  const [x, y] = axes;
  const values = new Float64Array(x.points.length * y.points.length);
  for (let row = 0, at = 0; row < x.points.length; row++) {
    for (let column = 0; column < y.points.length; column++) {
      values[at++] = given[row * x.stride + column * y.stride] * context.units.timeNs;
    }
  }
  return { xs: x.points, ys: y.points, values };
}

/** Empty unless they ascend. */
function pointsOf(group: Group, index: string, unit: keyof Units, { units, axes }: TableContext): Float64Array {
  return entryOf(axes, `${unit} ${group.attributes.get(index)?.values.join()}`, () => {
    const points = Float64Array.from(numbersOf(group, index) ?? [], (point) => point * units[unit]);
    return points.every((point, at) => at === 0 || point > points[at - 1]) ? points : new Float64Array();
  });
}
