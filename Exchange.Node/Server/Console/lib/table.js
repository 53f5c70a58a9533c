import { fill, h } from './dom.js';
import { address, keepFilter } from './route.js';

/** As --row in the style sheet. */
const ROW = 24;
const BEYOND_VIEW = 8;

const compare = (a, b) => (typeof a === 'string' ? a.localeCompare(b) : a - b);

/** A column. Its value sorts it, and is what it shows unless it has a show(value, row). One without a width shares what is left. */
export const column = (title, width, value, show = it => it) => ({ title, width, value, show });

export const number = (...parts) => ({ ...column(...parts), isNumber: true });

/** A sortable table that draws only the rows in view, so its length costs nothing. With wraps, it draws them all and long text takes more lines. */
export class Table {
  #columns;
  #options;
  #all = null;
  #rows = [];
  #drawn = new Map();
  #terms = [];
  #sort = null;
  #cursor = -1;
  #body = h('tbody');
  #grid;
  #sheet;
  #note = h('p.empty', 'Loading…');

  /** Options: key(row), and optionally empty, open(row), tone(row), text(row) for the filter, and wraps. */
  constructor(columns, options) {
    [this.#columns, this.#options] = [columns.filter(Boolean), options];
    const heads = this.#columns.map(each => h(`th.${each.isNumber ? 'num' : ''}`, { scope: 'col', style: each.width && { width: `${each.width}px` } },
      each.title && h('button', { onclick: event => this.#sortBy(each, event.target.parentNode) }, each.title)));
    const least = this.#columns.reduce((total, each) => total + (each.width ?? 64), 0);
    this.#grid = h(`table.${options.wraps ? 'wraps' : ''}.${options.open ? 'opens' : ''}`, { style: { 'min-width': `${least}px` } }, h('thead', h('tr', heads)), this.#body);
    this.#sheet = h('div', this.#grid);
    this.element = h('div.scroll', { onscroll: () => this.#draw() }, this.#sheet, this.#note);
    new ResizeObserver(() => this.#draw()).observe(this.element);
  }

  set(rows) {
    this.#all = rows;
    this.#drawn.forEach(line => (line.isCurrent = false));
    this.#arrange();
  }

  /** A box that keeps the rows which hold all its words. The arrow keys and Enter open one. */
  filter(placeholder) {
    const box = h('input.filter', { type: 'search', placeholder, 'aria-label': placeholder, value: address().filter, spellcheck: 'false' });
    const read = () => (this.#terms = box.value.toLowerCase().split(' ').filter(Boolean));
    read();
    box.addEventListener('input', () => {
      read();
      keepFilter(box.value);
      [this.element.scrollTop, this.#cursor] = [0, -1];
      this.#arrange();
    });
    box.addEventListener('keydown', event => this.#options.open && this.#steer(event));
    return box;
  }

  #steer(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === 'Enter' && this.#rows.length) this.#options.open(this.#rows[this.#cursor] ?? this.#rows[0]);
    if (!step) return;
    event.preventDefault();
    this.#cursor = Math.max(0, Math.min(this.#rows.length - 1, this.#cursor + step));
    const { scrollTop, clientHeight } = this.element;
    this.element.scrollTop = Math.min(this.#cursor * ROW, Math.max(scrollTop, (this.#cursor + 2) * ROW - clientHeight));
    this.#draw();
  }

  #sortBy(by, head) {
    this.#sort = { by, sign: this.#sort?.by === by ? -this.#sort.sign : by.isNumber ? -1 : 1 };
    for (const other of head.parentNode.children) other.removeAttribute('aria-sort');
    head.setAttribute('aria-sort', this.#sort.sign > 0 ? 'ascending' : 'descending');
    this.#arrange();
  }

  #arrange() {
    if (!this.#all) return;
    const holdsAll = text => this.#terms.every(term => text.includes(term));
    this.#rows = this.#terms.length ? this.#all.filter(row => holdsAll(this.#options.text(row).join(' ').toLowerCase())) : this.#all;
    if (this.#sort) {
      const { by, sign } = this.#sort;
      const valued = this.#rows.map(row => [by.value(row), row]).map(([value, row]) => [by.isNumber && value != null ? Number(value) : value, row]);
      this.#rows = valued.sort(([a], [b]) => (a == null || b == null ? (a == null) - (b == null) : sign * compare(a, b))).map(([, row]) => row);
    }
    this.#note.hidden = this.#rows.length > 0;
    fill(this.#note, this.#all.length ? 'Nothing matches the filter.' : this.#options.empty ?? 'None.');
    this.#draw();
  }

  #draw() {
    let [first, end] = [0, this.#rows.length];
    if (!this.#options.wraps) {
      this.#sheet.style.height = `${(this.#rows.length + 1) * ROW}px`;
      first = Math.max(0, Math.floor(this.element.scrollTop / ROW) - BEYOND_VIEW);
      end = first + Math.ceil(this.element.clientHeight / ROW) + 2 * BEYOND_VIEW;
      this.#sheet.style.paddingTop = `${first * ROW}px`;
    }

    // A line keeps its subject, so a button never comes to mean another member.
    const lines = new Map(this.#rows.slice(first, end).map((row, index) => [this.#options.key(row), this.#line(row, first + index)]));
    this.#drawn.forEach((line, key) => lines.has(key) || line.remove());
    [...lines.values()].forEach((line, index) => this.#body.children[index] === line || this.#body.insertBefore(line, this.#body.children[index] ?? null));
    this.#drawn = lines;
  }

  #line(row, index) {
    const { key, open, tone } = this.#options;
    const line = this.#drawn.get(key(row)) ?? h('tr',
      { 'data-key': key(row), onclick: open && (event => event.target.closest('a, button') || open(line.row)) },
      this.#columns.map(each => h(`td.${each.isNumber ? 'num' : ''}`, { onmouseenter: showCut })));
    line.row = row;
    line.className = index === this.#cursor ? 'chosen' : tone?.(row) || '';
    if (!line.isCurrent) this.#columns.forEach((each, place) => fill(line.children[place], each.show(each.value(row), row)));
    line.isCurrent = true;
    return line;
  }
}

function showCut({ target }) {
  target.title = target.scrollWidth > target.clientWidth ? target.textContent : '';
}
