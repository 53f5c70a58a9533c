import { fill, h, panel, svg } from '../lib/dom.js';
import { compact, count, minute, sum } from '../lib/format.js';

const MINUTE = 60_000;
const STEPS = [1, 2, 5, 10, 15, 30, 60, 120];
const LEAST_SLOTS = 20;
const LEAST_SLOT_WIDTH = 7;
const LABEL_WIDTH = 70;
const [AXIS, FOOT, HEAD] = [58, 22, 12];

/** Today's candles and volume. A candle covers as few minutes as the width allows. */
export function chart(px) {
  const [area, readout] = [h('div.chart'), h('span.dim')];
  let [bars, pointer] = [null, null];

  function draw() {
    const [width, height] = [area.clientWidth - AXIS, area.clientHeight];
    if (!bars || width <= 0) return;
    if (!bars.some(bar => bar.high)) return fill(area, h('p.empty', 'No trade has set a price today.'));

    const [start, end] = [bars[0], bars.at(-1)].map(bar => Date.parse(bar.minute) / MINUTE);
    const step = STEPS.find(each => (end - start) / each < width / LEAST_SLOT_WIDTH) ?? STEPS.at(-1);
    const candles = [...Map.groupBy(bars, bar => Math.floor(Date.parse(bar.minute) / MINUTE / step))].map(([slot, group]) => merge(slot, group));
    const first = candles[0].slot;
    const slots = Math.max(LEAST_SLOTS, candles.at(-1).slot - first + 2);
    const x = slot => ((slot - first + 0.75) * width) / slots;
    const thick = Math.max(2, Math.min(14, (0.64 * width) / slots));
    const [floor, base] = [(height - FOOT) * 0.76, height - FOOT];
    const { y, levels } = priceScale(candles, floor);

    // A block trade would flatten every other bar, so the scale stops short of it, and such a bar is marked.
    const volumes = candles.map(candle => candle.volume).sort((a, b) => a - b);
    const tallest = Math.max(1, Math.min(volumes.at(-1), 3 * volumes[volumes.length >> 1]));
    const labelEvery = STEPS.find(each => each % step === 0 && ((each / step) * width) / slots >= LABEL_WIDTH) ?? STEPS.at(-1);
    const labelled = Array.from({ length: slots }, (_, index) => first + index).filter(slot => (slot * step) % labelEvery === 0);
    const last = candles.findLast(candle => candle.last)?.last;
    const pointed = pointer == null ? null : candles.reduce((best, each) => (Math.abs(x(each.slot) - pointer) < Math.abs(x(best.slot) - pointer) ? each : best));

    fill(area, svg('svg', { width: width + AXIS, height, role: 'img', 'aria-label': 'Price and volume today' },
      levels.map(level => [line('grid', 0, y(level), width, y(level)), !(last && Math.abs(y(level) - y(last)) < 14) && label(width + 7, y(level), px(level))]),
      labelled.map(slot => [line('grid', x(slot), 0, x(slot), base), x(slot) > 18 && label(x(slot), base + 12, minute(slot * step * MINUTE), 'middle')]),
      line('grid', 0, base, width, base), label(width + 7, floor + 16, compact(tallest)),
      pointed && line('pointer', x(pointed.slot), 0, x(pointed.slot), base),
      svg('polyline', { points: candles.filter(candle => candle.last).map(candle => `${x(candle.slot)},${y(candle.last)}`).join(' ') }),
      candles.map(({ slot, open, last: close, high, low, volume }) => {
        const [left, tall] = [x(slot) - thick / 2, (base - floor - 14) * Math.min(1, volume / tallest)];
        return svg(`g.${Number(close) < Number(open) ? 'sell' : 'buy'}`,
          svg(`rect.volume.${volume > tallest ? 'cut' : ''}`, { x: left, y: base - tall, width: thick, height: tall }),
          high && line('wick', x(slot), y(high), x(slot), y(low)),
          open && svg('rect', { x: left, y: Math.min(y(open), y(close)), width: thick, height: Math.max(1.5, Math.abs(y(open) - y(close))) }));
      }),
      last && svg('g.last', line('level', 0, y(last), width, y(last)), svg('rect', { x: width + 2, y: y(last) - 8, width: AXIS - 4, height: 16, rx: 2 }),
        label(width + 7, y(last), px(last)))));
    fill(readout, pointed ? describe(pointed, step) : `${step}-minute candles`);
  }

  const describe = (candle, step) =>
    `${minute(candle.slot * step * MINUTE)}  ${['open', 'high', 'low', 'last'].map(key => `${key} ${px(candle[key]) ?? '–'}`).join('  ')}  volume ${count(candle.volume)}`;
  const point = at => ((pointer = at), draw());
  area.addEventListener('pointermove', event => point(event.clientX - area.getBoundingClientRect().left));
  area.addEventListener('pointerleave', () => point(null));
  new ResizeObserver(draw).observe(area);
  return { draw: answer => (({ bars } = answer), draw()), element: panel('Price', area, readout) };
}

/** A minute of crosses alone has no prices, and one of auctions alone has no open or last. */
function merge(slot, group) {
  const prices = key => group.map(bar => bar[key]).filter(Boolean);
  const sorted = key => prices(key).sort((a, b) => a - b);
  return { slot, open: prices('open')[0], last: prices('last').at(-1), high: sorted('high').at(-1), low: sorted('low')[0], volume: sum(group, bar => bar.volume) };
}

function priceScale(candles, floor) {
  const prices = candles.flatMap(candle => (candle.high ? [Number(candle.low), Number(candle.high)] : []));
  const [least, most] = [Math.min(...prices), Math.max(...prices)];
  const margin = Math.max((most - least) * 0.06, most * 0.0005, 0.00002);
  const [low, high] = [least - margin, most + margin];
  const power = 10 ** Math.floor(Math.log10((high - low) / 7));
  const gap = [1, 2, 5, 10].map(each => each * power).find(each => (high - low) / each <= 7);
  const lowest = Math.ceil(low / gap);
  return {
    y: value => HEAD + ((high - value) / (high - low)) * (floor - HEAD),
    levels: Array.from({ length: Math.floor(high / gap) - lowest + 1 }, (_, index) => Number(((lowest + index) * gap).toFixed(5))),
  };
}

const line = (kind, x1, y1, x2, y2) => svg(`line.${kind}`, { x1, y1, x2, y2 });

const label = (x, y, text, anchor) => svg('text', { x, y, 'text-anchor': anchor }, text);
