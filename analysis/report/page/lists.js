// The ranked lists of aborts and of hot lines.

const MOST_ROWS = 200;

/** `columns` have a `head` and a `cell`; a `meter` gives a number, with a bar behind it. */
function rankedTable(items, columns, key, pick) {
  const most = columns.map(({ meter }) => meter && Math.max(greatest(items.map(meter)), 1));
  const cell = (item, column, index) => (column.meter
    ? html('td', { class: 'number meter', style: `--share: ${(100 * column.meter(item)) / most[index]}%` },
      grouped(column.meter(item)))
    : html('td', {}, column.cell(item)));
  const row = (item) => html('tr', {
    tabindex: 0,
    'data-key': key(item),
    onclick: () => pick(item),
    onkeydown: (event) => event.key === 'Enter' && pick(item),
  }, columns.map((column, index) => cell(item, column, index)));
  return html('table', {},
    html('thead', {}, html('tr', {}, columns.map(({ head, meter }) => html('th', meter ? { class: 'number' } : {}, head)))),
    html('tbody', {}, items.map(row)));
}

function highlight(list, key) {
  for (const row of byId(list).querySelectorAll('tbody tr')) {
    row.setAttribute('aria-current', row.dataset.key === String(key));
  }
}

function firstOf(shown, all) {
  return shown < all && html('p', { class: 'note' }, `The first ${grouped(shown)} of ${grouped(all)}.`);
}

function listAborts(aborts, pick) {
  const shown = aborts.slice(0, MOST_ROWS);
  fill('aborts', shown.length === 0 ? html('p', { class: 'faint' }, 'None.') : rankedTable(shown, [
    { head: 'abort', cell: (abort) => abort.number },
    { head: 'core', cell: (abort) => abort.core },
    { head: 'cause', cell: (abort) => abort.cause },
    { head: 'line', cell: (abort) => abort.line !== null && hex(abort.line) },
    { head: 'lost', meter: (abort) => abort.lost },
  ], (abort) => abort.number, pick), firstOf(shown.length, aborts.length));
}

function listLines({ lines, line_count: all }, pick) {
  if (lines.length === 0) {
    fill('lines', html('p', { class: 'faint' }, 'No line caused an abort or a stall.'));
    return;
  }
  fill('lines', rankedTable(lines, [
    { head: 'line', cell: (line) => hex(line.line) },
    ...(lines.some((line) => line.holds) ? [{ head: 'holds', cell: (line) => line.holds }] : []),
    { head: 'bank', cell: (line) => line.bank },
    { head: 'mostly', cell: (line) => line.sharing },
    { head: 'aborts', meter: (line) => line.aborts },
    { head: 'cycles lost', meter: (line) => line.lost },
    { head: 'stalled', meter: (line) => line.stalled },
  ], (line) => line.line, pick), firstOf(lines.length, all));
}
