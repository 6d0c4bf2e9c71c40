// Watches the app from outside, by wrapping the browser's own functions. The app has no benchmark mode.

/** Runs in the page, before the app. */
export function installProbe() {
  const request = window.requestAnimationFrame.bind(window);
  /** @type {typeof probe} */
  const watch = {
    frames: [],
    longTasks: [],
    isFrameRequested: false,
    ticks: [],
    lastFrameEnd: 0,
    async nextFrame() {
      const time = await new Promise(request);
      watch.ticks.push(time);
      return time;
    },
    async idle() {
      do await watch.nextFrame();
      while (watch.isFrameRequested || document.querySelector(".working"));
    },
  };
  Object.assign(window, { probe: watch });
  window.requestAnimationFrame = (callback) => {
    watch.isFrameRequested = true;
    return request((time) => {
      watch.isFrameRequested = false;
      const started = performance.now();
      callback(time);
      // The framework renders in a microtask that the callback queued, so this one comes after it.
      queueMicrotask(() => watch.frames.push((watch.lastFrameEnd = performance.now()) - started));
    });
  };
  new PerformanceObserver((list) => watch.longTasks.push(...list.getEntries().map((task) => task.duration))).observe({ type: "longtask" });

  // Taking in a worker's message is the page's own time too.
  const { set: setOnMessage } = /** @type {PropertyDescriptor} */ (Object.getOwnPropertyDescriptor(Worker.prototype, "onmessage"));
  Object.defineProperty(Worker.prototype, "onmessage", {
    set(listener) {
      setOnMessage?.call(this, (/** @type {MessageEvent} */ event) => {
        const started = performance.now();
        listener(event);
        watch.frames.push(performance.now() - started);
      });
    },
  });

  const { drawImage } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.drawImage = function (/** @type {any[]} */ ...values) {
    CanvasRenderingContext2D.prototype.drawImage = drawImage;
    request(() => (watch.firstPicture = performance.now()));
    Reflect.apply(drawImage, this, values);
  };
  const { instantiateStreaming } = WebAssembly;
  WebAssembly.instantiateStreaming = async (...values) => {
    const result = await instantiateStreaming(...values);
    watch.memory ??= /** @type {WebAssembly.Memory} */ (result.instance.exports.memory);
    return result;
  };
}

/**
 * Runs in the page: drags a slider, by default the first step size or else any, to and fro, one notch a frame.
 * With `waits`, each move waits for the whole redraw. Then `own` is the page's script time, and `whole` the time until the last frame of it ended.
 * @param {{ moves: number, waits: boolean, label?: string }} drag
 * @returns {Promise<{ own: number, whole: number }[]>}
 */
export async function dragSlider({ moves, waits, label }) {
  const slider = /** @type {HTMLInputElement | null} */ (document.querySelector(label ? `input[type=range][aria-label$='${label}']` : "input[type=range][aria-label$='step size']") ?? document.querySelector("input[type=range]:not(#scrubber)"));
  if (!slider) return [];
  const first = slider.valueAsNumber;
  const times = [];
  for (let move = 0; move < moves; move++) {
    const before = waits && JSON.stringify(descentLab.scenario());
    probe.frames.length = 0;
    slider.valueAsNumber = first + (first > 12 ? -1 : 1) * (Math.abs(((move + 10) % 20) - 10) + 1);
    const started = performance.now();
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    const handling = performance.now() - started;
    await (waits ? probe.idle() : probe.nextFrame());
    // Neighbouring notches may round to the same whole number.
    if (before !== (waits && JSON.stringify(descentLab.scenario()))) {
      times.push({ own: probe.frames.reduce((sum, frame) => sum + frame, handling), whole: probe.lastFrameEnd - started });
    }
  }
  slider.dispatchEvent(new Event("change", { bubbles: true }));
  return times;
}

/** @param {number[]} values @param {number} share @returns {number} */
export function quantile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))];
}

/** @param {string} what @param {string} figure @param {string} target @param {boolean} [isMet] */
export function report(what, figure, target, isMet) {
  console.log(`${isMet === undefined ? "      " : isMet ? "met   " : "MISSED"} ${what}: ${figure}${target && `  [${target}]`}`);
}

const TURNS = 9;

/** @typedef {{ median: number, least: number, most: number, all: number[] }} Spread */

/** @param {number[]} all @returns {Spread} */
const spread = (all) => ({ median: quantile(all, 0.5), least: Math.min(...all), most: Math.max(...all), all });

/**
 * The sides take turns, so that a busy moment slows them alike. A first turn warms them up.
 * @param {(() => Promise<number>)[]} sides Each returns its own time.
 * @returns {Promise<Spread[]>}
 */
export async function race(sides) {
  const times = sides.map(() => /** @type {number[]} */ ([]));
  for (let turn = 0; turn <= TURNS; turn++) {
    for (const [side, time] of sides.entries()) times[side].push(await time());
  }
  return times.map((all) => spread(all.slice(1)));
}

/** Each turn's ratio. @param {Spread} above @param {Spread} below @returns {Spread & { text: string }} */
export function ratios(above, below) {
  const ratio = spread(above.all.map((time, turn) => time / below.all[turn]));
  return { ...ratio, text: `${ratio.median.toFixed(2)}× (${ratio.least.toFixed(2)} to ${ratio.most.toFixed(2)})` };
}

/** @param {string} what @param {() => Promise<number>} app @param {string} rival @param {() => Promise<number>} baseline @param {number} [target] */
export async function reportRace(what, app, rival, baseline, target) {
  const [ours, theirs] = await race([app, baseline]);
  const ratio = ratios(theirs, ours);
  report(what, `${ms(ours.median)} against ${ms(theirs.median)} in ${rival}, ${ratio.text}`, target ? `≥ ${target}×` : "", target ? ratio.median >= target : undefined);
}

/** The time of one `descentLab.run`. @param {Page} page @param {object} scenario @returns {Promise<number>} */
export const timeRun = (page, scenario) => page.evaluate(async (text) => {
  const parsed = JSON.parse(text);
  const started = performance.now();
  const { lanes } = await descentLab.run(parsed);
  if (lanes.some((/** @type {{ status: string }} */ lane) => lane.status !== "finished")) throw new Error("a run did not finish");
  return performance.now() - started;
}, JSON.stringify(scenario));

/** @param {number} time @returns {string} */
export const ms = (time) => `${time.toFixed(time < 100 ? 1 : 0)} ms`;

/** @typedef {import("playwright-core").Page} Page */
