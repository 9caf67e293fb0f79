// Moves and zooms a picture in a frame, by mouse, touch or keys. It tells its listener of moves, clicks and boxes.
class View {
  static LONGEST_CLICK_PX = 5;
  static MOST_ZOOM = 24;

  drawsBoxes = false;
  pointers = new Map();
  centre = [0.5, 0.5];
  zoom = 1;

  constructor(frame, picture, pictureSize, listener) {
    Object.assign(this, { frame, picture, pictureSize, listener });
    frame.addEventListener("pointerdown", event => this.press(event));
    frame.addEventListener("pointermove", event => listener.hovered(this.pointAt([event.clientX, event.clientY])));
    frame.addEventListener("wheel", event => this.scroll(event), { passive: false });
    frame.addEventListener("keydown", event => this.type(event));
    addEventListener("pointermove", event => this.drag(event));
    addEventListener("pointerup", event => this.release(event));
    addEventListener("pointercancel", event => this.pointers.delete(event.pointerId));
  }

  get frameSize() {
    return [this.frame.clientWidth, this.frame.clientHeight];
  }

  get fittingScale() {
    return Math.min(...this.frameSize.map((side, axis) => side / this.pictureSize[axis]));
  }

  get shownSize() {
    return this.pictureSize.map(side => side * this.fittingScale * this.zoom);
  }

  pointAt([screenX, screenY]) {
    const { left, top, width, height } = this.picture.getBoundingClientRect();
    return [(screenX - left) / width, (screenY - top) / height];
  }

  draw() {
    const [shown, frame] = [this.shownSize, this.frameSize];
    if (frame.includes(0)) return;
    this.centre = this.centre.map((value, axis) => {
      const margin = Math.min(0.5, frame[axis] / shown[axis] / 2);
      return clamp(value, margin, 1 - margin);
    });
    const [left, top] = this.centre.map((value, axis) => frame[axis] / 2 - value * shown[axis]);
    Object.assign(this.picture.style, { left: `${left}px`, top: `${top}px`, width: `${shown[0]}px`, height: `${shown[1]}px` });
    this.listener.moved(this.centre, shown[0]);
  }

  moveBy(pixels) {
    this.centre = this.centre.map((value, axis) => value - pixels[axis] / this.shownSize[axis]);
    this.draw();
  }

  // The anchor stays where it is on the screen.
  zoomBy(factor, anchor = this.centre) {
    const before = this.zoom;
    this.zoom = clamp(before * factor, 1, View.MOST_ZOOM / this.fittingScale);
    this.centre = this.centre.map((value, axis) => anchor[axis] + (value - anchor[axis]) * before / this.zoom);
    this.draw();
  }

  press(event) {
    if (event.button !== 0) return;
    const at = [event.clientX, event.clientY];
    this.pointers.set(event.pointerId, at);
    const isAlone = this.pointers.size === 1;
    this.gesture = { start: at, isClick: isAlone, boxFrom: isAlone && (event.shiftKey || this.drawsBoxes) && this.pointAt(at) };
  }

  drag(event) {
    const from = this.pointers.get(event.pointerId);
    if (!from) return;
    const distance = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);
    const to = [event.clientX, event.clientY];
    this.gesture.isClick &&= distance(this.gesture.start, to) <= View.LONGEST_CLICK_PX;
    if (this.gesture.isClick) return;

    const otherFinger = [...this.pointers.values()].find(at => at !== from);
    this.pointers.set(event.pointerId, to);
    if (otherFinger) {
      this.zoomBy(distance(otherFinger, to) / Math.max(1, distance(otherFinger, from)), this.pointAt(otherFinger));
    } else if (this.gesture.boxFrom) {
      this.listener.boxed(this.gesture.boxFrom, this.pointAt(to));
    } else {
      this.moveBy([to[0] - from[0], to[1] - from[1]]);
    }
  }

  release(event) {
    if (this.pointers.delete(event.pointerId) && this.gesture.isClick) {
      this.listener.clicked(this.pointAt(this.gesture.start));
    }
  }

  // With the whole picture in view, scrolling down goes on down the page.
  scroll(event) {
    const PIXELS_PER_DOUBLING = 200, PIXELS_PER_LINE = 30;
    if (this.zoom === 1 && event.deltaY >= 0) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : PIXELS_PER_LINE);
    this.zoomBy(2 ** (-pixels / PIXELS_PER_DOUBLING), this.pointAt([event.clientX, event.clientY]));
  }

  type(event) {
    const STEP_PX = 60;
    const action = {
      "ArrowLeft": () => this.moveBy([STEP_PX, 0]),
      "ArrowRight": () => this.moveBy([-STEP_PX, 0]),
      "ArrowUp": () => this.moveBy([0, STEP_PX]),
      "ArrowDown": () => this.moveBy([0, -STEP_PX]),
      "+": () => this.zoomBy(2),
      "-": () => this.zoomBy(0.5),
      "Enter": () => this.listener.clicked(this.centre),
    }[event.key];
    if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      action();
    }
  }
}
