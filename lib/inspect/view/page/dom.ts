/**
 * The little of the browser that the page uses. The compiler's own "dom" library is global, and
 * would put a `document` into every program that imports meshpipe.
 */

export interface PageEvent {
  readonly offsetX: number;
  readonly offsetY: number;
  readonly button: number;
  readonly shiftKey: boolean;
  readonly pointerId: number;
  readonly deltaY: number;
  readonly deltaMode: number;
  preventDefault(): void;
}

export interface Pen {
  fillStyle: string;
  strokeStyle: string;
  lineWidth: number;
  font: string;
  textAlign: string;
  textBaseline: string;
  putImageData(image: ImageData, x: number, y: number): void;
  setTransform(a: number, b: number, c: number, d: number, e: number, f: number): void;
  beginPath(): void;
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  stroke(): void;
  fillText(text: string, x: number, y: number): void;
}

/** Any element: an input, a canvas or a plain one. */
export interface PageElement {
  textContent: string;
  className: string;
  title: string;
  hidden: boolean;
  value: string;
  max: string;
  checked: boolean;
  disabled: boolean;
  width: number;
  height: number;
  readonly clientWidth: number;
  readonly clientHeight: number;
  readonly style: Record<string, string>;
  append(...children: PageElement[]): void;
  replaceChildren(...children: PageElement[]): void;
  setAttribute(name: string, value: string): void;
  addEventListener(type: string, listener: (event: PageEvent) => void, options?: object): void;
  setPointerCapture(pointer: number): void;
  getContext(kind: "2d"): Pen;
}

export interface Browser {
  readonly document: {
    title: string;
    readonly documentElement: PageElement;
    getElementById(id: string): PageElement;
    createElement(tag: string): PageElement;
  };
  readonly devicePixelRatio: number;
  matchMedia(query: string): { readonly matches: boolean };
  requestAnimationFrame(callback: () => void): void;
  addEventListener(type: string, listener: () => void): void;
}
