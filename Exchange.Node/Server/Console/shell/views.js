import { alerts } from '../views/alerts.js';
import { audit } from '../views/audit.js';
import { cluster } from '../views/cluster.js';
import { controls } from '../views/controls.js';
import { instrument } from '../views/instrument.js';
import { market } from '../views/market.js';
import { members } from '../views/members.js';
import { notices } from '../views/notices.js';
import { order } from '../views/order.js';
import { providers } from '../views/providers.js';
import { reviews } from '../views/reviews.js';

/** A view's open(scope, subject) starts its polling and gives its elements. One that is under another has no place in the menu. */
export const VIEWS = [
  { name: 'market', title: 'Market', open: market },
  { name: 'members', title: 'Members', open: members },
  { name: 'controls', title: 'Halts and collars', open: controls },
  { name: 'reviews', title: 'Trade breaks', open: reviews },
  { name: 'providers', title: 'Liquidity', open: providers },
  { name: 'alerts', title: 'Alerts', open: alerts },
  { name: 'notices', title: 'Notices', open: notices },
  { name: 'order', title: 'Order history', open: order },
  { name: 'audit', title: 'Audit log', open: audit },
  { name: 'cluster', title: 'Cluster', open: cluster },
  { name: 'instrument', under: 'market', open: instrument },
];

export const MENU = VIEWS.filter(view => !view.under);
