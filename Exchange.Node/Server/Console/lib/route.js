import { h } from './dom.js';

/** The address is #/VIEW/SUBJECT?q=FILTER. */
export function address() {
  const [path, search] = location.hash.split('?');
  const [, view, subject = ''] = path.split('/');
  return { view, subject: decoded(subject), filter: new URLSearchParams(search).get('q') ?? '' };
}

export const link = (view, subject) => `#/${view}${subject == null ? '' : `/${encodeURIComponent(subject)}`}`;

export const go = (view, subject) => location.assign(link(view, subject));

export const anchor = (view, subject, text = subject) => (subject == null ? null : h('a', { href: link(view, subject) }, text));

export const keepFilter = text => history.replaceState(null, '', location.hash.split('?')[0] + (text ? `?${new URLSearchParams({ q: text })}` : ''));

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
