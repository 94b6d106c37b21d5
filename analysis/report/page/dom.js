// Builds elements. Strings become text nodes, so a run's text is never parsed as markup.

const byId = (id) => document.getElementById(id);

/** Attributes that start with "on" are listeners. Children may be nested lists, or absent. */
function populate(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child !== null && child !== undefined && child !== false) node.append(child);
  }
  return node;
}

function html(tag, attributes = {}, ...children) {
  return populate(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return populate(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

function fill(id, ...children) {
  byId(id).replaceChildren();
  populate(byId(id), {}, children);
}

/** Sizes a canvas in CSS pixels, sharp on any screen, and gives its cleared context. */
function freshContext(canvas, width, height) {
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  canvas.style.width = `${width}px`;
  canvas.style.height = `${height}px`;
  const context = canvas.getContext('2d');
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = `12px ${getComputedStyle(document.body).fontFamily}`;
  context.textBaseline = 'middle';
  return context;
}

/** Shows lines of text beside the pointer, or hides them if there are none. */
function tip(event, lines) {
  const box = byId('tip');
  box.hidden = !lines;
  if (!lines) return;
  fill('tip', lines.map((line) => html('div', {}, line)));
  const fits = event.clientX + box.offsetWidth + 32 < innerWidth;
  box.style.left = `${fits ? event.clientX + 14 : event.clientX - box.offsetWidth - 14}px`;
  box.style.top = `${Math.min(event.clientY + 14, innerHeight - box.offsetHeight - 4)}px`;
}

const numberFormat = new Intl.NumberFormat('en-US');
const grouped = (number) => numberFormat.format(number);
const counted = (number, noun) => `${grouped(number)} ${noun}${number === 1 ? '' : 's'}`;
const hex = (address) => `0x${address.toString(16)}`;
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const greatest = (numbers) => numbers.reduce((most, number) => Math.max(most, number), 0);

function percent(part, whole) {
  const share = (100 * part) / Math.max(whole, 1);
  return share > 0 && share < 0.05 ? '<0.1%' : `${share.toFixed(1)}%`;
}

/** Binary search: the first index below `size` for which `before` is false. */
function partitionPoint(size, before) {
  let low = 0;
  for (let high = size; low < high;) {
    const middle = (low + high) >>> 1;
    if (before(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
