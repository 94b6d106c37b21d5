// The timeline: a lane for each core, with a mark on each abort and an arrow from its winner.

const GUTTER = 68; // Left of the lanes, for their names.
const AXIS = 26; // Above them.
const MOST_HEIGHT = 16 * 22;
const MOST_MARKS = 150;
const MOST_ARROWS = 60;
const REACH = 10; // How near to a mark a click must be.

class Timeline {
  /** `choose` is called with the abort that the reader clicks. */
  constructor(run, choose) {
    this.run = run;
    this.canvas = byId('lanes');
    this.scroller = byId('scroller');
    this.pitch = clamp(Math.floor(MOST_HEIGHT / run.cores), 16, 46);
    this.height = AXIS + Math.min(this.pitch * run.cores, 32 * 16);
    this.scroller.style.height = `${this.height}px`;
    byId('all-lanes').style.height = `${AXIS + this.pitch * run.cores}px`;
    this.length = Math.max(run.last_cycle, 1);
    this.from = 0;
    this.span = this.length;
    this.aborts = run.aborts; // Those that may get a mark, costliest first.
    this.marked = [];
    this.chosen = null;
    steer(this, choose);
    this.scroller.addEventListener('scroll', () => this.redraw());
    new ResizeObserver(() => this.redraw()).observe(this.scroller);
  }

  get width() { return Math.max(this.scroller.clientWidth - GUTTER - 12, 1); }
  xOf(cycle) { return GUTTER + ((cycle - this.from) * this.width) / this.span; }
  cycleAt(x) { return this.from + ((x - GUTTER) * this.span) / this.width; }
  yOf(core) { return AXIS + (core + 0.5) * this.pitch - this.scroller.scrollTop; }
  coreAt(y) { return Math.floor((y - AXIS + this.scroller.scrollTop) / this.pitch); }
  placeOf(abort) { return { x: this.xOf(abort.cycle), y: this.yOf(abort.core) }; }

  allowed(span) { return clamp(span, Math.min(20, this.length), this.length); }

  show(from, span) {
    this.span = this.allowed(span);
    this.from = clamp(from, 0, this.length - this.span);
    this.redraw();
  }

  pan(pixels) { this.show(this.from + (pixels * this.span) / this.width, this.span); }

  /** The cycle at `x` stays where it is. */
  zoom(factor, x = GUTTER + this.width / 2) {
    const span = this.allowed(this.span / factor);
    this.show(this.cycleAt(x) - ((x - GUTTER) * span) / this.width, span);
  }

  /** Brings an abort into view, with the attempt that it ended. */
  reveal(abort) {
    const span = Math.max(4 * (abort.cycle - abort.began), 2 * abort.lost, 400);
    this.show(abort.cycle - span / 2, span);
    this.scroller.scrollTop = (abort.core + 0.5) * this.pitch - (this.height - AXIS) / 2;
  }

  abortAt(x, y) {
    const distance = (abort) => Math.hypot(this.placeOf(abort).x - x, this.placeOf(abort).y - y);
    const near = this.marked.filter((abort) => distance(abort) <= REACH);
    if (near.length > 0) return near.reduce((a, b) => (distance(b) < distance(a) ? b : a));
    const core = this.coreAt(y);
    const cycle = this.cycleAt(x);
    return this.aborts.find((a) => a.core === core && a.began <= cycle && cycle <= a.ended);
  }

