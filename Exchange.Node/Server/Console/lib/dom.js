const SVG = 'http://www.w3.org/2000/svg';

/** An element, as in h('td.num', { title }, text). A string always becomes a text node, so nothing that a user wrote is ever read as markup. */
export const h = (name, ...parts) => build(tag => document.createElement(tag), name, parts);

export const svg = (name, ...parts) => build(tag => document.createElementNS(SVG, tag), name, parts);

function build(create, name, parts) {
  const [tag, ...classes] = name.split('.');
  const element = create(tag);
  if (classes.length) element.classList.add(...classes.filter(Boolean));
  for (const [key, value] of Object.entries(parts[0]?.constructor === Object ? parts.shift() : {})) {
    if (value == null || value === false) continue;
    if (key.startsWith('on')) element.addEventListener(key.slice(2), value);
    else if (key === 'style') Object.entries(value).forEach(([property, setting]) => element.style.setProperty(property, setting));
    else element.setAttribute(key, value === true ? '' : value);
  }
  element.append(...nodes(parts));
  return element;
}

const nodes = parts => parts.flat(Infinity).filter(part => part != null && part !== false).map(part => (part instanceof Node ? part : new Text(part)));

/** Gives an element these children. Those that look the same are left alone, which keeps focus, selections and half-made clicks. */
export function fill(parent, ...parts) {
  const [wanted, present] = [nodes(parts), [...parent.childNodes]];
  wanted.forEach((node, index) => (index >= present.length ? parent.append(node) : node.isEqualNode(present[index]) || present[index].replaceWith(node)));
  present.slice(wanted.length).forEach(node => node.remove());
}

export const panel = (title, body, ...tools) => h('section.panel', h('header', h('h2', title), h('div.tools', tools)), body);

const TONES = {
  good: ['active', 'continuous', 'open', 'done', 'up', 'connected', 'passes', 'filled'],
  warn: ['suspended', 'pending', 'warning', 'throttled', 'mac-locked', 'joining', 'leaving', 'exiting'],
  bad: ['killed', 'halted', 'removed', 'refused', 'critical', 'unreachable', 'down', 'fails', 'rejected'],
  info: ['mac-open', 'trading', 'resting', 'provider', 'deemed'],
};

/** A state, in a colour that goes with its word. */
export const badge = (word, text = word) => h(`span.badge.${Object.keys(TONES).find(tone => TONES[tone].includes(word?.toLowerCase())) ?? ''}`, text);

/** Labelled figures, from [label, value, tone] triples. */
export const figures = list => list.filter(Boolean).map(([label, value, tone = '']) => h('div.figure', h('span', label), h(`b.${tone}`, value ?? '–')));

export const dim = text => h('span.dim', text);
