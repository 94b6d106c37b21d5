// The message sequence chart of an event trace. Time runs down, with a row for each event. A
// core and its cache share a lifeline.

const ROW = 22;
const CYCLES_END = 66; // The column of cycles ends here.
const MARGIN = 84; // From there to the first lifeline, and from the last to the edge.
const LETTER = 6.6; // The approximate width of a character.
const AT_BANK = ['bank row', 'entry'];
const MESSAGES = ['to bank', 'to cache'];

class Chart {
  /** The lifeline of `victim`, if there is one, comes first; then the banks, then other cores. */
  constructor(events, victim, width) {
    const distinct = (numbers) => [...new Set(numbers)].sort((a, b) => a - b);
    const cores = distinct(events.filter((e) => !AT_BANK.includes(e.kind)).map((e) => e.core));
    const banks = distinct(events.filter((e) => [...AT_BANK, ...MESSAGES].includes(e.kind)).map((e) => e.bank));
    const first = cores.includes(victim) ? victim : cores[0];
    this.names = [
      ...cores.filter((core) => core === first).map((core) => `core ${core}`),
      ...banks.map((bank) => `bank ${bank}`),
      ...cores.filter((core) => core !== first).map((core) => `core ${core}`),
    ];
    const gaps = Math.max(this.names.length - 1, 1);
    this.gap = Math.max((width - CYCLES_END - 2 * MARGIN) / gaps, 116);
    this.width = CYCLES_END + 2 * MARGIN + this.gap * gaps;
    this.events = events;
    this.victim = victim;
    const lines = events.filter((e) => e.kind !== 'request' && e.kind !== 'response' && e.address !== null);
    this.manyLines = distinct(lines.map((event) => event.address)).length > 1;
  }

  xOf(name) { return CYCLES_END + MARGIN + this.gap * this.names.indexOf(name); }

  /** The line of an event, if the chart has several. */
  lineOf({ address }) { return this.manyLines && address !== null ? ` ${hex(address)}` : ''; }

  draw() {
    const height = ROW * (this.events.length + 1);
    const each = (draw) => this.events.map((event, index) => svg('g', {
      class: event.decisive ? 'decisive' : '',
      transform: `translate(0 ${ROW * (index + 1)})`,
    }, draw(event, index)));
    return [
      svg('svg', { class: 'heads', width: this.width, height: 36 },
        svg('text', { class: 'faint', x: CYCLES_END, y: 20, 'text-anchor': 'end' }, 'cycle'),
        this.names.map((name) => this.box('head', this.xOf(name), 20, 24,
          name === `core ${this.victim}` ? ` ${name}, victim ` : `  ${name}  `))),
      svg('svg', { width: this.width, height },
        each((event) => event.decisive &&
          svg('rect', { class: 'band', y: -ROW / 2, width: this.width, height: ROW })),
        this.names.map((name) => svg('path', { class: 'lifeline', d: `M${this.xOf(name)} 0V${height}` })),
        svg('g', { class: 'events' }, each((event, index) => [
          event.cycle !== this.events[index - 1]?.cycle &&
            svg('text', { class: 'faint', x: CYCLES_END, 'text-anchor': 'end' }, grouped(event.cycle)),
          this.step(event),
        ]))),
    ];
  }

  step(event) {
    const cache = this.xOf(`core ${event.core}`);
    const bank = this.xOf(`bank ${event.bank}`);
    const change = event.state === event.next ? event.next : `${event.state} → ${event.next}`;
    const row = `${event.name}, on ${event.trigger}${this.lineOf(event)}`;
    switch (event.kind) {
      case 'request': {
        const address = event.address === null ? '' : ` ${hex(event.address)}`;
        return this.atPort(cache, 'm-4 -5l9 5l-9 5z', event.name + address, event.detail);
      }
      case 'response':
        return event.name === 'ok' ? this.atPort(cache, 'm-3 -3h6v6h-6z', '', 'ok')
          : this.atPort(cache, 'm-4 -4h8v8h-8z', event.name, '');
      case 'cache row':
        return this.state('cache', cache, event.detail ? `${change} · ${event.detail}` : change, row, event);
      case 'bank row': return this.state('directory', bank, change, row, event);
      case 'entry':
        return this.state('directory', bank, event.next, `sharers: ${event.detail}${
          this.manyLines ? ` for${this.lineOf(event)}` : ''}`, event);
      case 'to bank': return this.message(cache, bank, event);
      default: return this.message(bank, cache, event);
    }
  }

  box(kind, x, y, height, text) {
    const width = boxWidth(text);
    const rx = kind === 'cache' ? height / 2 : 3;
    return svg('g', { class: kind },
      svg('rect', { x: x - width / 2, y: y - height / 2, width, height, rx }),
      svg('text', { x, y, 'text-anchor': 'middle' }, text));
  }

  /** Text at `clear` pixels from a lifeline, on the side with more room. Long text is cut at its start. */
  label(x, clear, strong, faint) {
    const rightward = x <= (this.width + CYCLES_END) / 2 + 1;
    const room = (rightward ? this.width - x : x - CYCLES_END) - clear - 8;
    const letters = Math.max(Math.floor(room / (LETTER - 0.6)) - strong.length - 2, 8);
    const shown = faint.length > letters ? `…${faint.slice(1 - letters)}` : faint;
    const spans = [strong && svg('tspan', { class: 'strong' }, strong), strong && shown && '  ',
      svg('tspan', { class: 'faint' }, shown)];
    return svg('text',
      { class: 'label', x: rightward ? x + clear : x - clear, 'text-anchor': rightward ? 'start' : 'end' },
      rightward ? spans : spans.reverse(), shown !== faint && svg('title', {}, faint));
  }

  atPort(x, shape, strong, faint) {
    return [svg('path', { class: 'port', d: `M${x} 0${shape}` }), this.label(x, 12, strong, faint)];
  }

  state(kind, x, text, remark, { decisive }) {
    return [this.box(kind, x, 0, 17, text),
      this.label(x, boxWidth(text) / 2 + 7, decisive ? remark : '', decisive ? '' : remark)];
  }

  message(from, to, event) {
    const back = to > from ? -8 : 8;
    return [
      svg('path', {
        class: event.data ? 'message data' : 'message',
        d: `M${from} 6H${to + back}m${-back * 0.75} 0l${back} -3v6z`,
      }),
      svg('text', { class: 'label', x: (from + to) / 2, y: -4, 'text-anchor': 'middle' },
        event.name + this.lineOf(event) + (event.data ? ' + data' : '')),
    ];
  }
}

function boxWidth(text) { return text.length * LETTER + 18; }
