import { ApiError, get } from './api.js';

// Every view is asked for again and again. Unlike a silent stream, each answer proves that what is shown is current.

const STALE_AFTER = 3_000;
const LEAST_RETRY = 1_000;

/** A source that answers slowly rests this many times as long as it took, so that consoles do not add to a venue's trouble. */
const REST = 3;

const sources = new Set();

/** Fires 'change' when a source falls behind or recovers, and 'acted' after an action. */
export const events = new EventTarget();

/** The sources that are behind, each with its scope, its fault and the time of its last answer. */
export const faulty = () => [...sources].filter(source => source.fault);

events.addEventListener('acted', () => sources.forEach(source => source.wake()));

/** The polling of one view, or of the frame. */
export class Scope {
  #isOpen = true;

  /** Draws the path's answer about every so many milliseconds, and at once after an action. */
  poll(path, every, draw) {
    const source = { scope: this };
    sources.add(source);
    this.#run(source, path, every, draw);
  }

  close() {
    this.#isOpen = false;
    sources.forEach(source => source.scope === this && sources.delete(source));
    events.dispatchEvent(new Event('change'));
  }

  async #run(source, path, every, draw) {
    while (this.#isOpen) {
      const began = performance.now();
      const woken = new Promise(wake => (source.wake = wake));
      const overdue = setTimeout(() => source.fault || mark(source, new ApiError(504, 'The venue is slow to answer.')), STALE_AFTER);
      try {
        const answer = await get(path);
        if (this.#isOpen) draw(answer);
        source.heard = Date.now();
        mark(source, null);
      } catch (failure) {
        if (!(failure instanceof ApiError)) reportError(failure);
        mark(source, failure);
      }
      clearTimeout(overdue);
      const took = performance.now() - began;
      const pause = source.fault ? Math.max(every, LEAST_RETRY) : Math.max(every - took, Math.min(REST * took, STALE_AFTER));
      await Promise.race([woken, new Promise(rested => setTimeout(rested, pause))]);
    }
  }
}

function mark(source, fault) {
  if (!fault && !source.fault) return;
  source.fault = fault;
  events.dispatchEvent(new Event('change'));
}
