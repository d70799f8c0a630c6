/** The layout, with its switches and the key to its colours. */
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { counted } from '../../../support/words.ts';
import type { Artwork, Origin } from '../../pages/report-data.ts';
import { useLinks } from '../common/links.tsx';
import { Card, Swatch, Toggle } from '../common/parts.tsx';
import { useDark } from '../common/theme.ts';
import { ModuleList } from '../views/modules.tsx';
import type { Look } from './paint.ts';
import { sceneOf } from './scene.ts';
import { Viewer } from './viewer.tsx';

/** From the bottom up, in the order of the layout's SVG. */
const LAYER_HUES = [262, 18, 160, 85, 305, 220, 55];
const MOST_MODULES = 60;

export function LayoutView({ artwork, origins }: { artwork: Artwork; origins: readonly Origin[] }): VNode {
  const { choice, focus, colourOf } = useLinks();
  const dark = useDark();
  const scene = useMemo(() => sceneOf(artwork), [artwork]);
  const [layersOn, setLayersOn] = useState(() => artwork.layers.map(() => true));
  const [showsCells, setShowsCells] = useState(true);
  const [showsPath, setShowsPath] = useState(false);
  const layerColour = (level: number): string =>
    `oklch(${dark ? 0.75 : 0.52} 0.17 ${LAYER_HUES[level % LAYER_HUES.length]})`;

  const look = useMemo(
    (): Look => ({
      cellColours: origins.map(({ module }, origin) =>
        focus && !focus.origins.has(origin) ? undefined : colourOf(module),
      ),
      layerColours: layersOn.map((on, level) => (on ? layerColour(level) : undefined)),
      showsCells,
      showsPath,
      chosenCell: choice?.kind === 'cell' ? choice.cell : undefined,
      dark,
    }),
    [focus, layersOn, showsCells, showsPath, dark],
  );
  const um = (dbu: number): number => Number((dbu / artwork.dbuPerUm).toFixed(1));
  const size = `${um(artwork.width)} × ${um(artwork.height)} µm`;
  const note = `${size}, ${counted(artwork.cells.rows, 'cell')}, coloured by module. Drag to pan and scroll to zoom.`;
  return (
    <Card title="Layout" note={note} size="tall">
      <div class="layout">
        <Viewer scene={scene} origins={origins} look={look} />
        <div class="switches">
          <h3>Show</h3>
          <Toggle on={showsCells} onChange={setShowsCells}>
            Cells
          </Toggle>
          {artwork.layers.map(({ name }, level) => (
            <Toggle on={layersOn[level]} onChange={(on) => setLayersOn(layersOn.with(level, on))}>
              {name} <Swatch shape="wire" colour={layerColour(level)} />
            </Toggle>
          ))}
          {artwork.criticalPath.length > 0 && (
            <Toggle on={showsPath} onChange={setShowsPath}>
              Critical path
            </Toggle>
          )}
          <h3>Modules</h3>
          <ModuleList origins={origins} most={MOST_MODULES} />
        </div>
      </div>
    </Card>
  );
}
