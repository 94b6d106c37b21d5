// How each part of a core's time looks. The hues are Okabe and Ito's, which stay apart under the
// common kinds of colour blindness; the textures tell the parts apart with no colour at all.

const INK = '#1b2430';
const FAINT = '#5b6675';
const RULE = '#e3e7ec';

const LOOKS = {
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
  idle: { colour: '#ffffff', meaning: "after the core's end" },
};

/** A square of a part's look that repeats without a seam. */
function tile(part) {
  const canvas = html('canvas');
  const pen = freshContext(canvas, 8, 8);
  pen.resetTransform();
  pen.scale(canvas.width / 8, canvas.height / 8);
  pen.fillStyle = LOOKS[part].colour;
  pen.fillRect(0, 0, 8, 8);
  pen.strokeStyle = '#00000055';
  pen.stroke(new Path2D(LOOKS[part].strokes));
  return canvas;
}

function texture(pen, part) {
  const square = tile(part);
  const pattern = pen.createPattern(square, 'repeat');
  pattern.setTransform(new DOMMatrix().scale(8 / square.width));
  return pattern;
}

function swatch(part) {
  const node = html('span', { class: 'swatch', title: `${part}: ${LOOKS[part].meaning}` });
  node.style.backgroundImage = `url(${tile(part).toDataURL()})`;
  return node;
}

/** From pale to dark as `share` goes from 0 to 1, so that lightness alone carries it. */
const heat = (share) => `hsl(${207 + 12 * share} 75% ${88 - 66 * share}%)`;
