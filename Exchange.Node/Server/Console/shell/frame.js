import { session, signOut } from '../lib/api.js';
import { fill, h } from '../lib/dom.js';
import { events, faulty, Scope } from '../lib/live.js';
import { address, go, link } from '../lib/route.js';
import { search } from './search.js';
import { statusBar } from './status-bar.js';
import { MENU, VIEWS } from './views.js';

/** The menu, the status bar, and the view that the address names. */
export function frame() {
  const [own, main, finder] = [new Scope(), h('main'), search()];
  const entries = MENU.map((view, index) =>
    h('a', { href: link(view.name), 'data-view': view.name }, h('kbd', (index + 1) % 10), view.title, h('span.count')));
  const setCount = (name, count) => fill(entries.find(entry => entry.dataset.view === name).lastChild, count || null);
  const { bar, banner } = statusBar(own, finder, count => setCount('alerts', count));
  own.poll('admin/reviews', 5_000, reviews => setCount('reviews', reviews.length));

  let scope;
  function show() {
    const { view: name, subject } = address();
    const view = VIEWS.find(each => each.name === name) ?? VIEWS[0];
    if (view.name !== name) history.replaceState(null, '', link(view.name));
    scope?.close();
    scope = new Scope();
    main.dataset.view = view.name;
    main.replaceChildren(...view.open(scope, subject).filter(Boolean));
    entries.forEach(entry => (entry.ariaCurrent = entry.dataset.view === (view.under ?? view.name) ? 'page' : null));
    main.querySelector('[autofocus]')?.focus();
  }

  show();
  addEventListener('hashchange', show);
  addEventListener('keydown', event => shortcut(event, finder, main));
  events.addEventListener('change', () => main.classList.toggle('stale', faulty().some(source => source.scope === scope)));
  return h('div.frame',
    h('nav', h('div.brand', h('img', { src: 'console/icon.svg', alt: '' }), 'Exchange'), entries,
      h('footer', h('b', session.name), h('span.dim', session.role), h('button', { onclick: signOut }, 'Sign out'))),
    bar, banner, main);
}

function shortcut(event, finder, main) {
  if (document.querySelector('dialog')) return;
  const isTyping = event.target.matches('input, select');
  const plain = isTyping || event.ctrlKey || event.metaKey || event.altKey ? '' : event.key;
  const view = /^\d$/.test(plain) && MENU[(Number(plain) + 9) % 10];
  if (plain === '/' || (event.key === 'k' && (event.ctrlKey || event.metaKey))) finder.querySelector('input').focus();
  else if (plain === 'f') main.querySelector('.filter')?.focus();
  else if (view) go(view.name);
  else if (isTyping && event.key === 'Escape') event.target.blur();
  else return;
  event.preventDefault();
}
