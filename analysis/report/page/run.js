// Reads the run from the page's data: the JSON of page_data.cpp, deflated and in base64.

async function decodeData() {
  const binary = atob(byId('data').textContent);
  const bytes = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'))).json();
}

/** An object for each row of a table. */
function rowsOf({ columns, rows }) {
  return rows.map((values) => {
    const row = {};
    columns.forEach((name, index) => { row[name] = values[index]; });
    return row;
  });
}

/** One core's time. Span i is of part `parts[i]`, and lasts from `starts[i]` to `starts[i + 1]`. */
class Lane {
  constructor(numbers, partCount) {
    this.parts = new Uint8Array(numbers.length / 2);
    this.starts = new Float64Array(this.parts.length + 1);
    this.partCount = partCount;
    for (let index = 0; index < this.parts.length; index++) {
      this.parts[index] = numbers[2 * index];
      this.starts[index + 1] = this.starts[index] + numbers[2 * index + 1];
    }
  }

  indexAt(cycle) { return partitionPoint(this.parts.length, (index) => this.starts[index + 1] <= cycle); }

  /** The cycles of each part, from `from` until `to`. */
  totals(from, to) {
    const { parts, starts } = this;
    const totals = new Array(this.partCount).fill(0);
    for (let index = this.indexAt(from); index < parts.length && starts[index] < to; index++) {
      totals[parts[index]] += Math.min(starts[index + 1], to) - Math.max(starts[index], from);
    }
    return totals;
  }
}

async function readRun() {
  const data = await decodeData();
  const withRows = (explanation) => explanation &&
    { ...explanation, points: rowsOf(explanation.points), events: rowsOf(explanation.events) };
  const aborts = rowsOf(data.aborts);
  for (const abort of aborts) {
    abort.began = abort.cycle - abort.since_begin;
    abort.conflictCycle = abort.cycle - abort.since_conflict;
    abort.ended = abort.cycle + abort.until_response;
  }
  return {
    ...data,
    cores: data.lanes.length,
    lanes: data.lanes.map((lane) => new Lane(lane, data.parts.length)),
    aborts,
    transactions: rowsOf(data.transactions),
    collisions: rowsOf(data.collisions),
    lines: rowsOf(data.lines),
    pair_aborts: rowsOf(data.pair_aborts),
    links: rowsOf(data.links),
    banks: rowsOf(data.banks),
    hang: withRows(data.hang),
    explanationOf: (abort) => withRows(JSON.parse(data.explanations[abort.number] ?? 'null')),
  };
}

/** One line, from the fields that every abort has. */
function abortSummary(abort) {
  return [
    abort.cause,
    abort.line === null ? '' : ` on line ${hex(abort.line)}`,
    abort.rival === null ? '' : ` with core ${abort.rival}`,
    `, ${counted(abort.lost, 'cycle')} lost`,
  ].join('');
}
