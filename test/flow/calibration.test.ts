import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { priceRtl } from '../../src/estimate/estimate.ts';
import { figuresOf } from '../../src/estimate/figures.ts';
import { modelOf } from '../../src/estimate/model.ts';
import { calibrate, outcomesOver, PROBES, type Observer } from '../../src/flow/calibration/calibrate.ts';
import { observe, type Observation } from '../../src/flow/calibration/observe.ts';
import { sampleAt } from '../../src/flow/calibration/samples.ts';
import { synthesize } from '../../src/flow/high-level/synthesize.ts';
import { hlsc } from '../cli/hlsc.ts';
import { hasLibrary, LIBRARY_NAMES, libraryNamed } from '../libraries.ts';

const generic = libraryNamed('generic');

describe.each(LIBRARY_NAMES.filter(hasLibrary))('the calibration of %s', (name) => {
  it('still describes the back end; if not, `npm run calibrate` remakes it', async () => {
    const library = libraryNamed(name);
    const probes = (await Promise.all(PROBES.map((trial) => observe(trial, library)))) as Observation[];
    const [now, then] = [outcomesOver(modelOf(library), probes), library.calibration!.probe];
    expect(Math.abs(now.area / then.area - 1)).toBeLessThan(0.015);
    expect(Math.abs(now.period / then.period - 1)).toBeLessThan(0.03);
  });
});

describe('calibrating', () => {
  it('recovers the coefficients of a back end that follows the model', async () => {
    const { cellsUm2, delaysNs } = generic.calibration!;
    const truth = {
      ...generic.calibration!,
      cellsUm2: { ...cellsUm2, fullAdder: 1.3 * cellsUm2.fullAdder, flipFlop: 0.8 * cellsUm2.flipFlop },
      delaysNs: { ...delaysNs, register: 1.5 * delaysNs.register },
    };
    const library = { ...generic, calibration: truth };
    // The same few small samples serve every trial, since this back end costs nothing.
    const designs = await Promise.all(
      [0, 2, 4, 7, 9, 15, 20, 25, 30, 37, 42]
        .map(sampleAt)
        .map(({ file, options }) => synthesize([file], generic, { ...options, effort: 'low' })),
    );
    const observer: Observer = async (_, trials) =>
      trials.map((trial) => {
        const sizing = { areaPerPeriod: trial.areaPerPeriod ?? 0.3 };
        const { graph, figures } = priceRtl(
          designs[trial.sample % designs.length].rtl,
          { library, sizing },
          trial.layers,
        );
        return {
          ...trial,
          graph,
          sizing,
          outcome: { ...figures, minPeriodNs: figures.periodNs, cells: graph.order.length },
        };
      });
    const fitted = await calibrate(generic, 'normal', observer);
    expect(fitted.cellsUm2.fullAdder / truth.cellsUm2.fullAdder).toBeCloseTo(1, 1);
    expect(fitted.cellsUm2.flipFlop / truth.cellsUm2.flipFlop).toBeCloseTo(1, 1);

    const { file, options } = sampleAt(5);
    const { graph, figures } = priceRtl((await synthesize([file], generic, options)).rtl, {
      library,
      sizing: { areaPerPeriod: 0.3 },
    });
    const unseen = figuresOf(graph, modelOf({ ...generic, calibration: fitted }), { areaPerPeriod: 0.3 });
    expect(unseen.areaUm2 / figures.areaUm2).toBeCloseTo(1, 1);
    expect(Math.abs(unseen.periodNs / figures.periodNs - 1)).toBeLessThan(0.08);
  });

  it('says why a library cannot build the samples', async () => {
    const library = { ...generic, flipFlops: [] };
    const observer: Observer = async (_, trials) => {
      const refusal = await observe(trials[0], library);
      return trials.map(() => refusal);
    };
    await expect(calibrate(library, 'low', observer)).rejects.toThrow(
      /cannot build the samples: .* no usable flip-flop/,
    );
  });
});

describe('--calibration', () => {
  const shipped = JSON.parse(readFileSync('libraries/calibrations/generic.json', 'utf8'));
  const estimateWith = (changes: object) => {
    const path = join(mkdtempSync(join(tmpdir(), 'hlsc-')), 'fit.json');
    writeFileSync(path, JSON.stringify({ ...shipped, ...changes }));
    return hlsc('estimate', 'examples/maze_cell.vhd', '--json', '--calibration', path);
  };

  it('takes the place of the one that came with hlsc', async () => {
    const { stdout } = await estimateWith({ overCells: { ...shipped.overCells, band: { area: 0.5, period: 0.25 } } });
    expect(JSON.parse(stdout).estimate).toMatchObject({
      calibrated: true,
      band: { area: expect.closeTo(0.5), period: 0.25 },
    });
  });

  it('is refused if it is of another library, or has a mistake', async () => {
    expect((await estimateWith({ library: 'other', fingerprint: '0' })).stderr).toMatch(
      /fitted to library other, not to generic/,
    );
    const { code, stderr } = await estimateWith({ cellsUm2: { ...shipped.cellsUm2, xor: -1 } });
    expect([code, stderr]).toEqual([1, expect.stringContaining('`cellsUm2.xor`')]);
  });
});
