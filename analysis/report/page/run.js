// Reads the run from the page's data. packing.hpp describes packed numbers and tables.

const DIGITS = new Uint8Array(128);
[...'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'].forEach((digit, value) => {
  DIGITS[digit.charCodeAt(0)] = value;
});

function unpack(text) {
  const numbers = new Float64Array(text.length);
  let count = 0;
  let weight = 1;
  for (let index = 0; index < text.length; index++) {
    const digit = DIGITS[text.charCodeAt(index)];
    numbers[count] += (digit & 31) * weight;
    weight = digit < 32 ? 1 : weight * 32;
    if (digit < 32) count++;
  }
  return numbers.subarray(0, count);
}

/** An object for each row. */
function unpackTable({ columns, cells }, words) {
  const numbers = unpack(cells);
  const rows = [];
  for (let index = 0; index < numbers.length;) {
    const row = {};
    for (const [name, type] of columns) {
      const number = numbers[index++];
      if (type === 'word') row[name] = words[number];
      else if (type === 'optional') row[name] = number === 0 ? null : number - 1;
      else row[name] = number;
    }
    rows.push(row);
  }
  return rows;
}

/** One core's time. Span i is of part `parts[i]`, and lasts from `starts[i]` to `starts[i + 1]`. */
class Lane {
  constructor(text, partCount) {
    const numbers = unpack(text);
    this.parts = new Uint8Array(numbers.length / 2);
    this.starts = new Float64Array(this.parts.length + 1);
    this.partCount = partCount;
    for (let index = 0; index < this.parts.length; index++) {
      this.parts[index] = numbers[2 * index];
      this.starts[index + 1] = this.starts[index] + numbers[2 * index + 1];
    }
  }

  indexAt(cycle) { return firstNot(this.parts.length, (index) => this.starts[index + 1] <= cycle); }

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

function readRun() {
  const data = JSON.parse(byId('data').textContent);
  const table = (packed) => unpackTable(packed, data.words);
  const unpackStory = (story) => story && { ...story, points: table(story.points), events: table(story.events) };
  const aborts = table(data.aborts);
  for (const abort of aborts) {
    abort.began = abort.cycle - abort.since_begin;
    abort.struck = abort.cycle - abort.since_conflict;
    abort.ended = abort.cycle + abort.until_told;
  }
  return {
    ...data,
    cores: data.lanes.length,
    lanes: data.lanes.map((lane) => new Lane(lane, data.parts.length)),
    aborts,
    lines: table(data.lines),
    rivalries: table(data.rivalries),
    links: table(data.links),
    hang: unpackStory(data.hang),
    storyOf: (abort) => unpackStory(data.stories[abort.number]),
  };
}

/** What is known of every abort, in a line. */
function gist(abort) {
  return [
    abort.cause,
    abort.line === null ? '' : ` on line ${hex(abort.line)}`,
    abort.rival === null ? '' : ` with core ${abort.rival}`,
    `, ${counted(abort.lost, 'cycle')} lost`,
  ].join('');
}
