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
}

/** Which axis of our table each of Liberty's variables becomes. */
const VARIABLES = new Map<string, { axis: 0 | 1; unit: keyof Units }>([
  ['input_net_transition', { axis: 0, unit: 'timeNs' }],
  ['input_transition_time', { axis: 0, unit: 'timeNs' }],
  ['total_output_net_capacitance', { axis: 1, unit: 'capacitancePf' }],
  ['related_pin_transition', { axis: 0, unit: 'timeNs' }],
  ['constrained_pin_transition', { axis: 1, unit: 'timeNs' }],
]);

/**
 * A table of times, with its axes in our order whatever the template's. A variable that hlsc does not model, such as
 * the load on another output, is taken at its first point.
 */
export function readTable(group: Group, { units, templates }: TableContext): Table {
  const { span } = group;
  const templateName = group.names[0] ?? 'scalar';
  const template = templates.get(templateName);
  if (!template && templateName !== 'scalar') fail('input', `there is no template \`${templateName}\``, { span });

  const axes = [0, 1].map(() => ({ points: [0], stride: 0 }));
  let size = 1;
  for (const dimension of [3, 2, 1]) {
    const variable = template && textOf(template, `variable_${dimension}`);
    if (!template || variable === undefined) continue;
    const points = numbersOf(group, `index_${dimension}`) ?? numbersOf(template, `index_${dimension}`) ?? [];
    if (points.length === 0 || points.some((point, index) => index > 0 && point <= points[index - 1])) {
      fail('input', `this table needs an ascending \`index_${dimension}\``, { span });
    }
    const meaning = VARIABLES.get(variable);
    if (meaning) axes[meaning.axis] = { points: points.map((point) => point * units[meaning.unit]), stride: size };
    size *= points.length;
  }

  const given = numbersOf(group, 'values') ?? [];
  if (given.length !== size) {
    fail('input', `this table has ${given.length} values, but its axes call for ${size}`, { span });
  }
  const [x, y] = axes;
  const values = new Float64Array(x.points.length * y.points.length);
  for (let at = 0; at < values.length; at++) {
    const row = Math.floor(at / y.points.length);
    values[at] = given[row * x.stride + (at % y.points.length) * y.stride] * units.timeNs;
  }
  return { xs: Float64Array.from(x.points), ys: Float64Array.from(y.points), values };
}
