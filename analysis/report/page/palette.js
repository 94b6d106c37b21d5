// The style of each part of a core's time. The colours are Okabe and Ito's palette for colour-blind
// readers, and the textures distinguish the parts without colour.

const INK = '#1b2430';
const FAINT = '#5b6675';
const RULE = '#e3e7ec';

const PART_STYLES = {
  plain: { colour: '#cdd3db', meaning: 'outside transactions' },
  useful: { colour: '#0072b2', dark: true, meaning: 'in an attempt that committed' },
  log: { colour: '#56b4e9', strokes: 'M2 0v8M6 0v8', meaning: 'writing the log' },
  log_miss: {
    colour: '#a9d8f3', strokes: 'M2 0v8M6 0v8M0 2h8M0 6h8', meaning: "waiting for the log's memory",
  },
  commit: { colour: '#009e73', strokes: 'M0 0l8 8', meaning: 'committing' },
  stall: { colour: '#f0e442', strokes: 'M0 2h8M0 6h8', meaning: 'kept waiting by another core' },
  backoff: { colour: '#e3b3ce', strokes: 'M1 2h2M5 6h2', meaning: 'pausing before a retry' },
  wasted: { colour: '#e69f00', strokes: 'M0 8l8-8', meaning: 'in an attempt that aborted' },
  rollback: { colour: '#d55e00', strokes: 'M0 8l8-8M0 0l8 8', meaning: 'restoring memory' },
  idle: { colour: '#ffffff', meaning: "after the core has finished" },
};

/** A seamless tile with a part's colour and texture. */
function tile(part) {
  const canvas = html('canvas');
  const context = freshContext(canvas, 8, 8);
  context.resetTransform();
  context.scale(canvas.width / 8, canvas.height / 8);
  context.fillStyle = PART_STYLES[part].colour;
  context.fillRect(0, 0, 8, 8);
  context.strokeStyle = '#00000055';
  context.stroke(new Path2D(PART_STYLES[part].strokes));
  return canvas;
}

function texture(context, part) {
  const square = tile(part);
  const pattern = context.createPattern(square, 'repeat');
  pattern.setTransform(new DOMMatrix().scale(8 / square.width));
  return pattern;
}

function swatch(part) {
  const node = html('span', { class: 'swatch', title: `${part}: ${PART_STYLES[part].meaning}` });
  node.style.backgroundImage = `url(${tile(part).toDataURL()})`;
  return node;
}

/** From pale to dark as `share` goes from 0 to 1, so that it reads in greyscale too. */
const heat = (share) => `hsl(${207 + 12 * share} 75% ${88 - 66 * share}%)`;
