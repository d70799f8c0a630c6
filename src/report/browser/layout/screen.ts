/**
 * Keeps a canvas smooth whatever the layout's size. A frame only stretches two pictures that exist already: one of the
 * whole die, and the last sharp one. Once the view rests, a new sharp one is painted aside, a slice in each frame.
 */
import { zoomIdentity, type ZoomTransform } from 'd3-zoom';
import type { Size } from '../common/measure.ts';
import { paintOverlay } from './overlay.ts';
import { paintArtwork, type Look, type Sheet } from './paint.ts';
import type { Scene } from './scene.ts';

const REST_MS = 90;

export class Screen {
  view = zoomIdentity;
  private size: Size = { width: 0, height: 0 };
  private look?: Look;
  private whole?: Sheet;
  private sharp?: Sheet;
  private painting?: { readonly sheet: Sheet; readonly slices: Generator<void> };
  /** The sharp picture is of another view or look, and only stands in. */
  private stale = true;
  private movedAtMs = -Infinity;
  private frame = 0;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly scene: Scene,
  ) {}

  show(size: Size, look: Look): void {
    this.size = size;
    this.look = look;
    this.whole = this.painting = undefined;
    this.stale = true;
    this.request();
  }

  moveTo(view: ZoomTransform): void {
    if (this.sharp) this.movedAtMs = performance.now();
    if (this.whole) this.painting = undefined;
    this.view = view;
    this.stale = true;
    this.request();
  }

  stop(): void {
    cancelAnimationFrame(this.frame);
  }

  private request(): void {
    this.canvas.ariaBusy = 'true';
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      if (!this.look || this.size.width * this.size.height === 0) return;
      this.paintSlice(this.look);
      this.compose(this.look);
      if (this.stale) this.request();
      else this.canvas.ariaBusy = 'false';
    });
  }

  private paintSlice(look: Look): void {
    if (!this.painting) {
      if (this.whole && performance.now() - this.movedAtMs < REST_MS) return;
      const sheet = this.sheetOn(document.createElement('canvas'), this.whole ? this.view : this.wholeView());
      this.painting = { sheet, slices: paintArtwork(sheet, this.scene, look) };
    }
    const { sheet, slices } = this.painting;
    if (!slices.next().done) return;
    if (this.whole) {
      this.sharp = sheet;
      this.stale = false;
    } else {
      this.whole = sheet;
    }
    this.painting = undefined;
  }

  private wholeView(): ZoomTransform {
    const { width, height } = this.scene.artwork;
    return zoomIdentity.scale(Math.min(this.size.width / width, this.size.height / height));
  }

  private compose(look: Look): void {
    const sheet = this.sheetOn(this.canvas, this.view);
    const { context, view } = sheet;
    context.clearRect(0, 0, sheet.width, sheet.height);
    for (const picture of [this.whole, this.sharp]) {
      if (!picture) continue;
      const [x, y] = view.apply(picture.view.invert([0, 0]));
      const stretch = view.k / picture.view.k;
      context.clearRect(x, y, picture.width * stretch, picture.height * stretch);
      context.drawImage(picture.context.canvas, x, y, picture.width * stretch, picture.height * stretch);
    }
    paintOverlay(sheet, this.scene, look);
  }

  /** Sizes a canvas to the screen's own pixels. */
  private sheetOn(canvas: HTMLCanvasElement, view: ZoomTransform): Sheet {
    const [width, height] = [this.size.width, this.size.height].map((px) => Math.round(px * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = canvas.getContext('2d')!;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.font = `10px ${getComputedStyle(this.canvas).fontFamily}`;
    context.textBaseline = 'middle';
    return { ...this.size, context, view };
  }
}
