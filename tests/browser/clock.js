// A clock that moves only when a test moves it, so that what the app does cannot depend on the machine's speed.

/** Runs in the page before the app. `advance(frames)` then plays that many frames of a sixtieth of a second. */
export function installClock() {
  const realFrame = requestAnimationFrame.bind(window);
  let [frames, readings, lastTimer] = [0, 0, 0];
  let wanted = [];
  const timers = new Map();
  const time = () => (frames * 1000) / 60;

  // Each reading takes a millisecond, so every frame has time for the same number of slices of work.
  performance.now = () => time() + readings++;
  Date.now = time;
  window.requestAnimationFrame = (callback) => wanted.push(callback);
  window.setTimeout = (callback, delay = 0) => {
    timers.set(++lastTimer, { callback, due: time() + delay });
    return lastTimer;
  };
  window.clearTimeout = (timer) => timers.delete(timer);
  // Workers would keep their own time, so the app must do without them.
  delete window.Worker;
  window.MessageChannel = class {
    port1 = { close() {} };
    port2 = { postMessage: () => setTimeout(() => this.port1.onmessage()) };
  };

  window.framesWanted = () => wanted.length;
  window.advance = async (count) => {
    for (let frame = 0; frame < count; frame++) {
      // Observers of size report after a real frame's callbacks, so they have done so by the next.
      await new Promise(realFrame);
      [frames, readings] = [frames + 1, 0];
      for (const [timer, { callback, due }] of [...timers]) if (due <= time() && timers.delete(timer)) callback();
      const callbacks = wanted;
      wanted = [];
      for (const callback of callbacks) callback(time());
      await new Promise(realFrame);
    }
  };
}
