import { get } from '../lib/api.js';
import { dim, h } from '../lib/dom.js';
import { go } from '../lib/route.js';
import { MENU } from './views.js';

const MOST_SHOWN = 12;

/** One box that finds an instrument, a member, an order or a view. */
export function search() {
  const label = 'Find an instrument, member or order';
  const box = h('input', { type: 'search', placeholder: label, 'aria-label': label, spellcheck: 'false', onfocus: load, oninput: find, onkeydown: steer, onblur: clear });
  const list = h('ul', { role: 'listbox', hidden: true });
  let [known, found, cursor, loading] = [[], [], 0];

  function load() {
    const entry = (kind, name, detail, view, subject) => ({ kind, name, detail, view, subject, text: `${name} ${detail}`.toLowerCase() });

    // The banner already says why the node cannot be asked, and what was found before is still of use.
    loading = Promise.all([get('market/instruments'), get('admin/members')]).then(([market, members]) => {
      known = [
        ...members.map(it => entry('member', it.member, it.name ?? '', 'members', it.member)),
        ...market.instruments.map(it => entry('instrument', it.umtf, `${it.description} · ${it.isin} · ${it.mic}`, 'instrument', it.umtf)),
        ...MENU.map(view => entry('view', view.title, '', view.name)),
      ];
      find();
    }, () => {});
  }

  function find() {
    const typed = box.value.trim();
    const lower = typed.toLowerCase();
    const terms = lower.split(' ');

    // Case matters in a symbol, so an exact one comes before all others.
    const rank = ({ name, text }) => (name === typed ? 0 : text.startsWith(`${lower} `) ? 1 : text.startsWith(lower) ? 2 : 3);
    found = typed ? known.filter(({ text }) => terms.every(term => text.includes(term))).sort((a, b) => rank(a) - rank(b)).slice(0, MOST_SHOWN) : [];
    if (/^\d+$/.test(typed)) found.push({ kind: 'order', name: typed, detail: 'Its whole history', view: 'order', subject: typed });
    cursor = 0;
    draw();
  }

  function draw() {
    list.hidden = !box.value.trim();
    list.replaceChildren(...found.map((it, index) =>
      h('li', { role: 'option', 'aria-selected': String(index === cursor), onmousedown: () => open(it) }, h('b', it.name), h('span', it.detail), dim(it.kind))));
    if (!found.length) list.append(h('li', dim('Nothing found.')));
  }

  async function steer(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && found.length) {
      event.preventDefault();
      cursor = (cursor + step + found.length) % found.length;
      draw();
    } else if (event.key === 'Enter') {
      if (!known.length) await loading;
      if (found.length) open(found[cursor]);
    }
  }

  function open({ view, subject }) {
    box.blur();
    go(view, subject);
  }

  function clear() {
    box.value = '';
    find();
  }

  return h('div.search', box, h('kbd', '/'), list);
}
