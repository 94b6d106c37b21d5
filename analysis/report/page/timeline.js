// The timeline: a lane for each core, with a marker on each abort and an arrow from its winner.

const GUTTER = 68; // Left of the lanes, for their names.
const AXIS = 26; // Above the lanes.
const MOST_HEIGHT = 16 * 22;
const MOST_MARKERS = 150;
const MOST_ARROWS = 60;
const CLICK_RADIUS = 10; // How near to a marker a click must be.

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
    this.aborts = run.aborts; // The aborts that pass the filter, costliest first.
    this.markers = [];
    this.chosen = null;
    bindControls(this, choose);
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
    const near = this.markers.filter((abort) => distance(abort) <= CLICK_RADIUS);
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
    if (abort) lines.push(`Abort ${abort.number}: ${abortSummary(abort)}`);
    return lines;
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.draw();
    });
  }

  draw() {
    const context = freshContext(this.canvas, this.scroller.clientWidth, this.height);
    const first = this.coreAt(AXIS);
    const last = Math.min(this.coreAt(this.height - 1), this.run.cores - 1);
    this.drawAxis(context);
    context.beginPath();
    context.rect(0, AXIS, this.scroller.clientWidth, this.height);
    context.clip();

    this.textures ??= this.run.parts.map((part) => texture(context, part));
    let mixed = false;
    for (let core = first; core <= last; core++) mixed = this.drawLane(context, core) || mixed;

    const inView = this.aborts.filter((abort) => abort.core >= first && abort.core <= last &&
      abort.cycle >= this.from && abort.cycle <= this.from + this.span);
    this.markers = inView.slice(0, MOST_MARKERS);
    if (inView.includes(this.chosen)) this.markers.push(this.chosen);
    context.beginPath();
    context.rect(GUTTER - 8, 0, this.width + 20, this.height);
    context.clip();
    const arrowed = inView.length <= MOST_ARROWS ? inView : [];
    for (const abort of arrowed) this.drawArrow(context, abort, 1.25);
    for (const abort of this.markers) this.drawMarker(context, abort, Math.min(6.5, this.pitch / 4 + 0.5));
    if (this.chosen) {
      this.drawArrow(context, this.chosen, 2.5);
      this.drawMarker(context, this.chosen, 8);
    }
    this.caption(first, last, mixed, inView.length);
  }

  caption(first, last, mixed, aborts) {
    const end = Math.min(Math.ceil(this.from + this.span), this.run.last_cycle);
    fill('view', `Cycles ${grouped(Math.floor(this.from))} to ${grouped(end)}`,
      last - first + 1 < this.run.cores && `, cores ${first} to ${last}; scroll for the others`);
    const summaries = [];
    if (mixed) summaries.push('a column shows the share of each part');
    if (aborts > MOST_MARKERS) {
      summaries.push(`the ${MOST_MARKERS} costliest of ${grouped(aborts)} aborts have a marker`);
    }
    if (aborts > MOST_ARROWS) summaries.push('arrows are left out');
    fill('summarized', summaries.length > 0 && `At this zoom ${summaries.join('; ')}.`);
  }

  drawAxis(context) {
    const least = Math.max((this.span * 90) / this.width, 1);
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= least);
    context.fillStyle = FAINT;
    context.fillText('cycle', 0, 10);
    context.textAlign = 'center';
    for (let n = Math.ceil(this.from / step); n * step <= this.from + this.span; n++) {
      const x = Math.round(this.xOf(n * step));
      const label = grouped(n * step);
      context.fillStyle = RULE;
      context.fillRect(x, AXIS - 6, 1, this.height);
      context.fillStyle = FAINT;
      if (x + context.measureText(label).width / 2 < this.scroller.clientWidth) context.fillText(label, x, 10);
    }
    context.textAlign = 'left';
  }

  /** True if the lane had more spans than fit, and was drawn as a mix. */
  drawLane(context, core) {
    const lane = this.run.lanes[core];
    const thickness = Math.min(this.pitch - 4, 28);
    const top = Math.round(this.yOf(core) - thickness / 2);
    context.fillStyle = core === this.chosen?.core || core === this.chosen?.rival ? INK : FAINT;
    context.fillText(`core ${core}`, 0, this.yOf(core));

    const first = lane.indexAt(this.from);
    const end = Math.min(lane.indexAt(this.from + this.span) + 1, lane.parts.length);
    const mixed = end - first > this.width / 2 || (this.run.grain > 1 && end > first);
    if (mixed) this.drawMix(context, lane, top, thickness);
    else for (let index = first; index < end; index++) this.drawSpan(context, lane, index, top, thickness);
    return mixed;
  }

  drawSpan(context, lane, index, top, thickness) {
    const part = this.run.parts[lane.parts[index]];
    if (part === 'idle') return;
    const left = Math.round(Math.max(this.xOf(lane.starts[index]), GUTTER));
    const right = Math.round(Math.min(this.xOf(lane.starts[index + 1]), GUTTER + this.width));
    const inset = part === 'plain' ? Math.round(thickness * 0.3) : 0;
    context.fillStyle = this.textures[lane.parts[index]];
    context.fillRect(left, top + inset, right - left, thickness - 2 * inset);
    if (inset > 0 || thickness < 16 || right - left < 8 * part.length + 44) return;
    const width = context.measureText(part).width + 8;
    context.fillStyle = PART_STYLES[part].colour;
    context.fillRect((left + right - width) / 2, top + thickness / 2 - 8, width, 16);
    context.fillStyle = PART_STYLES[part].dark ? '#fff' : INK;
    context.fillText(part, (left + right - width) / 2 + 4, top + thickness / 2);
  }

  /** Stacks the parts in narrow columns, always in the same order. */
  drawMix(context, lane, top, thickness) {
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
      context.fillStyle = this.textures[part];
      context.fill(shape);
    });
  }

  drawArrow(context, abort, weight) {
    if (abort.rival === null || abort.rival === abort.core) return;
    const { x, y } = this.placeOf(abort);
    const start = { x: this.xOf(abort.conflictCycle), y: this.yOf(abort.rival) };
    const angle = Math.atan2(y - start.y, x - start.x);
    const distance = Math.hypot(x - start.x, y - start.y) - 5 - 1.5 * weight;
    const head = 4 + 2 * weight;
    const shape = new Path2D(`M0 0H${distance - head}m${head} 0l${-head} ${head / 2.4}v${-head / 1.2}z`);
    shape.moveTo(2, 0);
    shape.arc(0, 0, 2, 0, 2 * Math.PI);
    context.save();
    context.translate(start.x, start.y);
    context.rotate(angle);
    context.lineJoin = 'round';
    for (const [colour, width] of [['#fff', weight + 2], [INK, weight]]) {
      context.strokeStyle = context.fillStyle = colour;
      context.lineWidth = width;
      context.stroke(shape);
      context.fill(shape);
    }
    context.restore();
  }

  drawMarker(context, abort, radius) {
    const { x, y } = this.placeOf(abort);
    const chosen = abort === this.chosen;
    const arm = radius * 0.42;
    context.beginPath();
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fillStyle = chosen ? INK : '#fff';
    context.strokeStyle = chosen ? '#fff' : INK;
    context.lineWidth = chosen ? 1.75 : 1.25;
    context.fill();
    context.stroke();
    context.stroke(new Path2D(`M${x - arm} ${y - arm}l${2 * arm} ${2 * arm}m0 ${-2 * arm}l${-2 * arm} ${2 * arm}`));
  }
}