  describe(x, y) {
    if (x < GUTTER || y < AXIS) return null;
    const { lanes, parts, grain, last_cycle: end } = this.run;
    const core = this.coreAt(y);
    const cycle = Math.floor(this.cycleAt(x));
    if (core >= lanes.length || cycle >= end) return null;
    const index = lanes[core].indexAt(cycle);
    const from = grain > 1 ? cycle - (cycle % grain) : lanes[core].starts[index];
    const to = grain > 1 ? Math.min(from + grain, end) : lanes[core].starts[index + 1];
    const lines = [`Core ${core}, from cycle ${grouped(from)}`];
    lanes[core].totals(from, to).forEach((time, part) => {
      if (time > 0) lines.push(`${parts[part]}: ${counted(time, 'cycle')}`);
    });
    const abort = this.abortAt(x, y);
    if (abort) lines.push(`Abort ${abort.number}: ${gist(abort)}`);
    return lines;
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.draw();
    });
  }

  draw() {
    const pen = freshContext(this.canvas, this.scroller.clientWidth, this.height);
    const first = this.coreAt(AXIS);
    const last = Math.min(this.coreAt(this.height - 1), this.run.cores - 1);
    this.drawAxis(pen);
    pen.beginPath();
    pen.rect(0, AXIS, this.scroller.clientWidth, this.height);
    pen.clip();

    this.textures ??= this.run.parts.map((part) => texture(pen, part));
    let mixed = false;
    for (let core = first; core <= last; core++) mixed = this.drawLane(pen, core) || mixed;

    const inView = this.aborts.filter((abort) => abort.core >= first && abort.core <= last &&
      abort.cycle >= this.from && abort.cycle <= this.from + this.span);
    this.marked = inView.slice(0, MOST_MARKS);
    if (inView.includes(this.chosen)) this.marked.push(this.chosen);
    pen.beginPath();
    pen.rect(GUTTER - 8, 0, this.width + 20, this.height);
    pen.clip();
    const arrowed = inView.length <= MOST_ARROWS ? inView : [];
    for (const abort of arrowed) this.drawArrow(pen, abort, 1.25);
    for (const abort of this.marked) this.drawMark(pen, abort, Math.min(6.5, this.pitch / 4 + 0.5));
    if (this.chosen) {
      this.drawArrow(pen, this.chosen, 2.5);
      this.drawMark(pen, this.chosen, 8);
    }
    this.caption(first, last, mixed, inView.length);
  }

  caption(first, last, mixed, aborts) {
    const end = Math.min(Math.ceil(this.from + this.span), this.run.last_cycle);
    fill('view', `Cycles ${grouped(Math.floor(this.from))} to ${grouped(end)}`,
      last - first + 1 < this.run.cores && `, cores ${first} to ${last}; scroll for the others`);
    const summaries = [];
    if (mixed) summaries.push('a column shows the share of each part');
    if (aborts > MOST_MARKS) {
      summaries.push(`the ${MOST_MARKS} costliest of ${grouped(aborts)} aborts have a mark`);
    }
    if (aborts > MOST_ARROWS) summaries.push('arrows are left out');
    fill('summarized', summaries.length > 0 && `At this zoom ${summaries.join('; ')}.`);
  }

  drawAxis(pen) {
    const least = Math.max((this.span * 90) / this.width, 1);
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= least);
    pen.fillStyle = FAINT;
    pen.fillText('cycle', 0, 10);
    pen.textAlign = 'center';
    for (let n = Math.ceil(this.from / step); n * step <= this.from + this.span; n++) {
      const x = Math.round(this.xOf(n * step));
      const label = grouped(n * step);
      pen.fillStyle = RULE;
      pen.fillRect(x, AXIS - 6, 1, this.height);
      pen.fillStyle = FAINT;
      if (x + pen.measureText(label).width / 2 < this.scroller.clientWidth) pen.fillText(label, x, 10);
    }
    pen.textAlign = 'left';
  }

  /** True if the lane had more spans than fit, and was drawn as a mix. */
  drawLane(pen, core) {
    const lane = this.run.lanes[core];
    const thickness = Math.min(this.pitch - 4, 28);
    const top = Math.round(this.yOf(core) - thickness / 2);
    pen.fillStyle = core === this.chosen?.core || core === this.chosen?.rival ? INK : FAINT;
    pen.fillText(`core ${core}`, 0, this.yOf(core));

    const first = lane.indexAt(this.from);
    const end = Math.min(lane.indexAt(this.from + this.span) + 1, lane.parts.length);
    const mixed = end - first > this.width / 2 || (this.run.grain > 1 && end > first);
    if (mixed) this.drawMix(pen, lane, top, thickness);
    else for (let index = first; index < end; index++) this.drawSpan(pen, lane, index, top, thickness);
    return mixed;
  }

  drawSpan(pen, lane, index, top, thickness) {
    const part = this.run.parts[lane.parts[index]];
    if (part === 'idle') return;
    const left = Math.round(Math.max(this.xOf(lane.starts[index]), GUTTER));
    const right = Math.round(Math.min(this.xOf(lane.starts[index + 1]), GUTTER + this.width));
    const inset = part === 'plain' ? Math.round(thickness * 0.3) : 0;
    pen.fillStyle = this.textures[lane.parts[index]];
    pen.fillRect(left, top + inset, right - left, thickness - 2 * inset);
    if (inset > 0 || thickness < 16 || right - left < 8 * part.length + 44) return;
    const width = pen.measureText(part).width + 8;
    pen.fillStyle = LOOKS[part].colour;
    pen.fillRect((left + right - width) / 2, top + thickness / 2 - 8, width, 16);
    pen.fillStyle = LOOKS[part].dark ? '#fff' : INK;
    pen.fillText(part, (left + right - width) / 2 + 4, top + thickness / 2);
  }

  /** Stacks the parts in narrow columns, always in the same order. */
  drawMix(pen, lane, top, thickness) {
    const { grain, parts, last_cycle: last } = this.run;
    const step = grain * Math.ceil((4 * this.span) / this.width / grain);
    const shapes = parts.map(() => new Path2D());
    for (let from = this.from - (this.from % step); from < this.from + this.span; from += step) {
      const to = Math.min(from + step, last);
      const left = Math.round(Math.max(this.xOf(from), GUTTER));
      const right = Math.round(Math.min(this.xOf(to), GUTTER + this.width));
      let bottom = top + thickness;
      lane.totals(from, to).forEach((time, part) => {
        if (time === 0 || parts[part] === 'idle') return;
        const height = (thickness * time) / (to - from);
        bottom -= height;
        shapes[part].rect(left, bottom, right - left, height);
      });
    }
    shapes.forEach((shape, part) => {
      pen.fillStyle = this.textures[part];
      pen.fill(shape);
    });
  }

  drawArrow(pen, abort, weight) {
    if (abort.rival === null || abort.rival === abort.core) return;
    const { x, y } = this.placeOf(abort);
    const start = { x: this.xOf(abort.struck), y: this.yOf(abort.rival) };
    const angle = Math.atan2(y - start.y, x - start.x);
    const distance = Math.hypot(x - start.x, y - start.y) - 5 - 1.5 * weight;
    const head = 4 + 2 * weight;
    const shape = new Path2D(`M0 0H${distance - head}m${head} 0l${-head} ${head / 2.4}v${-head / 1.2}z`);
    shape.moveTo(2, 0);
    shape.arc(0, 0, 2, 0, 2 * Math.PI);
    pen.save();
    pen.translate(start.x, start.y);
    pen.rotate(angle);
    pen.lineJoin = 'round';
    for (const [colour, width] of [['#fff', weight + 2], [INK, weight]]) {
      pen.strokeStyle = pen.fillStyle = colour;
      pen.lineWidth = width;
      pen.stroke(shape);
      pen.fill(shape);
    }
    pen.restore();
  }

  drawMark(pen, abort, radius) {
    const { x, y } = this.placeOf(abort);
    const chosen = abort === this.chosen;
    const arm = radius * 0.42;
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fillStyle = chosen ? INK : '#fff';
    pen.strokeStyle = chosen ? '#fff' : INK;
    pen.lineWidth = chosen ? 1.75 : 1.25;
    pen.fill();
    pen.stroke();
    pen.stroke(new Path2D(`M${x - arm} ${y - arm}l${2 * arm} ${2 * arm}m0 ${-2 * arm}l${-2 * arm} ${2 * arm}`));
  }
}
